import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { encodeAlgorithm } from '../../../electron/engine/asn1/algorithm-identifier.ts';
import * as der from '../../../electron/engine/asn1/der.ts';
import { isKeyFile, needsPassword, readKeyFile } from '../../../electron/engine/keys/files/key-file.ts';
import { writePkcs12 } from '../../../electron/engine/keys/files/pkcs12-writer.ts';
import { refusal, scratchForFile } from '../../support/fixtures.ts';
import { openssl } from '../../support/programs.ts';
import { makeIdentity, words, type Identity } from './identities.ts';

const scratch = scratchForFile();
const PASSWORD = 'Пароль 1';
const PASS = `pass:${PASSWORD}`;
const LEGACY = words`-provider legacy -provider default`;

const rsa = await makeIdentity(scratch, 'rsa:1024');
const ec = await makeIdentity(scratch, 'EC group:P-256');
const gost = await makeIdentity(scratch, 'gost2012_512 paramset:C');

async function exportPkcs12(identity: Identity, options: string[], pass = PASS) {
  const files = words`-inkey ${identity.keyPath} -in ${identity.certificatePath} -certfile ${ec.certificatePath}`;
  return (await openssl(words`pkcs12 -export ${files} -name Подпись -passout ${pass} ${options}`)).bytes;
}

function expectProtected(file: Buffer, identity: Identity) {
  expect(needsPassword(file)).toBe(true);
  expect(() => readKeyFile(file)).toThrow(refusal('key-password-needed'));
  expect(() => readKeyFile(file, 'Пароль 2')).toThrow(refusal('key-password-wrong'));
  const read = readKeyFile(file, PASSWORD);
  expect(read.keys.map(({ key }) => key.publicKey.value)).toEqual([identity.key.publicKey.value]);
  return read;
}

