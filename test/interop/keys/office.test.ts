// The office authority and strong authentication.
import { readFileSync } from 'node:fs';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { file } from '../../support/fixtures.ts';
import { GostToken } from '../../support/gost-token.ts';
import { keyBench, refusal } from '../../support/key-bench.ts';
import { openssl, tryOpenssl } from '../../support/programs.ts';
import { PIN as pin } from '../../support/softhsm.ts';

const { scratch, clock, call } = keyBench();
const EC = ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'];
const out = (name: string) => ({ out: file(scratch.path(name)), replace: true });

beforeAll(async () => {
  Object.assign(process.env, (await GostToken.create(scratch.folder)).env);
  const init = (name: string, algorithm: string, token?) =>
    call('ca.init', {
      subject: [{ label: 'CN', value: name }],
      algorithm,
      token,
      pin,
      days: 400,
      ...out(`${name}.crt`),
    });
  await Promise.all([init('RSA office', 'rsa2048'), init('GOST office', 'gost512', { label: 'Rutoken' })]);
});

afterEach(() => void (clock.offset = 0));

async function request(name: string, key = EC, more: string[] = []) {
  const path = scratch.path(`${name}.csr`);
  await openssl([
    'req',
    '-newkey',
    ...key,
    '-nodes',
    '-subj',
    `/CN=${name}`,
    '-keyout',
    scratch.path(`${name}.key`),
    '-out',
    path,
    ...more,
  ]);
  return file(path);
}

describe.each(['RSA office', 'GOST office'])('the %s', (authority) => {
  const check = (name: string) =>
    tryOpenssl(
      [
        'verify',
        '-x509_strict',
        '-purpose',
        'smimesign',
        '-crl_check',
        '-CRLfile',
        'list.crl',
        '-CAfile',
        `${authority}.crt`,
        name,
      ],
      { cwd: scratch.folder },
    );

  test('issues, revokes and publishes, and OpenSSL agrees at each step', async () => {
    const gost = ['gost2012_256', '-pkeyopt', 'paramset:A'];
    const { certificate } = await call('ca.issue', {
      authority,
      pin,
      request: await request('Leaver', gost),
      ...out('leaver.crt'),
    });
    await call('ca.issue', { authority, pin, request: await request('Stayer'), ...out('stayer.crt') });
    await call('ca.crl', { authority, pin, ...out('list.crl') });
    expect((await check('leaver.crt')).stdout).toContain('OK');

    await call('ca.revoke', { authority, which: certificate.serialNumber, reason: 'keyCompromise' });
    expect((await call('ca.show', { authority })).crl).toMatchObject({ number: 1, outdated: true });
    expect(await refusal(call('ca.revoke', { authority, which: 'Leaver' }))).toBe('ca-already-revoked');
    const { pem } = await call('ca.crl', { authority, pin, ...out('list.crl') });
    expect((await openssl(['crl', '-text', '-noout'], { input: pem })).stdout).toMatch(
      /CRL Number: \s+2\n[^]*Key Compromise/,
    );
    expect((await check('leaver.crt')).stderr).toContain('certificate revoked');
    expect((await check('stayer.crt')).stdout).toContain('OK');
  });
});

describe('an authority', () => {
  const authority = 'GOST office';

  test('gives lists that are made at once different numbers', async () => {
    const lists = await Promise.all([1, 2, 3].map(() => call('ca.crl', { authority, pin })));
    expect(new Set(lists.map(({ number }) => number)).size).toBe(3);
  });

  test('takes addresses from a request, but not a wish to be an authority, and does not outlast itself', async () => {
    const options = [
      '-addext',
      'basicConstraints=CA:true',
      '-addext',
      'subjectAltName=email:clerk@example.org,DNS:example.org',
    ];
    const { certificate, pem } = await call('ca.issue', {
      authority,
      pin,
      request: await request('Clerk', EC, options),
      days: 5000,
    });
    const { stdout } = await openssl(['x509', '-noout', '-ext', 'basicConstraints,subjectAltName'], {
      input: pem,
    });
    expect(stdout).toMatch(/CA:FALSE[^]*email:clerk@example.org\n$/);
    expect(certificate.notAfter).toBe((await call('ca.show', { authority })).certificate.notAfter);
  });

  test('refuses an altered request, a weak key, its own name and a file of another kind', async () => {
    const issue = (request) => refusal(call('ca.issue', { authority, pin, request }));
    const genuine = readFileSync((await request('Clerk', EC, ['-outform', 'DER'])).handle, 'latin1');
    expect(
      await issue(
        file(scratch.write('altered.csr', Buffer.from(genuine.replace('Clerk', 'Chief'), 'latin1'))),
      ),
    ).toBe('request-forged');
    expect(await issue(await request('Weak', ['rsa:1024']))).toBe('ca-weak-key');
    expect(await issue(await request(authority))).toBe('ca-own-name');
    expect(await issue(file(scratch.path('RSA office.crt')))).toBe('request-absent');
  });

  test('must be named when there are several, and is not offered for signing documents', async () => {
    expect(await refusal(call('ca.crl', { pin }))).toBe('ca-unclear');
    expect((await call('keys.identities', {})).identities).toEqual([]);
  });
});

