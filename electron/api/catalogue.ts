// Typed ICU message catalogues, shared by the engine's messages and the window's own text.
import { IntlMessageFormat } from 'intl-messageformat';

export const LANGUAGES = ['en', 'ru'] as const;
export type Language = (typeof LANGUAGES)[number];

/** Something to tell the user, not yet in a language. A parameter may be another such message. */
export interface Notice<Code extends string = string> {
  code: Code;
  params: Params;
}

/** Moments are ISO 8601 strings; a template shows one with `{name, date}` or `{name, time}`. */
export type Params = Record<string, string | number | Notice>;

type Word<Text> = Text extends `${string}${' ' | '#' | '{'}${string}` | '' ? never : Text;
type NameAtStart<Text> = Text extends `${infer Body}}${string}`
  ? Word<Body extends `${infer Name},${string}` ? Name : Body>
  : never;
type Placeholders<Text, Found = never> = Text extends `${string}{${infer Rest}`
  ? Placeholders<Rest, Found | NameAtStart<Rest>>
  : Found;

/**
 * The arguments that a template needs. A plural branch must hold `#` or a space, or it reads as a name.
 * Further ones are for its hint, and for programs that read the command's JSON.
 */
export type ArgumentsOf<Template> = [Placeholders<Template>] extends [never]
  ? [params?: Params]
  : [params: Record<Placeholders<Template> & string, Params[string]> & Params];

/** Makes a missing or stray translation a type error. */
export type Translation<English> = Record<keyof English, string>;

/** All the templates that the areas of a catalogue export under the name `Group`. */
export type Templates<Areas, Group extends string> = {
  [Area in keyof Areas]: Areas[Area] extends Record<Group, infer Found> ? (found: Found) => void : never;
}[keyof Areas] extends (found: infer All) => void
  ? All
  : never;

type Areas = Record<string, Record<string, Record<string, string>>>;

/** An argument with a format, or ICU's quoting. */
const NEEDS_LOCALE = /\{\w+,|'/;

export type Translator = (notice: Notice, language: Language) => string;

export function createTranslator(catalogues: Record<Language, Areas>): Translator {
  const templates: Partial<Record<Language, Map<string, string>>> = {};
  const formats = new Map<string, IntlMessageFormat>();

  function translate({ code, params }: Notice, language: Language): string {
    templates[language] ??= flatten(catalogues[language]);
    const template = templates[language].get(code) ?? code;
    // Compiling a format loads locale data, which a short command need not wait for.
    if (!NEEDS_LOCALE.test(template)) {
      return template.replace(/\{(\w+)\}/g, (_, name: string) => {
        const value = params[name] ?? '';
        return typeof value === 'object' ? translate(value, language) : String(value);
      });
    }

    const key = `${language}:${code}`;
    const format = formats.get(key) ?? new IntlMessageFormat(template, language, {}, { ignoreTag: true });
    formats.set(key, format);

    const values: Record<string, string | number | Date> = {};
    for (const [name, value] of Object.entries(params)) {
      const isMoment = template.includes(`{${name}, date`) || template.includes(`{${name}, time`);
      if (typeof value === 'object') values[name] = translate(value, language);
      else values[name] = isMoment ? new Date(value) : value;
    }
    return String(format.format(values));
  }

  return translate;
}

function flatten(areas: Areas): Map<string, string> {
  const groups = Object.values(areas).flatMap((area) => Object.values(area));
  return new Map(groups.flatMap((group) => Object.entries(group)));
}
