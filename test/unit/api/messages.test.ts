import { IntlMessageFormat } from 'intl-messageformat';
import { describe, expect, test } from 'vitest';
import * as en from '../../../electron/api/messages/en/index.ts';
import { hintFor, notice, translate } from '../../../electron/api/messages/index.ts';
import * as ru from '../../../electron/api/messages/ru/index.ts';
import { Terminal } from '../../../electron/cli/terminal.ts';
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

describe.each([
  ['English', en, windowEn],
  ['Russian', ru, windowRu],
])('in %s', (_, engine, window) => {
  const FLAG = /(?<![\p{L}\d}])--?[a-z]/u;
  const VARIABLE = /\b[A-Z]+_[A-Z]/;
  const COMMAND = /\b(pechat|npm) [a-z]/;
  const isTechnical = ([, text]) => [FLAG, VARIABLE, COMMAND].some((pattern) => pattern.test(text));

  test('no message that the window can show names a flag, a variable or a command', () => {
    const { openssl, usage, archiveCommand, ...shared } = engine;
    // A browser that has lost its host can be brought back only from the terminal.
    const forTerminal = /^(help-|hint-|line-|prompt-|bag-readme$|host-lost$|ui-refused$)/;
    const shown = [...entriesOf(shared), ...entriesOf(window)].filter(([code]) => !forTerminal.test(code));
    expect(shown.filter(isTechnical)).toEqual([]);
  });

  test('the command’s hints name them, each for a message that exists', () => {
    const codes = entriesOf(engine).map(([code]) => code);
    const hinted = codes.filter((code) => code.startsWith('hint-')).map((code) => code.slice('hint-'.length));
    expect(codes).toEqual(expect.arrayContaining(hinted));
    expect(entriesOf({ hints: engine.hints }).filter((hint) => !isTechnical(hint))).toEqual([]);
  });
});

test('the command gives the hint of a message inside another', () => {
  const nested = notice('register-row', { row: 2, reason: notice('pdf-password-needed') });
  expect(new Terminal({ PECHAT_LANG: 'en' }).translate(nested)).toBe(
    'Row 2: The PDF is protected by a password. Enter it. Or set PECHAT_PDF_PASSWORD.',
  );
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
