// Starts the engine process, carries calls to it, and starts another when it dies.
import { spawn, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as v from 'valibot';
import { failure, toFailure } from '../api/errors.ts';
import { EngineRequest, type EngineReply, type HostMessage } from '../api/host.ts';
import { Handles } from './handles.ts';

export interface EngineProgram {
  /** A Node 24 binary. */
  runtime: string;
  entry: string;
  home: string;
  /** The system's proxy for an address, as a PAC script gives it. Only Electron knows it. */
  resolveProxy?(url: string): Promise<string>;
}

/** Sent over the channel, so that the secret is in no command line or environment. */
export interface Greeting {
  home: string;
  secret: string;
  resolvesProxies: boolean;
}

/** The engine sends the address, and gets the same message back with the answer. */
export interface ProxyQuestion {
  type: 'proxy';
  id: number;
  url: string;
  answer?: string;
}

/** One window's line to the engine. */
export interface Line {
  /** Ignores whatever is not an `EngineRequest`. */
  send(request: unknown): void;
  /** Cancels the calls that are still running. */
  close(): void;
}

type Listener = (message: HostMessage) => void;

/** An engine that dies sooner is started again only by the next call, so a broken one cannot spin. */
const HEALTHY_AFTER_MS = 5000;
const STOP_DEADLINE_MS = 3000;

export class Supervisor {
  readonly #secret = randomBytes(32).toString('hex');
  readonly handles = new Handles(this.#secret);
  readonly #program: EngineProgram;
  readonly #listeners = new Set<Listener>();
  /** Each window numbers its calls for itself, so the engine is given numbers of ours. */
  readonly #calls = new Map<number, { listener: Listener; id: number }>();
  #lastCall = 0;
  #child: ChildProcess | undefined;

  constructor(program: EngineProgram) {
    this.#program = program;
    this.#child = this.#start();
  }

  connect(listener: Listener): Line {
    this.#listeners.add(listener);
    return {
      send: (message) => {
        const request = v.safeParse(EngineRequest, message);
        if (request.success) this.#forward(request.output, listener);
      },
      close: () => {
        this.#listeners.delete(listener);
        this.#cancel(listener);
      },
    };
  }

  /** Lets the engine log out of tokens and close the archive. */
  async stop(): Promise<void> {
    const child = this.#child;
    this.#child = undefined;
    if (!child?.connected) return;
    const deadline = setTimeout(() => child.kill('SIGKILL'), STOP_DEADLINE_MS);
    await new Promise((resolve) => child.once('exit', resolve).disconnect());
    clearTimeout(deadline);
  }

  #forward(request: EngineRequest, listener: Listener): void {
    if (request.type === 'cancel') return this.#cancel(listener, request.id);
    const id = ++this.#lastCall;
    this.#calls.set(id, { listener, id: request.id });
    this.#child ??= this.#start();
    this.#post({ ...request, id });
  }

  #cancel(listener: Listener, only?: number): void {
    for (const [id, call] of this.#calls) {
      if (call.listener === listener && call.id === (only ?? call.id)) this.#post({ type: 'cancel', id });
    }
  }

  #post(request: EngineRequest): void {
    if (this.#child?.connected) this.#child.send(request);
  }

  #start(): ChildProcess {
    const { runtime, entry, home, resolveProxy } = this.#program;
    const child = spawn(runtime, [entry], {
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      windowsHide: true,
    });
    const startedAt = Date.now();
    child.on('message', (message: EngineReply | ProxyQuestion) => {
      if (message.type !== 'proxy') return this.#deliver(message);
      void resolveProxy?.(message.url)
        .catch(() => 'DIRECT')
        .then((answer) => child.connected && child.send({ ...message, answer }));
    });
    child.on('exit', (status, signal) => this.#replace(child, startedAt, String(signal ?? status)));
    child.on('error', (error) => this.#replace(child, startedAt, error.message));
    if (child.pid !== undefined)
      child.send({ home, secret: this.#secret, resolvesProxies: !!resolveProxy } satisfies Greeting);
    return child;
  }

  #deliver(reply: EngineReply): void {
    const call = this.#calls.get(reply.id);
    if (reply.type !== 'event') this.#calls.delete(reply.id);
    call?.listener({ ...reply, id: call.id });
  }

  #replace(child: ChildProcess, startedAt: number, cause: string): void {
    if (child !== this.#child) return;
    child.kill();
    this.#child = Date.now() - startedAt > HEALTHY_AFTER_MS ? this.#start() : undefined;
    const stopped = toFailure(failure('engine-stopped').because(cause));
    for (const id of [...this.#calls.keys()]) this.#deliver({ type: 'failure', id, failure: stopped });
    for (const listener of this.#listeners) listener({ type: 'engine-restarted' });
  }
}
