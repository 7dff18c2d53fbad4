import { request } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startLoopbackHost } from '../../../electron/browser/server.ts';
import { listZip } from '../../../electron/engine/io/zip.ts';
import { scratchForFile } from '../../support/fixtures.ts';

const scratch = scratchForFile();
let host, origin, base, cookie, launch;

function ask(path, { method = 'GET', headers = {}, body = '' } = {}) {
  return new Promise((resolve, reject) => {
    const { hostname, port } = new URL(origin);
    request({ hostname, port, path, method, headers }, async (response) => {
      const text = Buffer.concat(await Array.fromAsync(response)).toString();
      resolve({ status: response.statusCode, headers: response.headers, text });
    })
      .on('error', reject)
      .end(body);
  });
}

const post = (path, body, headers = { cookie, origin }) =>
  ask(base + path, { method: 'POST', headers, body });

beforeAll(async () => {
  host = await startLoopbackHost({ home: scratch.path('home'), refusal: 'no' });
  origin = new URL(host.launchAddress).origin;
  expect((await ask('/launch?secret=guess')).status).toBe(403);
  launch = await ask(host.launchAddress.slice(origin.length));
  base = launch.headers.location;
  cookie = launch.headers['set-cookie'][0].split(';')[0];
});
afterAll(() => host.stop());

test('the launch secret buys one cookie, which scripts and other sites cannot use', async () => {
  expect(origin).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(launch.headers['set-cookie'][0]).toContain(`Path=${base}; HttpOnly; SameSite=Strict`);
  expect((await ask(host.launchAddress.slice(origin.length))).status).toBe(403);
});

test('a request with the cookie is answered, under a strict policy and with no CORS header', async () => {
  const { status, headers } = await post('request?name=versions', '{}');
  expect(status).toBe(200);
  expect(headers['content-security-policy']).toContain("default-src 'none'");
  expect(Object.keys(headers).filter((name) => name.startsWith('access-control'))).toEqual([]);
});

describe('a request is refused', () => {
  test.each([
    ['without the cookie', () => ({ origin })],
    ['with a wrong cookie', () => ({ origin, cookie: 'pechat=guess' })],
    ['with a foreign Host', () => ({ origin, cookie, host: 'example.test' })],
    ['with a foreign Origin', () => ({ origin: 'http://example.test', cookie })],
    ['with the Origin of another port', () => ({ origin: 'http://127.0.0.1:1', cookie })],
    ['with no Origin, when it could change something', () => ({ cookie })],
  ])('%s', async (_, headers) => {
    expect((await post('request?name=versions', '{}', headers())).status).toBe(403);
  });

  test('for a page, without the cookie', async () => {
    expect((await ask(base)).status).toBe(403);
  });
});

test('no page outside the window’s folder is served', async () => {
  for (const path of ['../../package.json', '..%2f..%2fpackage.json', '%2e%2e/%2e%2e/package.json']) {
    expect([403, 404]).toContain((await ask(base + path, { headers: { cookie } })).status);
  }
});

test('an upload comes back as a download, and its name cannot leave the private folder', async () => {
  const { value } = JSON.parse((await post(`upload?batch=1&path=${encodeURI('акт (1).txt')}`, 'text')).text);
  const download = await ask(`${base}download?handle=${value.handle}`, { headers: { cookie } });
  expect(download.text).toBe('text');
  expect(download.headers['content-disposition']).toContain("''%D0%B0%D0%BA%D1%82%20%281%29.txt");
  expect(JSON.parse((await post('upload?batch=2&path=../../x', 'text')).text).value.name).toBe('_');
});

test('a folder comes back as a ZIP file', async () => {
  const { value } = JSON.parse((await post('upload?batch=3&path=bag/data/a.txt', 'text')).text);
  const response = await fetch(`${origin}${base}download?handle=${value.handle}`, { headers: { cookie } });
  expect(response.headers.get('content-disposition')).toContain('bag.zip');
  const members = await listZip(Buffer.from(await response.bytes()));
  expect(members.map(({ name }) => name)).toEqual(['data/a.txt']);
});

test('a path is no handle, and a browser cannot choose a driver', async () => {
  const secret = scratch.write('secret.txt', 'secret');
  const download = await ask(`${base}download?handle=${secret}`, { headers: { cookie } });
  expect(JSON.parse(download.text).failure.code).toBe('handle-invalid');
  expect(JSON.parse((await post('request?name=pick-driver', '{}')).text).failure.code).toBe('input-invalid');
});
