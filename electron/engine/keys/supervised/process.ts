// A vendor's code can hang or crash, so it runs in a child process and every call has a deadline.
import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { PechatError } from '../../../api/errors.ts';
import { entryPath } from '../../io/installation.ts';

/** The functions that the child offers, by name. */
export type CallTable<Calls> = Record<keyof Calls, (...args: never[]) => unknown>;

export interface Request {
  name: string;
  args: unknown[];
}

export type Reply = { result: unknown } | { error: string; code: number };

/** What the vendor's code answered, before it is put into words. `code` is 0 if it gave no number. */
export class NativeError extends Error {
  readonly code: number;

  constructor(message: string, code: number) {
    super(message);
    this.code = code;
  }
}

export interface Supervision {
  /** As `entryPath` takes it. */
  entry: string;
  env?: NodeJS.ProcessEnv;
  crashed(): PechatError;
  silent(seconds: number): PechatError;
}

const DEADLINE_SECONDS = 30;
/** A card may need minutes for an RSA key, and so may a person at a PIN pad. */
const SLOW_FACTOR = 10;
const PARTING_MILLISECONDS = 2000;

/** One run of the process. Its handles mean nothing to another, so once it has ended it stays ended. */
export class SupervisedProcess<Calls extends CallTable<Calls>> {
  readonly #supervision: Supervision;
  readonly #process: ChildProcess;
  readonly #seconds = Number(process.env.PECHAT_DRIVER_TIMEOUT) || DEADLINE_SECONDS;
  readonly #kill = (): boolean => this.#process.kill('SIGKILL');
  #queue: Promise<unknown> = Promise.resolve();
  #waiting: PromiseWithResolvers<Reply> | undefined;
  #ending: PechatError | undefined;

  constructor(supervision: Supervision) {
    this.#supervision = supervision;
    this.#process = fork(entryPath(supervision.entry), {
      env: withoutOwnVariables(supervision.env ?? process.env),
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const crashed = (cause: unknown): void => this.#end(supervision.crashed().because(cause));
    this.#process
      .on('message', (reply: Reply) => this.#waiting?.resolve(reply))
      .on('error', crashed)
      .on('exit', (status, signal) => crashed(signal ?? `exit status ${status}`));
    process.on('exit', this.#kill);
  }

  get ended(): boolean {
    return this.#ending !== undefined;
  }

  call<Name extends keyof Calls & string>(
    name: Name,
    args: Parameters<Calls[Name]>,
    { slow = false } = {},
  ): Promise<ReturnType<Calls[Name]>> {
    const seconds = this.#seconds * (slow ? SLOW_FACTOR : 1);
    const result = this.#queue.then(() => this.#exchange({ name, args }, seconds));
    this.#queue = result.catch(() => {});
    return result as Promise<ReturnType<Calls[Name]>>;
  }

  /** Lets the child tidy up, which logs its tokens out. */
  async close(): Promise<void> {
    if (this.ended) return;
    const exited = once(this.#process, 'exit');
    const timer = setTimeout(this.#kill, PARTING_MILLISECONDS);
    if (this.#process.connected) this.#process.disconnect();
    await exited.catch(() => {});
    clearTimeout(timer);
  }

  async #exchange(request: Request, seconds: number): Promise<unknown> {
    if (this.#ending) throw this.#ending;
    this.#waiting = Promise.withResolvers();
    const timer = setTimeout(
      () => this.#end(this.#supervision.silent(seconds).because(request.name)),
      seconds * 1000,
    );
    try {
      this.#process.send(request);
      const reply = await this.#waiting.promise;
      if ('error' in reply) throw new NativeError(reply.error, reply.code);
      return reply.result;
    } finally {
      clearTimeout(timer);
      this.#waiting = undefined;
    }
  }

  #end(reason: PechatError): void {
    this.#ending ??= reason;
    this.#kill();
    process.off('exit', this.#kill);
    this.#waiting?.reject(this.#ending);
  }
}

/** A PIN reaches the child through its pipe alone, and other secrets never do. */
function withoutOwnVariables(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(env).filter(([name]) => !/^PECHAT_/i.test(name)));
}
