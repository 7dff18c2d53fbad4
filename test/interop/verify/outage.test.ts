// A time-stamp service that fails is asked once for a whole batch.
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { archiveForTest } from '../../support/archive.ts';
import { file, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, EXTENSIONS } from '../../support/pki.ts';
import { timestampRoute, type Route } from '../../support/services.ts';

const scratch = scratchForFile();
const services = await servicesForFile();
const root = await Authority.root(scratch.path('ca'), 'Test Root');
services.publishCrl(root);
const signer = await root.issue('Test Signer');
const trust = [file(root.cert)];
const key = { kind: 'file', file: file(signer.key), certificate: file(signer.cert) } as const;

/** Runs out when a silent service says so, in place of after thirty seconds. */
let deadline: AbortController;
beforeEach(
  () =>
    void vi.spyOn(AbortSignal, 'timeout').mockImplementation(() => (deadline = new AbortController()).signal),
);
afterEach(() => void vi.restoreAllMocks());

function deskWith(route: Route) {
  const { call, scratch } = archiveForTest();
  const tsa = services.add(route);
  const files = ['a', 'b', 'c'].map((name) => file(scratch.write(`${name}.txt`, name)));
  return {
    call,
    tsa,
    sign: async (options) => (await call('sign.run', { key, files, trust, ...options })).files,
    timesAsked: () => services.requests.filter((path) => tsa.endsWith(path)).length,
  };
}

describe.each<[string, Route, string]>([
  ['is silent', () => void deadline.abort(), 'network-timeout'],
  ['refuses the password', (_, __, response) => void response.writeHead(401).end(), 'network-unauthorised'],
])('a service that %s', (_, route, code) => {
  test('stops a batch of signatures', async () => {
    const { sign, tsa, timesAsked } = deskWith(route);
    expect(await sign({ level: 'T', tsa })).toMatchObject(
      ['failed', 'skipped', 'skipped'].map((status) => ({ status, error: { code } })),
    );
    expect(timesAsked()).toBe(1);
  });

  test('stops the archive’s renewals', async () => {
    const { call, sign, tsa, timesAsked } = deskWith(route);
    const ids = (await sign({ archive: true })).map(({ documentId }) => documentId);
    const { failures } = await call('archive.renew', { ids, tsa, trust });
    expect([failures.map(({ error }) => error.code), timesAsked()]).toEqual([[code, code, code], 1]);
  });
});

test('one dropped connection costs only its own file', async () => {
  const stamp = timestampRoute(await root.issue('Test Time-stamps', { extensions: EXTENSIONS.timestamps }));
  let asked = 0;
  const { sign, tsa } = deskWith((body, { socket }) => (++asked === 1 ? void socket.destroy() : stamp(body)));
  expect((await sign({ level: 'T', tsa })).map(({ status }) => status)).toEqual([
    'failed',
    'signed',
    'signed',
  ]);
});
