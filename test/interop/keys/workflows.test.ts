// Rutoken's guide from end to end, wherever a key can be kept, with OpenSSL as the server.
import { delimiter } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { encryptStream } from '../../../electron/engine/cms/enveloped/encrypt.ts';
import { collect, readSmallFile } from '../../../electron/engine/io/source.ts';
import { readCertificates } from '../../../electron/engine/pki/certificate.ts';
import { withTokenCipher } from '../../../electron/engine/services/tokens/cipher.ts';
import { file } from '../../support/fixtures.ts';
import { GostToken } from '../../support/gost-token.ts';
import { DOCUMENT, keyBench, refusal } from '../../support/key-bench.ts';
import { createOpensslCa } from '../../support/openssl-ca.ts';
import { openssl } from '../../support/programs.ts';
import { PIN as pin, SoftHsm } from '../../support/softhsm.ts';

const { scratch, context, call, sign, decrypt, document } = keyBench();
const PLACES = {
  SoftHSM: { label: 'Office' },
  'the GOST token': { label: 'Rutoken' },
  'the software store': undefined,
};
let softHsm: SoftHsm, rutoken: GostToken, ca: Awaited<ReturnType<typeof createOpensslCa>>;

beforeAll(async () => {
  [softHsm, rutoken, ca] = await Promise.all([
    SoftHsm.create(scratch.folder),
    GostToken.create(scratch.folder),
    createOpensslCa(scratch.folder),
  ]);
  Object.assign(process.env, softHsm.env, rutoken.env, {
    PECHAT_DRIVERS: [softHsm.module, rutoken.module].join(delimiter),
  });
});

async function certify(key, token, name = 'Тестовый подписант') {
  const request = scratch.path('user.csr');
  await call('certificates.request', {
    key,
    pin,
    subject: [{ label: 'CN', value: name }],
    out: file(request),
    replace: true,
  });
  const certificate = await ca.issue(request);
  await call('certificates.import', { file: file(certificate), token, pin });
  return certificate;
}

async function enrol(token, algorithm: string) {
  const { key } = await call('keys.generate', { algorithm, label: algorithm, token, pin });
  return { key, certificate: await certify(key, token) };
}

async function verified(signature: string) {
  return (
    await openssl([
      'cms',
      '-verify',
      '-binary',
      '-inform',
      'DER',
      '-in',
      signature,
      '-CAfile',
      ca.certificate,
    ])
  ).bytes;
}

async function encrypted(certificate: string, options: string) {
  const [tool, ...more] = options.split(' ');
  const out = scratch.path('message.enc');
  const recipient = tool === 'cms' ? ['-recip', certificate, ...more] : [...more, certificate];
  await openssl([tool, '-encrypt', '-binary', '-outform', 'DER', '-in', document, '-out', out, ...recipient]);
  return out;
}

const OAEP = 'cms -aes256 -keyopt rsa_padding_mode:oaep -keyopt rsa_oaep_md:sha256';
const GOST_2012 = ['smime -gost89', 'cms -kuznyechik-ctr-acpkm-omac', 'cms -magma-ctr-acpkm'];

test.each([
  ['rsa2048', 'SoftHSM', ['smime -aes256', OAEP]],
  ['p256', 'SoftHSM', ['cms -aes256']],
  ['p521', 'SoftHSM', ['cms -aes128']],
  ['gost2001-xa', 'the GOST token', ['smime -gost89']],
  ['gost256', 'the GOST token', GOST_2012],
  ['gost256-tca', 'the GOST token', ['smime -gost89']],
  ['gost512', 'the GOST token', GOST_2012],
  ['p256', 'the software store', ['cms -aes256']],
  ['gost256-b', 'the software store', ['smime -gost89']],
])(
  'a %s key in %s is generated, certified by OpenSSL, signs, decrypts and is deleted',
  async (algorithm, place, ciphers) => {
    const token = PLACES[place];
    const { key, certificate } = await enrol(token, algorithm);

    const { identities } = await call('keys.identities', {});
    expect(identities.map((one) => [one.certificate.name, one.token?.label])).toEqual([
      ['Тестовый подписант', token?.label],
    ]);
    const use = { key: identities[0].key, pin };
    expect(await verified(await sign(use))).toEqual(DOCUMENT);
    for (const cipher of ciphers)
      expect(await decrypt(use, await encrypted(certificate, cipher)), cipher).toEqual(DOCUMENT);

    await call('keys.delete', { key, pin });
    expect((await call('keys.list', { token, pin })).keys).toEqual([]);
    expect((await call('certificates.list', { token })).certificates).toEqual([]);
  },
);

