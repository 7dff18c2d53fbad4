// OpenSSL's CRLs, OCSP responder and time-stamp authority, behind one loopback server.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { daysFromNow, EXTENSIONS, type Authority, type Identity } from './pki.ts';
import { openssl } from './programs.ts';

export const TSA_POLICY = '1.2.3.4.1';
export const OTHER_TSA_POLICY = '1.2.3.4.2';

/** Gives the body of the answer, or answers by itself and gives nothing. */
export type Route = (
  body: Buffer,
  request: IncomingMessage,
  response: ServerResponse,
) => Promise<Buffer | undefined> | Buffer | undefined;

export class Services {
  /** By path. */
  readonly routes = new Map<string, Route>();
  /** The paths asked for, in order. */
  readonly requests: string[] = [];
  url = '';
  readonly #server = createServer(async (request, response) => {
    this.requests.push(request.url!);
    const route = this.routes.get(request.url!);
    if (!route) return void response.writeHead(404).end();
    const answer = await route(await buffer(request), request, response);
    if (answer) response.end(answer);
  });

  static async start() {
    const services = new Services();
    await once(services.#server.listen(0, '127.0.0.1'), 'listening');
    services.url = `http://127.0.0.1:${(services.#server.address() as AddressInfo).port}`;
    return services;
  }

  stop() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  /** Gives the address. */
  add(route: Route, path = `/${randomUUID()}`) {
    this.routes.set(path, route);
    return this.url + path;
  }

  /** What the authority issues from now on names its CRL here. */
  publishCrl(authority: Authority) {
    const url = this.add(
      async () => (await openssl(['crl', '-in', await authority.crl(), '-outform', 'DER'])).bytes,
    );
    authority.pointers.push(`crlDistributionPoints = URI:${url}`);
    return url;
  }

  /** What the authority issues from now on names this responder. */
  publishOcsp(authority: Authority, responder: Identity = authority, more = ['-ndays', '1']) {
    const url = this.add(async (request) => {
      const base = `${authority.folder}/${randomUUID()}`;
      writeFileSync(`${base}.req`, request);
      const signing = ['-rsigner', responder.cert, '-rkey', responder.key, ...more];
      await openssl([
        'ocsp',
        '-index',
        authority.index,
        '-CA',
        authority.cert,
        ...signing,
        '-reqin',
        `${base}.req`,
        '-respout',
        `${base}.resp`,
      ]);
      return readFileSync(`${base}.resp`);
    });
    authority.pointers.push(`authorityInfoAccess = OCSP;URI:${url}`);
    return url;
  }

  /** A time-stamp service certified by the authority for five years. Gives its address. */
  async addTimestamps(authority: Authority, name = 'Test Time-stamps') {
    const identity = await authority.issue(name, {
      extensions: EXTENSIONS.timestamps,
      to: daysFromNow(5 * 365),
    });
    return this.add(timestampRoute(identity, authority.kind.startsWith('gost') ? 'md_gost12_256' : 'sha256'));
  }
}

/** Answers with `bytes` in twenty parts, spread over so many milliseconds. */
export async function trickle(bytes: Buffer, milliseconds: number, response: ServerResponse) {
  response.writeHead(200, { 'content-length': bytes.length });
  const step = Math.ceil(bytes.length / 20);
  for (let offset = 0; offset < bytes.length; offset += step) {
    await setTimeout(milliseconds / 20);
    response.write(bytes.subarray(offset, offset + step));
  }
  return void response.end();
}

export function timestampRoute(
  { cert, key }: Identity,
  digest = 'sha256',
  accepted = 'sha256, sha384, sha512, md_gost12_256, md_gost12_512',
) {
  return async (request: Buffer) => {
    const base = `${cert}.${randomUUID()}`;
    const config = `[tsa]\ndefault_tsa = own\n[own]\nserial = ${base}.serial\nsigner_digest = ${digest}\ndigests = ${accepted}
      default_policy = ${TSA_POLICY}\nother_policies = ${OTHER_TSA_POLICY}\ness_cert_id_alg = ${digest}\n`;
    writeFileSync(`${base}.cnf`, config);
    writeFileSync(`${base}.serial`, randomUUID().slice(0, 8));
    writeFileSync(`${base}.tsq`, request);
    return (
      await openssl([
        'ts',
        '-reply',
        '-config',
        `${base}.cnf`,
        '-queryfile',
        `${base}.tsq`,
        '-signer',
        cert,
        '-inkey',
        key,
      ])
    ).bytes;
  };
}
