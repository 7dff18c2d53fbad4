import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { checkUrl, isAllowedAddress } from '../../../electron/engine/io/network/address.ts';
import { exchange } from '../../../electron/engine/io/network/http.ts';
import { Services, type Route } from '../../support/services.ts';

describe('the address rule, as a pure function', () => {
  test.each([
    '169.254.0.1',
    '169.254.255.255',
    'fe80::1',
    'fe80::1%eth0',
    'febf::1',
    '::ffff:169.254.1.1',
    '64:ff9b::a9fe:101',
    '0.0.0.0',
    '::',
    '224.0.0.1',
    'a name',
  ])('refuses %s', (address) => expect(isAllowedAddress(address)).toBe(false));

  test.each(['127.0.0.1', '::1', '10.0.0.1', '169.253.255.255', '169.255.0.0', '192.0.2.1', '2001:db8::1'])(
    'allows %s',
    (address) => expect(isAllowedAddress(address)).toBe(true),
  );

  test.each([
    ['http://169.254.1.1/', 'network-forbidden'],
    ['http://0xA9FE0101/', 'network-forbidden'],
    ['http://2851995905/', 'network-forbidden'],
    ['http://[::ffff:a9fe:101]/', 'network-forbidden'],
    ['ldap://example.org/', 'network-url'],
    ['file:///list.crl', 'network-url'],
    ['example.org', 'network-url'],
  ])('refuses the address %s', (url, code) => {
    expect(() => checkUrl(url)).toThrow(expect.objectContaining({ code }));
  });

  test.each([
    'clerk:secret@example.org',
    'http://clerk:secret@example.org:99999',
    'ftp://clerk:secret@example.org',
  ])('does not repeat the password in %s', (url) => {
    expect(() => checkUrl(url)).toThrow(/example\.org/);
    expect(() => checkUrl(url)).not.toThrow(/secret/);
  });
});

describe('an exchange', () => {
  let services: Services;
  beforeAll(async () => {
    services = await Services.start();
  });
  afterAll(() => services.stop());

  const get = (url: string, limits = {}, signal?: AbortSignal) =>
    exchange(url, { maxSize: 1000, seconds: 60, ...limits }, { proxy: 'none', signal });
  const redirect =
    (location: string): Route =>
    (_, __, response) =>
      void response.writeHead(302, { location }).end();
  const silence: Route = () => undefined;

  test('follows a redirect', async () => {
    const target = services.add(() => Buffer.from('list'));
    expect(String(await get(services.add(redirect(target))))).toBe('list');
  });

  test('gives a password to the host that it was for, and not to one that it is redirected to', async () => {
    const seen: unknown[] = [];
    const other = await Services.start();
    const target = other.add((_, { headers }) => (seen.push(headers.authorization), Buffer.from('ok')));
    const first = services.add(
      (body, request, response) => (
        seen.push(request.headers.authorization),
        redirect(target)(body, request, response)
      ),
    );
    await get(first.replace('//', '//office:s%40cret@'));
    other.stop();
    expect(seen).toEqual([`Basic ${btoa('office:s@cret')}`, undefined]);
  });

  test.each<[string, Route, string, object?]>([
    ['endless redirects', redirect('/loop'), 'network-redirects'],
    ['a redirect away from HTTP', redirect('file:///list.crl'), 'network-url'],
    ['too much data', (_, __, response) => void response.write(Buffer.alloc(2000)), 'network-too-large'],
    ['silence', silence, 'network-timeout', { seconds: 0.2 }],
    [
      'an answer that never ends',
      (_, __, response) => void response.write('a'),
      'network-timeout',
      { seconds: 0.2 },
    ],
    ['a dropped connection', (_, request) => void request.socket.destroy(), 'network-failed'],
    ['a refused password', (_, __, response) => void response.writeHead(401).end(), 'network-unauthorised'],
  ])('names %s, without the password', async (_, route, code, limits) => {
    const error = await get(services.add(route, '/loop').replace('//', '//office:secret@'), limits).catch(
      (thrown) => thrown,
    );
    expect(error.code).toBe(code);
    expect(error.message).not.toContain('secret');
  });

  test('stops when cancelled', async () => {
    const controller = new AbortController();
    const url = services.add(() => void controller.abort());
    await expect(get(url, {}, controller.signal)).rejects.toMatchObject({ name: 'AbortError' });
  });
});
