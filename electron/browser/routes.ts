// What the loopback host answers once a request has passed the session check.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { failure } from '../api/errors.ts';
import type { Outcome } from '../api/host.ts';
import { withoutTransferFolder } from '../engine/io/transfer-paths.ts';
import { answerRequest, commonAnswers } from '../host/requests.ts';
import type { Line, Supervisor } from '../host/supervisor.ts';
import { sendDownload } from './download.ts';
import type { Transfers } from './transfers.ts';

const MAX_MESSAGE_SIZE = 64 * 1024 * 1024;

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  parameter(name: string): string;
}

export type Routes = Map<string, (exchange: Exchange) => void | Promise<void>>;

export function createRoutes(supervisor: Supervisor, transfers: Transfers, launchPaths: string[]): Routes {
  const tabs = new Map<string, Line>();
  const unopened = launchPaths.map(supervisor.handles.refer);
  const answers = {
    ready: () => [{ files: unopened.splice(0) }],
    ...commonAnswers(supervisor.handles),
    'choose-destination': ({ name }: { name: string }) => transfers.newDestination(name),
    'choose-output-folder': () => transfers.newFolder(),
  };

  /** Events and results share one stream, so they arrive in order and long calls hold no connection. */
  function listen({ response, parameter }: Exchange): void {
    const tab = parameter('tab');
    const line = supervisor.connect((message) => response.write(`data: ${toJson(message)}\n\n`));
    tabs.set(tab, line);
    response.on('close', () => {
      line.close();
      if (tabs.get(tab) === line) tabs.delete(tab);
    });
    response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  }

  async function send({ request, response, parameter }: Exchange): Promise<void> {
    const line = tabs.get(parameter('tab'));
    if (!line) throw failure('host-lost');
    line.send(await readJson(request));
    respond(response, { value: null });
  }

  async function ask({ request, response, parameter }: Exchange): Promise<void> {
    respond(response, await answerRequest(answers, parameter('name'), await readJson(request)));
  }

  async function upload({ request, response, parameter }: Exchange): Promise<void> {
    const time = /^\d{1,15}$/.exec(parameter('modified'));
    const modified = time ? new Date(Number(time[0])) : undefined;
    respond(response, {
      value: await transfers.receive(parameter('batch'), parameter('path'), request, modified),
    });
  }

  function download({ response, parameter }: Exchange): Promise<void> {
    return sendDownload(supervisor.handles.pathOf({ handle: parameter('handle'), name: '' }), response);
  }

  return new Map(
    Object.entries({
      'GET messages': listen,
      'POST send': send,
      'POST request': ask,
      'POST upload': upload,
      'GET download': download,
    }),
  );
}

export function respond(response: ServerResponse, outcome: Outcome): void {
  if ('value' in outcome && outcome.value instanceof Uint8Array) {
    response.writeHead(200, { 'content-type': 'application/octet-stream' }).end(outcome.value);
  } else {
    const status = 'failure' in outcome ? 400 : 200;
    response.writeHead(status, { 'content-type': 'application/json' }).end(toJson(outcome));
  }
}

/** Messages name a file as the user knows it, and not by where its upload lies. */
function toJson(value: unknown): string {
  const shown = (text: unknown): unknown => (typeof text === 'string' ? withoutTransferFolder(text) : text);
  return JSON.stringify(value, (name, part: unknown) => {
    if (name === 'note' || name === 'originPath') return shown(part);
    if (name !== 'params' || typeof part !== 'object' || part === null) return part;
    return Object.fromEntries(Object.entries(part).map(([key, text]) => [key, shown(text)]));
  });
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const refusal = failure('input-invalid', { problem: 'JSON' });
  if (!(Number(request.headers['content-length']) <= MAX_MESSAGE_SIZE)) throw refusal;
  const text = Buffer.concat(await Array.fromAsync(request)).toString();
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message quotes the text, which may hold a PIN.
    throw refusal;
  }
}
