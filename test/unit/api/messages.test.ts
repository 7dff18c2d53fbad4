import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, test } from 'vitest';
import * as en from '../../../electron/api/messages/en/index.ts';
import { hintFor, notice, translate } from '../../../electron/api/messages/index.ts';
import * as ru from '../../../electron/api/messages/ru/index.ts';
import * as windowEn from '../../../renderer/text/en/index.ts';
import * as windowRu from '../../../renderer/text/ru/index.ts';

const CATALOGUES = { 'the engine': { en, ru }, 'the window': { en: windowEn, ru: windowRu } };

function entriesOf(areas) {
  return Object.values(areas).flatMap((area) =>
    Object.values(area).flatMap((group) => Object.entries(group)),
  );
}

function placeholders(template, language) {
  const namesIn = (parts) =>
    parts.flatMap((part) => [
      ...(part.type === 0 || part.value === undefined ? [] : [part.value]),
      ...Object.values(part.options ?? {}).flatMap((option) => namesIn(option.value)),
    ]);
  const format = new IntlMessageFormat(template, language, {}, { ignoreTag: true });
  return [...new Set(namesIn(format.getAst()))].sort();
}

describe.each(Object.entries(CATALOGUES))('the messages of %s', (_, catalogue) => {
  const shapes = (language) =>
    Object.fromEntries(
      entriesOf(catalogue[language]).map(([code, text]) => [code, placeholders(text, language)]),
    );

  test('are all in both languages, with the same placeholders', () => {
    expect(shapes('ru')).toEqual(shapes('en'));
  });

  test('use each code once', () => {
    const codes = entriesOf(catalogue.en).map(([code]) => code);
    expect(codes.filter((code, index) => codes.indexOf(code) !== index)).toEqual([]);
  });
});

test('what the window says of the archive names no flag, variable or command', () => {
  const shown = [en, ru, windowEn, windowRu].flatMap(({ archive }) => entriesOf({ archive }));
  expect(shown.filter(([, text]) => /(^|[ (])--[a-z]|PECHAT_|pechat [a-z]/.test(text))).toEqual([]);
});

test('the name of a field is told only in the command’s hint', () => {
  const refusal = notice('input-invalid', { problem: 'name (!0)' });
  expect(translate(refusal, 'en')).not.toContain('name');
  expect(translate(hintFor(refusal)!, 'en')).toBe('See name (!0).');
});

test('a parameter stays text, whatever it holds', () => {
  const path = "<b>{limit}</b> '{x}'";
  expect(translate(notice('file-missing', { path }), 'en')).toBe(`“${path}” does not exist.`);
});

test('a parameter may be another message', () => {
  const nested = notice('register-row', { row: 2, reason: notice('cancelled') });
  expect(translate(nested, 'ru')).toBe('Строка 2: Отменено.');
});