describe('strong authentication', () => {
  const authority = 'GOST office';
  const root = scratch.path(`${authority}.crt`);
  const key = {
    kind: 'file',
    file: file(scratch.path('Visitor.key')),
    certificate: file(scratch.path('visitor.crt')),
  } as const;
  const check = (response, more = {}) =>
    call('auth.check', { response, trust: [file(root)], offline: true, ...more });
  const respond = async (salt?: string) =>
    (await call('auth.respond', { key, salt: salt ?? (await call('auth.challenge', {})).salt })).pem;

  beforeAll(async () => {
    await call('ca.issue', { authority, pin, request: await request('Visitor'), ...out('visitor.crt') });
  });

  test('OpenSSL finds the salt and 32 fresh characters in our response', async () => {
    const contentOf = async () =>
      (await openssl(['cms', '-verify', '-inform', 'PEM', '-CAfile', root], { input: await respond('соль') }))
        .stdout;
    const content = await contentOf();
    expect(content).toMatch(/^соль[\w-]{32}$/);
    expect(await contentOf()).not.toBe(content);
  });

  test('OpenSSL’s response is accepted as bare Base64, exactly once', async () => {
    const { salt } = await call('auth.challenge', {});
    const signing = [
      'cms',
      '-sign',
      '-nodetach',
      '-outform',
      'DER',
      '-signer',
      key.certificate.handle,
      '-inkey',
      key.file.handle,
    ];
    const response = (await openssl(signing, { input: salt + 'x'.repeat(32) })).bytes.toString('base64');
    const outcomes = await Promise.all(
      [1, 2, 3].map(() =>
        check(response, { salt }).then(
          ({ signer }) => signer.name,
          ({ code }) => code,
        ),
      ),
    );
    expect(outcomes.sort()).toEqual(['Visitor', 'auth-replayed', 'auth-replayed']);
  });

  test('a salt that was never given, another challenge’s salt and a late answer all fail', async () => {
    expect(await refusal(check(await respond('made up')))).toBe('auth-salt-wrong');
    const response = await respond();
    expect(await refusal(check(response, { salt: (await call('auth.challenge', {})).salt }))).toBe(
      'auth-salt-wrong',
    );
    clock.offset = 301_000;
    expect(await refusal(check(response))).toBe('auth-expired');
  });

  test('an untrusted signer or an altered response fails, and does not use up the challenge', async () => {
    const response = await respond();
    expect(await refusal(check(response, { trust: [] }))).toBe('auth-unproven');
    const altered = Buffer.from(response.replace(/-----.*-----/g, ''), 'base64');
    altered[altered.length - 1] ^= 1;
    expect(await refusal(check(altered.toString('base64')))).toBe('auth-unproven');
    expect(await refusal(check('Good morning'))).toBe('auth-not-response');
    expect(await refusal(check(response))).toBe('no error');
  });

  test('a revoked signer fails', async () => {
    await call('ca.revoke', { authority, which: 'Visitor' });
    await call('ca.crl', { authority, pin, ...out('list.crl') });
    await expect(check(await respond(), { crls: [file(scratch.path('list.crl'))] })).rejects.toThrow(
      /revoked/,
    );
  });
});

test('a certificate’s purposes include, by OID, those that Pechat does not know', async () => {
  const purposes = 'extendedKeyUsage=clientAuth,1.2.643.2.2.34.6';
  const { handle } = await request('Purposes', EC, ['-x509', '-addext', purposes]);
  const { certificates } = await call('certificates.read', { file: file(handle) });
  expect(certificates[0].purposes.slice(-2)).toEqual([
    { code: 'purpose-logging-in', params: {} },
    { code: 'purpose-other', params: { oid: '1.2.643.2.2.34.6' } },
  ]);
});
