// The loopback host: the same window in a browser, for machines without the Electron runtime.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toFailure } from '../api/errors.ts';
import { entryPath, installedPath } from '../engine/io/installation.ts';
import { readPage, SECURITY_HEADERS } from '../host/pages.ts';
import { Supervisor } from '../host/supervisor.ts';
import { SessionCheck } from './session-check.ts';
import { createRoutes, respond } from './routes.ts';
import { Transfers } from './transfers.ts';

export interface LoopbackOptions {
  home: string;
  /** Opened in the first tab. */
  files?: string[];
  /** Shown to a browser that is turned away. */
  refusal: string;
}

export interface LoopbackHost {
  /** Works once. */
  launchAddress: string;
  stop(): Promise<void>;
}

export async function startLoopbackHost({
  home,
  files = [],
  refusal,
}: LoopbackOptions): Promise<LoopbackHost> {
  const supervisor = new Supervisor({ runtime: process.execPath, entry: entryPath('host/engine'), home });
  const transfers = new Transfers(supervisor.handles);
  const routes = createRoutes(supervisor, transfers, files);

  // An upload takes as long as its file needs.
  const server = createServer({ requestTimeout: 0 }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const session = new SessionCheck((server.address() as AddressInfo).port);

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const refuse = (): unknown =>
      response.writeHead(403, { 'content-type': 'text/plain; charset=utf-8' }).end(refusal);
    const url = URL.parse(request.url ?? '', session.origin);
    if (!url || !session.isOurs(request)) return refuse();
    const parameter = (name: string): string => url.searchParams.get(name) ?? '';

    if (url.pathname === '/launch') {
      const cookie = session.trade(parameter('secret'));
      return cookie
        ? response.writeHead(303, { 'set-cookie': cookie, location: session.base }).end()
        : refuse();
    }
    if (!url.pathname.startsWith(session.base) || !session.hasCookie(request)) return refuse();

    const path = url.pathname.slice(session.base.length);
    const route = routes.get(`${request.method} ${path}`);
    if (route) return route({ request, response, parameter });
    const page = await readPage(installedPath('dist/renderer'), path);
    return response.writeHead(page ? 200 : 404, page?.headers).end(page?.body);
  }

  server.on('request', (request, response) => {
    response.setHeaders(new Map(Object.entries({ ...SECURITY_HEADERS, 'cache-control': 'no-store' })));
    serve(request, response).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else respond(response, { failure: toFailure(error) });
    });
  });

  return {
    launchAddress: session.launchAddress,
    async stop() {
      server.close().closeAllConnections();
      await supervisor.stop();
      transfers.remove();
    },
  };
}
