// What a command needs of its surroundings: the engine, the user's language, and the standard streams.
import type { ArgumentsOf, Language, Notice } from '../api/catalogue.ts';
import type { FileRef } from '../api/command.ts';
import type { Call } from '../api/contract.ts';
import type { Failure } from '../api/errors.ts';
import {
  hintFor,
  meansDamage,
  translate,
  type MessageCode,
  type MessageTemplates,
} from '../api/messages/index.ts';
import { visibleName } from '../api/wording.ts';
import { homeFolder } from '../engine/io/home.ts';
import type { Context } from '../engine/services/context.ts';
import { Engine, type Request } from '../engine/services/engine.ts';
import { plainFiles } from '../engine/services/plain-files.ts';

export const ExitCode = { done: 0, invalid: 1, refused: 2, indeterminate: 3 } as const;
export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

export function exitCodeOf(failure: Failure): ExitCode {
  return meansDamage(failure.code) ? ExitCode.invalid : ExitCode.refused;
}

/** Over many files, 1 goes before 2, and 2 before 3. */
export function worstExitCode(codes: ExitCode[]): ExitCode {
  const order = [ExitCode.invalid, ExitCode.refused, ExitCode.indeterminate];
  return order.find((code) => codes.includes(code)) ?? ExitCode.done;
}

export class Terminal {
  readonly env: NodeJS.ProcessEnv;
  readonly language: Language;
  json = false;
  readonly #engine: Engine;

  constructor(env: NodeJS.ProcessEnv) {
    this.env = env;
    this.language = languageOf(env);
    this.#engine = new Engine({ home: homeFolder(env), files: plainFiles });
  }

  readonly call: Call = (name, input, options) =>
    this.#engine.answer({ name, input, language: this.language, ...options } as Request) as Promise<never>;

  readonly file: (path: string) => FileRef = plainFiles.refer;
  readonly pathOf: (file: FileRef) => string = plainFiles.pathOf;

  /** For an option that may be absent. */
  optionalFile(path: string | undefined): FileRef | undefined {
    return path === undefined ? undefined : this.file(path);
  }

  get pdfPassword(): string | undefined {
    return this.env.PECHAT_PDF_PASSWORD;
  }

  say<Code extends MessageCode>(code: Code, ...[params = {}]: ArgumentsOf<MessageTemplates[Code]>): string {
    return this.translate({ code, params });
  }

  translate(notice: Notice): string {
    return [notice, ...hintsWithin(notice)].map((one) => translate(one, this.language)).join(' ');
  }

  /** Prints `value` under `--json`, and otherwise the lines that `describe` gives. */
  printResult(value: unknown, describe: () => string[]): void {
    const lines = this.json ? [this.#toJson(value)] : describe().map(printable);
    process.stdout.write(lines.map((line) => `${line}\n`).join(''));
  }

  /** Lines that are not the result go to standard error. */
  inform(lines: string[]): void {
    process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(''));
  }

  /** Tells of an error or a warning on standard error. */
  complain(notice: Notice, about?: string): void {
    const line = ['pechat', about, this.translate(notice)].filter(Boolean).join(': ');
    process.stderr.write(`${printable(line)}\n`);
  }

  context(): Context {
    return this.#engine.contextFor({ language: this.language });
  }

  close(): Promise<void> {
    return this.#engine.close();
  }

  /** Notices gain their `message`, and file references become paths. */
  #toJson(value: unknown): string {
    const present = (_: string, part: unknown): unknown => {
      if (typeof part !== 'object' || part === null) return part;
      if (isNotice(part)) return { ...part, message: this.translate(part) };
      return isFileRef(part) ? this.pathOf(part) : part;
    };
    return JSON.stringify(value, present, 2);
  }
}

function isNotice(value: object): value is Notice {
  return 'code' in value && 'params' in value && typeof value.params === 'object';
}

function isFileRef(value: object): value is FileRef {
  return 'handle' in value && 'name' in value && Object.keys(value).length === 2;
}

function languageOf(env: NodeJS.ProcessEnv): Language {
  const named = env.PECHAT_LANG || env.LC_ALL || env.LC_MESSAGES || env.LANG;
  const locale =
    named || (process.platform === 'linux' ? 'en' : Intl.DateTimeFormat().resolvedOptions().locale);
  return locale.toLowerCase().startsWith('ru') ? 'ru' : 'en';
}

/** Names from files and certificates must not start a line, move the cursor or reverse the text. */
export function printable(line: string): string {
  return line.split('\t').map(visibleName).join('\t');
}

/** Its own hint, and those of the messages that it quotes. */
function hintsWithin(notice: Notice): Notice[] {
  const quoted = Object.values(notice.params).filter((value) => typeof value === 'object');
  return [...quoted.flatMap(hintsWithin), hintFor(notice) ?? []].flat();
}
