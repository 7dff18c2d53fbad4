// The only place where the engine makes a connection.
import { lookup, type LookupAddress } from 'node:dns';
import http, { type IncomingMessage, type ProxyEnv } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { getCACertificates } from 'node:tls';
import { failure, isFailure } from '../../../api/errors.ts';
import { checkUrl, isAllowedAddress, shown } from './address.ts';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface Route {
  /** A proxy's address, or `none`. By default the environment's `http_proxy`, `https_proxy` and `no_proxy` decide. */
  proxy?: string;
  signal?: AbortSignal;
}

export interface Exchange {
  /** With a body it is a POST. */
  body?: { type: string; bytes: Buffer };
  maxSize: number;
  /** For the whole exchange, redirects included. */
  seconds: number;
}

/** Rejects with a `PechatError`, or with the signal's reason. A user and password in `address` go to that host only. */
export async function exchange(address: string, request: Exchange, route: Route): Promise<Buffer> {
  let url = checkUrl(address);
  const deadline = AbortSignal.timeout(request.seconds * 1000);
  const signal = AbortSignal.any([deadline, ...(route.signal ? [route.signal] : [])]);
  try {
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const response = await send(url, request, { ...route, signal });
      const { statusCode: status = 0, headers } = response;
      if (status === 200) return await receive(response, url, request.maxSize);
      response.destroy();
      if (status === 401 || status === 403) throw failure('network-unauthorised', { url: shown(url) });
      if (!REDIRECTS.includes(status) || !headers.location)
        throw failure('network-status', { url: shown(url), status });
      url = checkUrl(headers.location, url);
    }
    throw failure('network-redirects', { url: shown(url), limit: MAX_REDIRECTS });
  } catch (error) {
    route.signal?.throwIfAborted();
    if (isFailure(error)) throw error;
    if (deadline.aborted) throw failure('network-timeout', { url: shown(url), seconds: request.seconds });
    const reason = error instanceof Error && 'code' in error ? String(error.code) : 'unknown';
    throw failure('network-failed', { url: shown(url), reason });
  }
}

function send(url: URL, { body }: Exchange, { proxy, signal }: Route): Promise<IncomingMessage> {
  const isSecure = url.protocol === 'https:';
  const proxyEnv = proxyEnvironment(proxy);
  const agent = isSecure
    ? new https.Agent({ proxyEnv, ca: [...getCACertificates('default'), ...getCACertificates('system')] })
    : new http.Agent({ proxyEnv });
  const headers = {
    'User-Agent': 'Pechat',
    ...(body && { 'Content-Type': body.type, 'Content-Length': body.bytes.length }),
  };
  const options = { method: body ? 'POST' : 'GET', agent, headers, signal, lookup: allowedLookup(url) };
  return new Promise((resolve, reject) => {
    (isSecure ? https : http).request(url, options, resolve).on('error', reject).end(body?.bytes);
  });
}

function proxyEnvironment(proxy: string | undefined): ProxyEnv | undefined {
  if (proxy === 'none') return undefined;
  return proxy ? { http_proxy: proxy, https_proxy: proxy } : process.env;
}

/** The addresses that are checked are the very ones that are connected to. */
function allowedLookup(url: URL): LookupFunction {
  return (hostname, options, done) =>
    lookup(hostname, { ...options, all: true }, (error, found: LookupAddress[] = []) => {
      const allowed = found.filter(({ address }) => isAllowedAddress(address));
      const [first] = allowed;
      if (!first) done(error ?? failure('network-forbidden', { url: shown(url) }), []);
      else if (options.all) done(null, allowed);
      else done(null, first.address, first.family);
    });
}

async function receive(response: IncomingMessage, url: URL, limit: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of response as AsyncIterable<Buffer>) {
    size += part.length;
    if (Math.max(size, Number(response.headers['content-length'] ?? 0)) > limit) {
      throw failure('network-too-large', { url: shown(url), limit });
    }
    parts.push(part);
  }
  return Buffer.concat(parts);
}