describe('a key that OpenSSL wrote opens', () => {
  const pkcs5 = ['PBE-MD5-DES', 'PBE-SHA1-DES', 'PBE-MD5-RC2-64', 'PBE-SHA1-RC2-64'];
  const pkcs12 = [
    'PBE-SHA1-3DES',
    'PBE-SHA1-2DES',
    'PBE-SHA1-RC2-40',
    'PBE-SHA1-RC2-128',
    'PBE-SHA1-RC4-40',
    'PBE-SHA1-RC4-128',
  ];
  it.each([
    '-v2 aes-256-cbc',
    '-v2 aes-128-cbc -v2prf hmacWithSHA1 -outform DER',
    '-v2 des3 -v2prf hmacWithSHA512',
    '-v2 camellia-192-cbc',
    '-v2 rc2-40-cbc',
    '-v2 gost89',
    '-scrypt -scrypt_N 1024',
    ...[...pkcs5, ...pkcs12].map((scheme) => `-v1 ${scheme}`),
  ])('as PKCS #8 with %s', async (options) => {
    const { bytes } = await openssl(
      words`pkcs8 -topk8 -in ${ec.keyPath} -passout ${PASS} ${options.includes('gost') ? [] : LEGACY} ${options.split(' ')}`,
    );
    expectProtected(bytes, ec);
  });

  it.each([rsa, ec])(
    'in the traditional form, plain and encrypted: $key.publicKey.title',
    async (identity) => {
      const convert = async (options: string[]) =>
        (await openssl(words`pkey -in ${identity.keyPath} ${options}`)).bytes;
      for (const options of [['-traditional'], ['-outform', 'DER']]) {
        expect(readKeyFile(await convert(options)).keys[0]!.key.publicKey.spki).toEqual(
          identity.certificate.spki,
        );
      }
      for (const cipher of ['-aes256', '-des3'])
        expectProtected(await convert(words`-traditional ${cipher} -passout ${PASS}`), identity);
    },
  );

  it.each([
    ['as it is by default', rsa, ''],
    ['as old Windows wrote it', rsa, '-legacy'],
    ['without a MAC', rsa, '-nomac -certpbe aes-128-cbc'],
    ['with only a MAC', rsa, '-keypbe NONE -certpbe NONE -macalg sha512 -nomaciter'],
    ['with a GOST key', gost, ''],
    ['by R 50.1.112', gost, '-keypbe gost89 -certpbe gost89 -macalg md_gost12_512'],
    ['with a GOST R 34.11-94 MAC', gost, '-keypbe gost89 -certpbe gost89 -macalg md_gost94'],
    [
      'with Kuznyechik and Magma',
      gost,
      '-keypbe kuznyechik-ctr-acpkm -certpbe magma-ctr-acpkm -macalg md_gost12_256',
    ],
  ])('as PKCS #12 %s', async (_, identity, options) => {
    const read = expectProtected(await exportPkcs12(identity, options.split(' ').filter(Boolean)), identity);
    expect(read.certificates).toEqual([identity.certificate.der, ec.certificate.der]);
    expect(read.keys[0]!.name).toBe('Подпись');
  });

  it.each(['kuznyechik-ctr-acpkm', 'magma-ctr-acpkm'])(
    'as PKCS #12 with a chain that outlasts a section of %s',
    async (cipher) => {
      const chain = scratch.write('chain.pem', readFileSync(rsa.certificatePath, 'utf8').repeat(12));
      const options = words`-certfile ${chain} -certpbe ${cipher} -macalg md_gost12_512`;
      const { certificates } = readKeyFile(await exportPkcs12(gost, options), PASSWORD);
      expect(certificates).toEqual([gost.certificate.der, ...Array(12).fill(rsa.certificate.der)]);
    },
  );

  it('as PKCS #12 with an empty password, without asking for one', async () => {
    for (const options of [[], ['-legacy']]) {
      const file = await exportPkcs12(rsa, options, 'pass:');
      expect(needsPassword(file)).toBe(false);
      expect(readKeyFile(file).keys[0]!.key.publicKey.spki).toEqual(rsa.certificate.spki);
    }
  });

  it('however it was saved', async () => {
    const pem = (await openssl(words`pkey -in ${rsa.keyPath} -traditional -aes128 -passout ${PASS}`)).stdout;
    const pfx = await exportPkcs12(rsa, []);
    const forms = [
      Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`),
      Buffer.from(`\ufeff${pem}`, 'utf16le'),
      Buffer.from(`Here is the key:\n${pem.replaceAll('\n', ' ')}\nRegards`),
      Buffer.from(pfx.toString('base64')),
      Buffer.concat([pfx, Buffer.from('\r\n')]),
    ];
    for (const form of forms) expectProtected(form, rsa);
    const bundle = readFileSync(rsa.certificatePath, 'utf8') + pem;
    expect(readKeyFile(Buffer.from(bundle), PASSWORD).certificates).toEqual([rsa.certificate.der]);
  });
});

describe('OpenSSL opens what Pechat wrote', () => {
  const publicHalf = async (pem: string | Buffer) =>
    (await openssl(words`pkey -passin ${PASS} -pubout -outform DER`, { input: pem })).bytes;

  it.each([rsa, ec, gost])('as PKCS #12: $key.publicKey.title', async ({ key, certificate }) => {
    const input = writePkcs12({ key, certificates: [certificate.der], name: 'Test key' }, PASSWORD, {
      iterations: 1000,
    });
    const { stdout } = await openssl(words`pkcs12 -noenc -passin ${PASS}`, { input });
    expect(await publicHalf(stdout)).toEqual(certificate.spki);
    expect(stdout).toContain('friendlyName: Test key');
    expect(stdout.replaceAll('\n', '')).toContain(certificate.der.toString('base64'));
  });
});

// Debian's OpenSSL cannot read these. The examples of RFC 9548 judge the reader: see test/corpus.
it.each(['kuznyechik-ctr-acpkm-omac', 'magma-ctr-acpkm-omac'])(
  'reads back a PKCS #12 file by RFC 9548 with %s',
  (cipher) => {
    expectProtected(
      writePkcs12({ key: gost.key, certificates: [gost.certificate.der] }, PASSWORD, {
        cipher,
        iterations: 100,
      }),
      gost,
    );
  },
);

describe('a key that CryptoPro CSP exported', () => {
  // The key bags of published test files, whose password is empty.
  const bags = {
    gost2001:
      'MIGvMCQGCiqGSIb3DQEMAVAwFgQQP1iL6CvSFmbGkNXVfY/niQICB9AEgYayEwuTnhY/gieQunKB/rMWblcGkezPH/wUFjxf' +
      'WmEg+jd0/3vVFwn1WzVF9yqFozkLeHpgHRp/I/axw6xQIr/Zh3RnOHVUUyIpH8KQLee7KHN/WHw2Az9/tZ5KJymlOhU56T7h' +
      '2hcgzS3OimcHe/QxcXPXVFjPo3qA3MSTsZC+XGhNVr5nzA==',
    gost256:
      'MIG0MCQGCiqGSIb3DQEMAVAwFgQQFSTL4JwKpr9FOV/+/4gnJAICB9AEgYvN9atf6pZE14hZRb2Oi5aaUM6nxXKFli3wVVjK' +
      'qwnCUZ8DK7M4wQF2NXgjotHpLh4tFslylyB50X3DNI5o/xWm8dqZp1VZcHiK8r0b1RDUnAkyM+sc8xJdIyNnZn5PWU6tWpXA' +
      'soPLIW5rSeRwkHmZQjwa6tnKdxvgNVBHO7tlKcJU1uGIEqZXihUq',
    gost512:
      'MIHYMCQGCiqGSIb3DQEMAVAwFgQQmhBacnheYqD48q00lpbW9wICB9AEga9DwceFmFzTHANkQJ2GCx003azs/OJWENrXiV52' +
      'F4BBeuSrkrCEEqnyht4kTSIUTpz4bSHi9j4ROEfx9COKWKasIq6/k3wnSOk0JsTK53zjmbJUZvToGJaHPBbXub8aGH1+NrjW' +
      '44fousdx2vLB7JNGhpeQUk5+OX9Uwpa3xRF/445aGOxLjkNgwRlf2w7haRN6cc+/MLjbHCzbV6EvLNTRSfw6OGWyxv78Xw/t' +
      'e7Ry',
  };

  it.each(Object.entries(bags))('opens, with its MAC checked: %s', (family, bag) => {
    expect(readKeyFile(Buffer.from(bag, 'base64')).keys[0]!.key.publicKey.family).toBe(family);
  });

  it('has the public key that its certificate has', () => {
    const { value } = readKeyFile(Buffer.from(bags.gost256, 'base64')).keys[0]!.key.publicKey;
    expect(value.toString('hex', 0, 32)).toBe(
      'c2854d52764cd1fa59375d139ba28e5da7b61d304db80a96537da9671ffa552c',
    );
  });

  it('is refused by name, not for its password, when its inside is of an unknown form', () => {
    const bag = Buffer.from(bags.gost512, 'base64');
    bag[110]! ^= 1;
    expect(() => readKeyFile(bag)).toThrow(refusal('key-file-cryptopro'));
  });
});

describe('a file is refused with its cause', () => {
  const encrypted = (algorithm: Buffer) => der.sequence(algorithm, der.octets(Buffer.alloc(32)));
  const pbes2 = (oid: string, ...numbers: number[]) => {
    const derivation = encodeAlgorithm(
      oid,
      der.sequence(der.octets(Buffer.alloc(8)), ...numbers.map((number) => der.integer(number))),
    );
    const cipher = encodeAlgorithm('2.16.840.1.101.3.4.1.2', der.octets(Buffer.alloc(16)));
    return encrypted(encodeAlgorithm('1.2.840.113549.1.5.13', der.sequence(derivation, cipher)));
  };

  const stretching = (saltSize: number, iterations: number, ...more: Buffer[]) =>
    der.sequence(der.octets(Buffer.alloc(saltSize)), der.integer(iterations), ...more);
  const withStreebog = der.sequence(
    encodeAlgorithm('1.2.840.113549.1.5.12', stretching(8, 1_250_001, encodeAlgorithm('1.2.643.7.1.1.4.2'))),
    encodeAlgorithm('2.16.840.1.101.3.4.1.2', der.octets(Buffer.alloc(16))),
  );

  it.each([
    ['key-file-unknown', rsa.certificate.der],
    ['key-file-unknown', readFileSync(rsa.certificatePath)],
    ['key-file-unknown', Buffer.from('not a key')],
    ['key-file-unknown', Buffer.alloc(0)],
    ['asn1-truncated', rsa.key.pkcs8.subarray(0, 300)],
    ['key-protection-unknown', encrypted(encodeAlgorithm('1.2.3.4', der.sequence()))],
    ['password-too-costly', pbes2('1.2.840.113549.1.5.12', 2 ** 31)],
    ['password-too-costly', encrypted(encodeAlgorithm('1.2.840.113549.1.5.13', withStreebog))],
    ['password-too-costly', encrypted(encodeAlgorithm('1.2.840.113549.1.5.3', stretching(8, 3_333_334)))],
    ['key-file-cryptopro', encrypted(encodeAlgorithm('1.2.840.113549.1.12.1.80', stretching(1e6, 1e6)))],
    ['password-needs-memory', pbes2('1.3.6.1.4.1.11591.4.11', 2 ** 20, 8, 1)],
  ])('%s', (code, file) => expect(() => readKeyFile(file, PASSWORD)).toThrow(refusal(code)));

  it('and a certificate is not taken for a key', () => {
    expect([rsa.certificate.der, rsa.key.pkcs8].map(isKeyFile)).toEqual([false, true]);
  });
});
