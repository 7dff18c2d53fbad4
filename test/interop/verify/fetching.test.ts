// Getting revocation data from servers as they really are: slow, silent, compressing, behind a proxy.
import { once } from 'node:events';
import { globSync, utimesSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { exchange } from '../../../electron/engine/io/network/http.ts';
import { engineForTest, refusal, scratchForFile, servicesForFile } from '../../support/fixtures.ts';
import { Authority, daysFromNow, EXTENSIONS, opensslSign } from '../../support/pki.ts';
import { openssl, pechatIn } from '../../support/programs.ts';
import { trickle } from '../../support/services.ts';
import { summary, verifyOne } from '../../support/verdicts.ts';

const scratch = scratchForFile();
const services = await servicesForFile();
const REVOKED = ['indeterminate', 'certificate-revoked'];
let count = 0;

afterEach(() => void vi.unstubAllEnvs());

/** A signer whose certificate names the addresses that `publish` gives for the authority's list. */
async function signerWith(publish: (list: () => Promise<Buffer>) => string[]) {
  const root = await Authority.root(scratch.path(`root-${++count}`), 'Test Root');
  const list = async () => (await openssl(['crl', '-in', await root.crl(), '-outform', 'DER'])).bytes;
  const addresses = publish(list).map((url) => `URI:${url}`);
  root.pointers.push(`crlDistributionPoints = ${addresses.join(',')}`);
  const signer = await root.issue('Test Signer');
  const signature = await opensslSign(scratch.write(`${count}.txt`, 'text'), signer);
  const home = scratch.path(`home-${count}`);
  return {
    home,
    revoke: () => root.revoke(signer),
    verify: () => verifyOne(engineForTest(home), signature, { trust: [root.cert] }),
    command: () =>
      pechatIn(scratch.folder, { PECHAT_HOME: home })(['verify', signature, '--trust', root.cert]),
  };
}

describe('a list', () => {
  test('that flows steadily outlasts the idle time-out, and one that stops does not', async () => {
    const limits = { maxSize: 1000, seconds: 60, idleSeconds: 1 };
    const steady = services.add((_, __, response) => trickle(Buffer.alloc(100), 2000, response));
    expect(await exchange(steady, limits, { proxy: 'none' })).toHaveLength(100);
    const stopping = services.add((_, __, response) => void response.write('a'));
    await expect(exchange(stopping, limits, { proxy: 'none' })).rejects.toMatchObject({
      code: 'network-timeout',
      params: { seconds: 1 },
    });
  });

  test('that is slow shows its progress, and its mirror is left alone meanwhile', async () => {
    const mirror = services.add(() => Buffer.alloc(1), '/spare');
    const signer = await signerWith((list) => [
      services.add(async (_, __, response) => trickle(await list(), 3000, response)),
      mirror,
    ]);
    await signer.revoke();
    const { status, stdout, stderr } = await signer.command();
    expect([status, stdout, stderr]).toEqual([
      3,
      expect.stringContaining('revoked'),
      expect.stringMatching(/^Downloading: 1 of 1 kB from http/),
    ]);
    expect(services.requests).not.toContain('/spare');
  });

  test('is taken from a mirror while the first addresses are silent, and those are given up', async () => {
    const closed: Promise<unknown>[] = [];
    const silent = () => services.add((_, __, response) => void closed.push(once(response, 'close')));
    const signer = await signerWith((list) => [silent(), silent(), services.add(list)]);
    await signer.revoke();
    const outcome = signer.verify().then(async (report) => {
      await Promise.all(closed);
      return [summary(report), closed.length];
    });
    // One idle time-out is longer than this.
    expect(await Promise.race([outcome, setTimeout(25_000, 'waited', { ref: false })])).toEqual([REVOKED, 2]);
  });

  test.each([{ 'content-encoding': 'gzip' }, {}])(
    'may come in gzip, with the headers %o',
    async (headers) => {
      const signer = await signerWith((list) => [
        services.add(async (_, request, response) => {
          response.writeHead(request.headers['accept-encoding'] === 'gzip' ? 200 : 406, headers);
          return gzipSync(await list());
        }),
      ]);
      await signer.revoke();
      expect(summary(await signer.verify())).toEqual(REVOKED);
    },
  );

  test('that unpacks past the limit is refused', async () => {
    const bomb = services.add(() => gzipSync(Buffer.alloc(100_000)));
    await expect(exchange(bomb, { maxSize: 1000, seconds: 60 }, { proxy: 'none' })).rejects.toEqual(
      refusal('network-too-large'),
    );
  });

  test.each([
    ['etag', 'if-none-match', ['"1"', '"2"']],
    ['last-modified', 'if-modified-since', [daysFromNow(-1).toUTCString(), new Date().toUTCString()]],
  ])('is downloaded again only when its %s changes', async (header, condition, versions) => {
    const statuses: number[] = [];
    const signer = await signerWith((list) => [
      services.add(async (_, request, response) => {
        const status = request.headers[condition] === versions[0] ? 304 : 200;
        statuses.push(status);
        response.writeHead(status, { [header]: versions[0] });
        return status === 200 ? list() : Buffer.alloc(0);
      }),
    ]);
    function verifyNextDay() {
      for (const path of globSync(`${signer.home}/cache/*/*`))
        utimesSync(path, daysFromNow(-1), daysFromNow(-1));
      return signer.verify();
    }
    await signer.verify();
    expect((await verifyNextDay()).checks.revocation).toBe('passed');
    // The server's word renews the copy, so this asks nothing.
    await signer.verify();
    await signer.revoke();
    versions.shift();
    expect([summary(await verifyNextDay()), statuses]).toEqual([REVOKED, [200, 304, 200]]);
  });

  test('that is only in LDAP is named as such', async () => {
    const { findings } = await (
      await signerWith(() => ['ldap:///CN=Test?certificateRevocationList'])
    ).verify();
    expect(findings[0]).toMatchObject({ params: { reason: { code: 'status-ldap-only' } } });
  });
});

describe('a proxy', () => {
  /** Gives its `host:port`. It answers everything itself. */
  async function startProxy(status: number) {
    const proxy = createServer((_, response) => response.writeHead(status).end('from the proxy'));
    proxy.on('connect', (_, socket) => socket.end(`HTTP/1.1 ${status} No\r\n\r\n`));
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void proxy.close());
    return `127.0.0.1:${proxy.address().port}`;
  }
  const limits = { maxSize: 1000, seconds: 60 };

  test('may be named in the environment without a scheme', async () => {
    vi.stubEnv('http_proxy', await startProxy(200));
    for (const name of ['no_proxy', 'NO_PROXY']) vi.stubEnv(name, undefined);
    expect(
      String(
        await exchange(
          services.add(() => Buffer.from('direct')),
          limits,
          {},
        ),
      ),
    ).toBe('from the proxy');
  });

  test.each(['http', 'https'])('that wants a password for %s is named as the cause', async (scheme) => {
    const route = { proxy: `http://${await startProxy(407)}` };
    await expect(exchange(services.url.replace('http', scheme), limits, route)).rejects.toEqual(
      refusal('network-proxy-unauthorised'),
    );
  });
});

test.each(['', 'critical,'])(
  'a responder marked %s ocsp-nocheck with the value 00 05 is believed',
  async (critical) => {
    const root = await Authority.root(scratch.path(`root-${++count}`), 'Test Root');
    const responder = await root.issue('Test Responder', {
      extensions: [
        ...EXTENSIONS.responder.slice(0, 2),
        `1.3.6.1.5.5.7.48.1.5 = ${critical}DER:00:05`,
        `crlDistributionPoints = URI:${services.url}/absent.crl`,
      ],
    });
    services.publishOcsp(root, responder);
    const signature = await opensslSign(
      scratch.write(`${count}.txt`, 'text'),
      await root.issue('Test Signer'),
    );
    const criteria = { trust: [root.cert], revocation: 'require' } as const;
    expect(summary(await verifyOne(engineForTest(scratch.path('home')), signature, criteria))).toEqual([
      'valid',
    ]);
  },
);