test('a token’s only key is not deleted for the fingerprint of a certificate that it does not have', async () => {
  const token = PLACES['the GOST token'];
  const { key } = await call('keys.generate', { algorithm: 'gost256', label: 'only', token, pin });
  await expect(
    call('keys.delete', { key: { kind: 'token', token, fingerprint: '0'.repeat(64) }, pin }),
  ).rejects.toMatchObject({ code: 'certificate-not-found' });
  await call('keys.delete', { key, pin });
});

describe('on the GOST token', () => {
  const token = PLACES['the GOST token'];

  test('a key is generated on the parameter set that was asked for', async () => {
    const { key } = await call('keys.generate', {
      algorithm: 'gost2001',
      parameterSet: 'XB',
      label: 'XB',
      token,
      pin,
    });
    const { pem } = await call('certificates.request', {
      key,
      pin,
      subject: [{ label: 'CN', value: 'Test' }],
    });
    expect((await openssl(['req', '-text', '-noout'], { input: pem })).stdout).toContain(
      'id-GostR3410-2001-CryptoPro-XchB-ParamSet',
    );
  });

  test.each(['gost2001', 'gost256', 'gost512'])(
    '%s hashes on the host and signs once, unless the device is asked to hash',
    async (algorithm) => {
      const { key } = await enrol(token, algorithm);
      const digestsAndSignatures = () =>
        rutoken.takeCalls().filter((name) => /^C_(DigestFinal|Sign)$/.test(name));
      digestsAndSignatures();
      await sign({ key, pin });
      expect(digestsAndSignatures()).toEqual(['C_Sign']);

      expect(await verified(await sign({ key, pin, hashOnToken: true }))).toEqual(DOCUMENT);
      expect(digestsAndSignatures()).toEqual(['C_DigestFinal', 'C_DigestFinal', 'C_Sign']);
    },
  );

  test('GOST 2001 decrypts on a module that knows its KDF only by the vendor’s number', async () => {
    const { key, certificate } = await enrol(token, 'gost2001-xa');
    const message = await encrypted(certificate, 'smime -gost89');
    const derivations = async () => {
      rutoken.takeCalls();
      expect(await decrypt({ key, pin }, message)).toEqual(DOCUMENT);
      return rutoken.takeCalls().filter((name) => name === 'C_DeriveKey').length;
    };
    expect(await derivations()).toBe(1);
    rutoken.set({ 'vendor-kdf': '' });
    expect(await derivations()).toBe(2);
  });

  test('the device encrypts with GOST 28147-89, and OpenSSL decrypts', async () => {
    const [key, certificate] = [scratch.path('server.key'), scratch.path('server.crt')];
    await openssl([
      'req',
      '-x509',
      '-newkey',
      'gost2012_256',
      '-pkeyopt',
      'paramset:A',
      '-nodes',
      '-subj',
      '/CN=Server',
      '-keyout',
      key,
      '-out',
      certificate,
    ]);
    const audience = [{ certificate: readCertificates(readSmallFile(certificate))[0] }];
    const message = await withTokenCipher({ token, pin }, context, async (options) =>
      collect(await encryptStream([DOCUMENT.subarray(0, 1501), DOCUMENT.subarray(1501)], audience, options)),
    );
    expect(rutoken.takeCalls()).toContain('C_EncryptUpdate');
    const opened = await openssl(
      ['smime', '-decrypt', '-binary', '-inform', 'DER', '-recip', certificate, '-inkey', key],
      { input: message },
    );
    expect(opened.bytes).toEqual(DOCUMENT);
  });
});

