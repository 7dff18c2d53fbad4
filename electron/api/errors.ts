import type { ArgumentsOf, Notice, Params } from './catalogue.ts';
import { meansDamage, translate, type ErrorCode, type ErrorTemplates } from './messages/index.ts';

/** An error as it crosses a process boundary. `detail` is technical, and never holds a secret. */
export interface Failure extends Notice<ErrorCode> {
  detail?: string;
}

/**
 * What an error says about its input. `refusal` and `damage` are about the input itself. The others say
 * nothing about it, so no conclusion may be drawn from them.
 */
export type ErrorCategory = 'refusal' | 'damage' | 'io' | 'network' | 'cancelled' | 'internal';

const IO_FAILURES: ErrorCode[] = [
  'archive-busy',
  'archive-content-damaged',
  'archive-disk-failed',
  'disk-full',
  'file-changed',
  'file-denied',
  'file-failed',
  'file-in-use',
  'file-missing',
  'file-read-only',
  'source-changed',
  'store-busy',
];

export function categoryOf(code: ErrorCode): ErrorCategory {
  if (code === 'cancelled' || code === 'internal') return code;
  if (IO_FAILURES.includes(code)) return 'io';
  if (code.startsWith('network-')) return 'network';
  return meansDamage(code) ? 'damage' : 'refusal';
}

/** An error with a sentence for the user. Any other exception is a fault in Pechat. */
export class PechatError extends Error implements Failure {
  readonly code: ErrorCode;
  readonly params: Params;
  readonly detail: string | undefined;

  constructor(failure: Failure, options?: ErrorOptions) {
    super(undefined, options);
    this.name = 'PechatError';
    this.code = failure.code;
    this.params = failure.params;
    this.detail = failure.detail;
  }

  get category(): ErrorCategory {
    return categoryOf(this.code);
  }

  override get message(): string {
    return translate(this, 'en');
  }

  /** The same error with technical detail, given as text or as the exception behind it. */
  because(cause: unknown): PechatError {
    const detail = cause instanceof Error ? cause.message : String(cause);
    return new PechatError({ code: this.code, params: this.params, detail }, { cause });
  }
}

export function failure<Code extends ErrorCode>(
  code: Code,
  ...[params = {}]: ArgumentsOf<ErrorTemplates[Code]>
): PechatError {
  return new PechatError({ code, params });
}

/** Whether this is one of our errors and, if codes are given, has one of them. */
export function isFailure(error: unknown, ...codes: ErrorCode[]): error is PechatError {
  return error instanceof PechatError && (codes.length === 0 || codes.includes(error.code));
}

/** Whether this error says that the input is damaged, or not of the kind that was wanted. */
export function isAboutInput({ code }: Failure): boolean {
  return ['refusal', 'damage'].includes(categoryOf(code));
}

export function isRefusal(error: unknown): error is PechatError {
  return isFailure(error) && isAboutInput(error);
}

/** Gives `undefined` where `work` refuses its input. An I/O failure, or a fault of our own, still throws. */
export function unlessRefused<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** `unlessRefused` for work that is awaited: `await work().catch(ignoreRefusal)`. */
export function ignoreRefusal(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}

/**
 * Gives `undefined` where `work` fails with one of these codes or, with none given, with any, I/O failures too.
 * Only for a failure that a later step reports, or that nothing depends on.
 */
export function unlessFailed<Result>(work: () => Result, ...codes: ErrorCode[]): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (isFailure(error, ...codes)) return undefined;
    throw error;
  }
}

/** `unlessFailed` for work that is awaited. */
export function ignoreFailure(error: unknown): undefined {
  if (!isFailure(error)) throw error;
}

/** What an error or a finding says, and nothing else of it: to quote in another sentence, or to list. */
export function noticeOf<Code extends string>({ code, params }: Notice<Code>): Notice<Code> {
  return { code, params };
}

export function toFailure(error: unknown): Failure {
  if (error instanceof PechatError) return { code: error.code, params: error.params, detail: error.detail };
  if (!(error instanceof Error)) return { code: 'internal', params: { reason: String(error) } };
  if (error.name === 'AbortError') return { code: 'cancelled', params: {} };
  return { code: 'internal', params: { reason: error.message }, detail: error.stack };
}
