// The system's proxy for an address, PAC scripts included. Only Electron can resolve it, so the engine asks its host.
import { randomUUID } from 'node:crypto';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { failure } from '../../../api/errors.ts';
import { shown } from './address.ts';

const CHANNEL = 'pechat-system-proxy';

interface Message {
  id: string;
  url?: string;
  answer?: string;
}

/** From now on this thread answers for the process. `resolve` gives what a PAC script would: `PROXY host:port; DIRECT`. */
export function serveSystemProxy(resolve: (url: string) => Promise<string>): Disposable {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => {
    const { id, url } = data as Message;
    if (url !== undefined) void resolve(url).then((answer) => channel.postMessage({ id, answer }));
  };
  channel.unref();
  setEnvironmentData(CHANNEL, true);
  return {
    [Symbol.dispose]() {
      setEnvironmentData(CHANNEL, false);
      channel.close();
    },
  };
}

/** A proxy's address, or `undefined` to connect directly. */
export async function systemProxyFor(url: URL, signal?: AbortSignal): Promise<string | undefined> {
  if (getEnvironmentData(CHANNEL) !== true) return undefined;
  const entries = (await ask(shown(url), signal)).split(';').map((entry) => entry.trim().split(/\s+/));
  for (const [kind, address] of entries) {
    if (kind === 'DIRECT') return undefined;
    if (kind === 'PROXY' || kind === 'HTTPS') return `${kind === 'HTTPS' ? 'https' : 'http'}://${address}`;
  }
  throw failure('network-proxy-kind', { url: shown(url), kind: entries[0]?.[0] ?? '' });
}

async function ask(url: string, signal?: AbortSignal): Promise<string> {
  signal?.throwIfAborted();
  const id = randomUUID();
  const channel = new BroadcastChannel(CHANNEL);
  const { promise, resolve, reject } = Promise.withResolvers<string>();
  const abort = (): void => reject(signal?.reason);
  channel.onmessage = ({ data }) => {
    const message = data as Message;
    if (message.id === id && message.answer !== undefined) resolve(message.answer);
  };
  signal?.addEventListener('abort', abort);
  try {
    channel.postMessage({ id, url });
    return await promise;
  } finally {
    signal?.removeEventListener('abort', abort);
    channel.close();
  }
}