describe('with pkcs11-tool on SoftHSM', () => {
  const token = PLACES.SoftHSM;

  test('it sees our key pair, never extractable, and the certificate under the same id', async () => {
    const { id, key } = await call('keys.generate', {
      algorithm: 'rsa2048',
      label: 'Ключ подписи',
      token,
      pin,
    });
    await certify(key, token);
    const objects = (await softHsm.tool(['--list-objects'])).stdout
      .split(/^(?=\S)/m)
      .filter((text) => text.includes(id));
    expect(objects.map((text) => /^\w+/.exec(text)![0]).sort()).toEqual(['Certificate', 'Private', 'Public']);
    expect(objects.every((text) => text.includes('Ключ подписи'))).toBe(true);
    expect(objects.find((text) => text.startsWith('Private'))).toContain('never extractable');
    expect(await verified(await sign({ key, pin }, { scheme: { pss: true } }))).toEqual(DOCUMENT);
  });

  test.each([
    ['rsa:2048', ['--id', 'a1']],
    ['EC:prime256v1', ['--id', 'a2']],
    ['EC:secp384r1', []],
  ])(
    'we sign with its %s key, and match by value a certificate that it wrote under another id',
    async (type, id) => {
      await softHsm.tool(['--keypairgen', '--key-type', type, '--label', type, ...id]);
      const request = scratch.path('tool.csr');
      await call('certificates.request', {
        key: softHsm.key(type),
        pin,
        subject: [{ label: 'CN', value: type }],
        out: file(request),
        replace: true,
      });
      await softHsm.tool([
        '--write-object',
        await ca.issue(request, ['-notext']),
        '--type',
        'cert',
        '--id',
        'ff',
        '--label',
        'other',
      ]);

      const found = await call('keys.find', { which: type });
      expect(found.certificate?.name).toBe(type);
      expect(await verified(await sign({ key: found.key, pin }))).toEqual(DOCUMENT);
    },
  );

  test('an Ed25519 key makes a request that OpenSSL accepts', async () => {
    const { key } = await call('keys.generate', { algorithm: 'ed25519', label: 'Edwards', token, pin });
    const { pem } = await call('certificates.request', {
      key,
      pin,
      subject: [{ label: 'CN', value: 'Test' }],
    });
    expect((await openssl(['req', '-verify', '-noout'], { input: pem })).stderr).toContain('verify OK');
  });

  test('a key whose public object is missing is matched to its certificate by id', async () => {
    const { id, key } = await call('keys.generate', { algorithm: 'p256', label: 'bare', token, pin });
    await certify(key, token, 'Bare');
    await softHsm.tool(['--delete-object', '--type', 'pubkey', '--id', id]);
    expect(
      await verified(await sign({ key: (await call('keys.find', { which: 'Bare' })).key, pin })),
    ).toEqual(DOCUMENT);
  });

  test('a key that it made to want a PIN at each use asks for one', async () => {
    await softHsm.tool([
      '--keypairgen',
      '--key-type',
      'rsa:2048',
      '--label',
      'each',
      '--id',
      'a3',
      '--always-auth',
    ]);
    const input = { key: softHsm.key('each'), pin, subject: [{ label: 'CN', value: 'Test' }] };
    expect(await refusal(call('certificates.request', input))).toBe('signature-pin-needed');
    expect((await call('certificates.request', { ...input, signaturePin: pin })).pem).toContain(
      'CERTIFICATE REQUEST',
    );
  });

  test('it logs in with the PIN that we changed, and with the one that we unblocked', async () => {
    await call('tokens.changePin', { token, pin, newPin: 'новый-код' });
    await softHsm.tool(['--list-objects'], 'новый-код');
    await expect(softHsm.tool(['--list-objects'])).rejects.toThrow('CKR_PIN_INCORRECT');
    await call('tokens.unblock', { token, adminPin: '87654321', newPin: pin });
    expect((await softHsm.tool(['--list-objects'])).status).toBe(0);
  });

  test('GOST is refused by name', async () => {
    expect(await refusal(call('keys.generate', { algorithm: 'gost256', label: 'x', token, pin }))).toBe(
      'token-lacks-algorithm',
    );
  });
});

describe.each(Object.entries(PLACES))('certificates in %s', (_, token) => {
  let stranger: string;
  beforeAll(async () => {
    const request = scratch.path('stranger.csr');
    await openssl([
      'req',
      '-newkey',
      'ed25519',
      '-nodes',
      '-subj',
      '/CN=Stranger',
      '-keyout',
      scratch.path('stranger.key'),
      '-out',
      request,
    ]);
    stranger = await ca.issue(request);
  });

  const categories = async () =>
    (await call('certificates.list', { token })).certificates
      .filter((kept) => kept.token?.label === token?.label && kept.category !== 'user')
      .map(({ certificate, category }) => `${certificate.name}: ${category}`)
      .sort();

  test('a user’s certificate with no key there is refused, and nothing of its file is kept', async () => {
    const bundle = scratch.write(
      'bundle.pem',
      Buffer.concat([ca.certificate, stranger].map((path) => readSmallFile(path))),
    );
    expect(await refusal(call('certificates.import', { file: file(bundle), token, pin }))).toMatch(
      /^certificate-keyless/,
    );
    expect(await categories()).toEqual([]);
  });

  test('authorities and others are listed without a PIN, kept once, exported unchanged and deleted', async () => {
    await call('certificates.import', {
      file: file(scratch.path('bundle.pem')),
      category: 'other',
      token,
      pin,
    });
    await call('certificates.import', { file: file(ca.certificate), token, pin });
    expect(await categories()).toEqual(['Stranger: other', 'Test CA: authority']);
    expect((await call('trust.list', {})).certificates).toEqual([]);

    const { certificate } = await call('certificates.find', { which: 'stranger', token });
    const out = scratch.path('exported.der');
    await call('certificates.export', {
      certificate: certificate.der,
      encoding: 'der',
      out: file(out),
      replace: true,
    });
    expect(readSmallFile(out)).toEqual((await openssl(['x509', '-in', stranger, '-outform', 'DER'])).bytes);

    await call('certificates.delete', { fingerprint: certificate.fingerprint, token, pin });
    expect(await categories()).toEqual(['Test CA: authority']);
  });
});
