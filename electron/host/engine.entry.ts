// The engine as a process of its own. Its host sends a greeting, and then the window's requests.
import { toFailure } from '../api/errors.ts';
import type { EngineReply, EngineRequest } from '../api/host.ts';
import { serveSystemProxy } from '../engine/io/network/system-proxy.ts';
import { Engine } from '../engine/services/engine.ts';
import { checkGrants } from './grants.ts';
import { Handles } from './handles.ts';
import type { Greeting, ProxyQuestion } from './supervisor.ts';

const running = new Map<number, AbortController>();
const proxyQuestions = new Map<number, (answer: string) => void>();
let lastQuestion = 0;

function reply(message: EngineReply | ProxyQuestion): void {
  // Without a callback, writing to a host that has just left would end the process before it has closed.
  process.send?.(message, () => {});
}

function askForProxy(url: string): Promise<string> {
  const id = ++lastQuestion;
  reply({ type: 'proxy', id, url });
  return new Promise((resolve) => proxyQuestions.set(id, resolve));
}

function takeProxy({ id, answer = 'DIRECT' }: ProxyQuestion): void {
  proxyQuestions.get(id)?.(answer);
  proxyQuestions.delete(id);
}

async function answer(engine: Engine, handles: Handles, request: EngineRequest): Promise<void> {
  const { id } = request;
  if (request.type === 'cancel') return running.get(id)?.abort();

  const controller = new AbortController();
  running.set(id, controller);
  try {
    checkGrants(request.input, handles);
    const result = await engine.answer({
      ...request,
      signal: controller.signal,
      onEvent: (event) => reply({ type: 'event', id, event }),
    });
    reply({ type: 'result', id, result });
  } catch (error) {
    reply({ type: 'failure', id, failure: toFailure(error) });
  } finally {
    running.delete(id);
  }
}

process.once('message', ({ home, secret, resolvesProxies }: Greeting) => {
  const handles = new Handles(secret);
  const engine = new Engine({ home, files: handles });
  if (resolvesProxies) serveSystemProxy(askForProxy);
  process.on('message', (request: EngineRequest | ProxyQuestion) =>
    request.type === 'proxy' ? takeProxy(request) : void answer(engine, handles, request),
  );
  process.on('disconnect', () => {
    for (const controller of running.values()) controller.abort();
    void engine.close().finally(() => process.exit(0));
  });
});

// Ctrl+C reaches every process of the terminal. The host decides when the engine stops.
process.on('SIGINT', () => {});
// Leaving through `exit` lets unfinished output files be removed.
for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => process.exit(1));
