import { expect, test } from 'vitest';
import { readValue } from '../../../electron/engine/archive/values.ts';

const read = (dataType, text: string) =>
  readValue({ name: 'a', label: { en: 'A', ru: 'А' }, dataType, requisite: false }, text, { language: 'en' });

test.each([
  ...[
    '2026-03-13',
    '13.03.2026',
    '13.3.2026 0:00',
    '13/03/2026',
    '3/13/2026',
    '13 марта 2026 г.',
    'March 13, 2026',
    '13-Mar-2026',
  ].map((text) => ['date', text, '2026-03-13']),
  ...['1200.5', '1 200,50', '1,200.50', '1.200,5'].map((text) => ['number', text, '1200.5']),
  ['number', '90071992547409931', '90071992547409931'],
  ...['5', '5 лет', '5 years'].map((text) => ['retention', text, '5y']),
  ['retention', 'до 31.12.2030', '2030-12-31'],
])('the %s %s is kept as %s', (dataType, text, kept) => {
  expect([read(dataType, text), read(dataType, kept)]).toEqual([kept, kept]);
});

test.each([
  ['date', '30.02.2026', 'attribute-not-date'],
  ['date', '01/02/2026', 'attribute-date-ambiguous'],
  ['date', '46082', 'attribute-not-date'],
  ['number', '1,234', 'attribute-number-ambiguous'],
  ['number', '12 руб', 'attribute-not-number'],
  ['retention', '1000', 'attribute-not-retention'],
  ['retention', '5 months', 'attribute-not-retention'],
  ['text', 'a'.repeat(2001), 'attribute-too-long'],
])('a doubtful %s is refused (%#)', (dataType, text, code) => {
  expect(() => read(dataType, text)).toThrow(expect.objectContaining({ code }));
});
