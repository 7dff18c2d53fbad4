// The only place where the engine makes a connection.
import { lookup, type LookupAddress } from 'node:dns';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { getCACertificates } from 'node:tls';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { failure, isFailure } from '../../../api/errors.ts';
import { checkPublicUrl, checkUrl, isAllowedAddress, isPublicAddress, shown } from './address.ts';
import { meterDownload } from './downloads.ts';
import { proxyFor } from './proxy.ts';

const MAX_REDIRECTS = 5;
const REDIRECTS = [301, 302, 303, 307, 308];
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b);

export interface Route {
  /** A proxy's address, or `none`. By default the environment's `http_proxy`, `https_proxy` and `no_proxy` decide, or else the system. */
  proxy?: string;
  signal?: AbortSignal;
}

export interface Exchange {
  /** With a body it is a POST. */
  body?: { type: string; bytes: Buffer };
  maxSize: number;
  /** For the whole exchange, redirects included. */
  seconds: number;
  /** How long the server may send nothing. */
  idleSeconds?: number;
  /** Refuses private and loopback addresses too, for an address that nobody has vouched for. */
  publicOnly?: boolean;
  /** Called whenever it sends something. */
  onFlow?: () => void;
}

/** What a server said of the copy that it sent, for a conditional request (RFC 9110 §13.1). */
export interface Validators {
  etag?: string;
  lastModified?: string;
}

export interface Answer {
  /** Absent when the copy that the request's validators describe is still current. */
  bytes?: Buffer;
  validators: Validators;
}

/** Rejects with a `PechatError`, or with the signal's reason. A user and password in `address` go to that host only. */
export async function exchange(address: string, request: Exchange, route: Route): Promise<Buffer> {
  const { bytes = Buffer.alloc(0) } = await exchangeIfChanged(address, request, route, {});
  return bytes;
}

export async function exchangeIfChanged(
  address: string,
  request: Exchange,
  route: Route,
  validators: Validators,
): Promise<Answer> {
  let url = checkUrl(address);
  const { seconds, idleSeconds = seconds } = request;
  const deadline = AbortSignal.timeout(seconds * 1000);
  const silence = new AbortController();
  using idleTimer = setTimeout(() => silence.abort(), idleSeconds * 1000);
  const signal = AbortSignal.any([deadline, silence.signal, ...(route.signal ? [route.signal] : [])]);
  function onFlow(): void {
    idleTimer.refresh();
    request.onFlow?.();
  }

  try {
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      if (request.publicOnly) checkPublicUrl(url);
      const response = await send(url, request, { ...route, signal }, validators);
      onFlow();
      const { statusCode: status = 0, headers } = response;
      if (status === 200) {
        const bytes = await unpack(
          await receive(response, url, request.maxSize, onFlow),
          url,
          request.maxSize,
        );
        return { bytes, validators: { etag: headers.etag, lastModified: headers['last-modified'] } };
      }
      response.destroy();
      if (status === 304 && (validators.etag ?? validators.lastModified)) return { validators };
      if (!REDIRECTS.includes(status) || !headers.location) throw refusal(status, url);
      url = checkUrl(headers.location, url);
    }
    throw failure('network-redirects', { url: shown(url), limit: MAX_REDIRECTS });
  } catch (error) {
    route.signal?.throwIfAborted();
    if (isFailure(error)) throw error;
    if (deadline.aborted) throw failure('network-timeout', { url: shown(url), seconds });
    if (silence.signal.aborted) throw failure('network-timeout', { url: shown(url), seconds: idleSeconds });
    // A proxy's answer to a request for an HTTPS tunnel comes as an error.
    if (error instanceof Error && 'statusCode' in error && error.statusCode === 407) throw refusal(407, url);
    const reason = error instanceof Error && 'code' in error ? String(error.code) : 'unknown';
    throw failure('network-failed', { url: shown(url), reason });
  }
}

function refusal(status: number, url: URL): Error {
  if (status === 407) return failure('network-proxy-unauthorised', { url: shown(url) });
  if (status === 401 || status === 403) return failure('network-unauthorised', { url: shown(url) });
  return failure('network-status', { url: shown(url), status });
}

async function send(
  url: URL,
  { body, publicOnly = false }: Exchange,
  { proxy, signal }: Route,
  { etag, lastModified }: Validators,
): Promise<IncomingMessage> {
  const isSecure = url.protocol === 'https:';
  const proxyEnv = await proxyFor(url, proxy, signal);
  const agent = isSecure
    ? new https.Agent({ proxyEnv, ca: [...getCACertificates('default'), ...getCACertificates('system')] })
    : new http.Agent({ proxyEnv });
  const headers = {
    'User-Agent': 'Pechat',
    'Accept-Encoding': 'gzip',
    ...(etag && { 'If-None-Match': etag }),
    ...(lastModified && { 'If-Modified-Since': lastModified }),
    ...(body && { 'Content-Type': body.type, 'Content-Length': body.bytes.length }),
  };
  const options = {
    method: body ? 'POST' : 'GET',
    agent,
    headers,
    signal,
    lookup: allowedLookup(url, publicOnly),
  };
  return new Promise((resolve, reject) => {
    (isSecure ? https : http).request(url, options, resolve).on('error', reject).end(body?.bytes);
  });
}

/** The addresses that are checked are the very ones that are connected to. */
function allowedLookup(url: URL, publicOnly: boolean): LookupFunction {
  return (hostname, options, done) =>
    lookup(hostname, { ...options, all: true }, (error, found: LookupAddress[] = []) => {
      // Any other name is the user's own proxy.
      const isStrict = publicOnly && hostname === url.hostname;
      const allowed = found.filter(({ address }) => (isStrict ? isPublicAddress : isAllowedAddress)(address));
      const [first] = allowed;
      if (!first)
        done(
          error ?? failure(isStrict ? 'network-not-public' : 'network-forbidden', { url: shown(url) }),
          [],
        );
      else if (options.all) done(null, allowed);
      else done(null, first.address, first.family);
    });
}

async function receive(
  response: IncomingMessage,
  url: URL,
  limit: number,
  onFlow: () => void,
): Promise<Buffer> {
  const announced = Number(response.headers['content-length']) || undefined;
  using meter = meterDownload(shown(url), announced);
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of response as AsyncIterable<Buffer>) {
    size += part.length;
    if (Math.max(size, announced ?? 0) > limit)
      throw failure('network-too-large', { url: shown(url), limit });
    parts.push(part);
    meter.advance(size);
    onFlow();
  }
  return Buffer.concat(parts);
}

/** By content, since servers also send a gzip file without saying so. Nothing that Pechat asks for starts like one. */
async function unpack(body: Buffer, url: URL, limit: number): Promise<Buffer> {
  if (!body.subarray(0, GZIP_MAGIC.length).equals(GZIP_MAGIC)) return body;
  try {
    return await promisify(gunzip)(body, { maxOutputLength: limit });
  } catch (error) {
    throw error instanceof RangeError ? failure('network-too-large', { url: shown(url), limit }) : error;
  }
}
