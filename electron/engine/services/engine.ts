// The entry to the engine: it checks a call against the contract and hands it to its use case.
import * as v from 'valibot';
import type { Language } from '../../api/catalogue.ts';
import { contract, isCommandName, type Area } from '../../api/contract.ts';
import { failure, isFailure, PechatError, toFailure } from '../../api/errors.ts';
import { AREAS } from './areas.ts';
import type { Context, FileAccess, Resource } from './context.ts';
import { refuseLockedOptions } from './settings/locks.ts';

export interface EngineOptions {
  home: string;
  files: FileAccess;
  now?: () => Date;
}

export interface Request {
  name: string;
  input: unknown;
  language: Language;
  signal?: AbortSignal;
  onEvent?: (event: unknown) => void;
}

type UntypedHandler = (input: unknown, context: Context, emit: (event: unknown) => void) => unknown;

export class Engine {
  readonly #options: EngineOptions;
  readonly #resources = new Map<Resource<unknown>, unknown>();

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  /** Rejects only with a `PechatError`. */
  async answer(request: Request): Promise<unknown> {
    try {
      const input = checkInput(request);
      refuseLockedOptions(input);
      const handler = await loadHandler(request.name);
      return await handler(input, this.contextFor(request), request.onEvent ?? (() => {}));
    } catch (error) {
      throw isFailure(error) ? error : new PechatError(toFailure(error), { cause: error });
    }
  }

  async close(): Promise<void> {
    const open = [...this.#resources].reverse();
    this.#resources.clear();
    for (const [resource, value] of open) await resource.close(value);
  }

  /** For a caller in the engine's own process that works with streams, which the contract cannot carry. */
  contextFor({
    language,
    signal = new AbortController().signal,
  }: Pick<Request, 'language' | 'signal'>): Context {
    const { home, files, now = (): Date => new Date() } = this.#options;
    return { home, files, language, signal, now, use: (resource) => this.#use(resource) };
  }

  #use<Value>(resource: Resource<Value>): Value {
    if (!this.#resources.has(resource)) this.#resources.set(resource, resource.open(this.#options.home));
    return this.#resources.get(resource) as Value;
  }
}

function checkInput({ name, input }: Request): unknown {
  if (!isCommandName(name)) throw failure('input-invalid', { problem: name });
  const checked = v.safeParse(contract[name].input, input, { abortEarly: true });
  if (checked.success) return checked.output;
  // The library's own message quotes the value, which may be a PIN.
  const [issue] = checked.issues;
  throw failure('input-invalid', {
    problem: `${v.getDotPath(issue) ?? name} (${issue.expected ?? issue.type})`,
  });
}

async function loadHandler(name: string): Promise<UntypedHandler> {
  const { handlers } = await AREAS[name.slice(0, name.indexOf('.')) as Area]();
  return handlers[name as keyof typeof handlers] as UntypedHandler;
}
