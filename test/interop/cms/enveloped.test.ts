import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import * as der from '../../../electron/engine/asn1/der.ts';
import { sizedSource } from '../../../electron/engine/cms/content-info.ts';
import { decryptEnvelope, isRecipient } from '../../../electron/engine/cms/enveloped/decrypt.ts';
import {
  encryptContent,
  encryptStream,
  type Audience,
} from '../../../electron/engine/cms/enveloped/encrypt.ts';
import { readEnvelope } from '../../../electron/engine/cms/enveloped/envelope.ts';
import { recipientWithOptions } from '../../../electron/engine/cms/enveloped/key-options.ts';
import type { Credentials } from '../../../electron/engine/cms/enveloped/parties.ts';
import { cipherNamed, CIPHERS, encryptWhole, readCipher } from '../../../electron/engine/crypto/ciphers.ts';
import { keyWrapNamed, unwrapKey } from '../../../electron/engine/crypto/key-wraps.ts';
import { bufferSource, chunks, collect } from '../../../electron/engine/io/source.ts';
import { refusal, scratchForFile } from '../../support/fixtures.ts';
import { openssl } from '../../support/programs.ts';
import { makeIdentity, words, type Identity } from '../crypto/identities.ts';

const scratch = scratchForFile();
/** Longer than a section of either CTR-ACPKM cipher. */
const LONG = randomBytes(270_001);
/** OpenSSL's GOST engine encrypts any size, but changes keys too early to decrypt more, even of its own. */
const OPENSSL_ACPKM_LIMIT = 1000;
const SHORT = Buffer.from('Короткое письмо получателю');

const [rsa, otherRsa, p256, otherP256, p521, gost2001, gost256, otherGost256, gost512] = [
  await makeIdentity(scratch, 'rsa:2048'),
  await makeIdentity(scratch, 'rsa:2048'),
  await makeIdentity(scratch, 'EC group:P-256'),
  await makeIdentity(scratch, 'EC group:P-256'),
  await makeIdentity(scratch, 'EC group:P-521'),
  await makeIdentity(scratch, 'gost2001 paramset:XA'),
  await makeIdentity(scratch, 'gost2012_256 paramset:TCA'),
  await makeIdentity(scratch, 'gost2012_256 paramset:TCA'),
  await makeIdentity(scratch, 'gost2012_512 paramset:C'),
];

const to = ({ certificate }: Identity) => ({ certificate });
const holder = (identity: Identity) =>
  words`-decrypt -inkey ${identity.keyPath} -recip ${identity.certificatePath}`;

async function encrypt(audience: Audience, cipher?: string, content = SHORT, contentType?: string) {
  const options = { cipher: cipher === undefined ? undefined : cipherNamed(cipher), contentType };
  const message = await encryptContent(sizedSource(bufferSource(content)), audience, options);
  const bytes = await collect(message.bytes());
  expect(bytes.length).toBe(message.size);
  return bytes;
}

async function decrypt(message: Buffer, credentials: Credentials) {
  return collect(chunks(await decryptEnvelope(readEnvelope(bufferSource(message)), credentials)));
}

async function cms(args: string[], input: Buffer) {
  return (await openssl(words`cms -binary -inform DER -outform DER ${args}`, { input })).bytes;
}

function expectSame(actual: Buffer, expected: Buffer) {
  expect(actual.equals(expected)).toBe(true);
}

async function checkBothWays(
  identity: Identity,
  audience: Audience,
  cipher: string,
  flags: string[] = [],
  content = SHORT,
) {
  const sent = cipher.includes('acpkm') ? content.subarray(0, OPENSSL_ACPKM_LIMIT) : content;
  expectSame(await cms(holder(identity), await encrypt(audience, cipher, sent)), sent);
  const theirs = await cms(
    words`-encrypt ${`-${cipher}`} -recip ${identity.certificatePath} ${flags}`,
    content,
  );
  expectSame(await decrypt(theirs, identity), content);
  expectSame(await decrypt(theirs, { key: identity.key }), content);
}

describe('OpenSSL and Pechat decrypt each other', () => {
  const usual = CIPHERS.filter(({ gost, strength }) => !gost && strength !== 'broken').map(
    ({ name }) => name,
  );
  it.each(usual)('with RSA and %s', (cipher) => checkBothWays(rsa, [to(rsa)], cipher));

  it.each([
    'rsa_padding_mode:oaep',
    'rsa_padding_mode:oaep rsa_oaep_md:sha256',
    'rsa_padding_mode:oaep rsa_oaep_md:sha384 rsa_mgf1_md:sha1 rsa_oaep_label:c0ffee',
    'ecdh_kdf_md:sha1',
    'ecdh_kdf_md:sha512 ecdh_cofactor_mode:1',
  ])('with %s', (line) => {
    const [identity, options] = [line.startsWith('rsa') ? rsa : p521, line.split(' ')];
    const flags = options.flatMap((option) => ['-keyopt', option]);
    return checkBothWays(identity, [recipientWithOptions(identity.certificate, options)], 'aes256', flags);
  });

  it.each(['aes128-wrap', 'aes192-wrap', 'aes256-wrap', 'des3-wrap'])('with ECDH and %s', (wrap) =>
    checkBothWays(p256, [{ ...to(p256), wrap: keyWrapNamed(wrap) }], 'des3', [`-${wrap}`]),
  );

  it.each([rsa, p256, gost256])('by key identifier: $key.publicKey.title', (identity) =>
    checkBothWays(identity, [{ ...to(identity), keyId: true }], identity === gost256 ? 'gost89' : 'aes128', [
      '-keyid',
    ]),
  );

  it('with GOST R 34.10-2001', () => checkBothWays(gost2001, [to(gost2001)], 'gost89', [], LONG));

  describe.each([gost256, gost512])('with $key.publicKey.title', (identity) => {
    it.each(CIPHERS.filter(({ gost }) => gost).map(({ name }) => name))('and %s', (cipher) =>
      checkBothWays(identity, [to(identity)], cipher, [], LONG),
    );
  });

  it.each([16, 24, 32])('with a shared key of %i bytes', async (size) => {
    const [secretKey, secretKeyId] = [randomBytes(size), Buffer.of(1, 2)];
    const flags = words`-secretkey ${secretKey.toString('hex')} -secretkeyid 0102`;
    expect(await cms(['-decrypt', ...flags], await encrypt([{ secretKey, secretKeyId }]))).toEqual(SHORT);
    const theirs = await cms(['-encrypt', ...flags], SHORT);
    expect(await decrypt(theirs, { secretKey })).toEqual(SHORT);
    await expect(decrypt(theirs, { secretKey, secretKeyId: Buffer.of(3) })).rejects.toEqual(
      refusal('not-a-recipient'),
    );
  });

  it.each(['des3', 'aes128', 'camellia256'])('with a password and %s', async (cipher) => {
    const password = 'пароль 1';
    const ours = await encrypt([{ password, iterations: 1000 }], cipher);
    expect(await cms(words`-decrypt -pwri_password ${password}`, ours)).toEqual(SHORT);
    const theirs = await cms(words`-encrypt ${`-${cipher}`} -pwri_password ${password}`, SHORT);
    expect(await decrypt(theirs, { password })).toEqual(SHORT);
    await expect(decrypt(theirs, { password: 'пароль 2' })).rejects.toEqual(
      refusal('message-password-wrong'),
    );
  });

  it.each(['des3', 'aes256', 'gost89', 'kuznyechik-ctr-acpkm', 'magma-ctr-acpkm'])(
    'as EncryptedData with %s',
    async (cipher) => {
      const secretKey = randomBytes(cipherNamed(cipher).keySize);
      const flags = ['-secretkey', secretKey.toString('hex')];
      expect(
        await cms(['-EncryptedData_decrypt', ...flags], await encrypt({ contentKey: secretKey }, cipher)),
      ).toEqual(SHORT);
      expect(
        await decrypt(await cms(['-EncryptedData_encrypt', `-${cipher}`, ...flags], SHORT), { secretKey }),
      ).toEqual(SHORT);
    },
  );

  it.each(['aes-128-cbc', 'aes-256-gcm', 'magma-ctr-acpkm-omac'])(
    'in the streaming form with %s',
    async (name) => {
      const identity = name.startsWith('magma') ? gost256 : rsa;
      const pieces = [LONG.subarray(0, 7), LONG.subarray(7, 7), LONG.subarray(7, OPENSSL_ACPKM_LIMIT)];
      const ours = await collect(await encryptStream(pieces, [to(identity)], { cipher: cipherNamed(name) }));
      expect(ours[1]).toBe(0x80);
      expectSame(await cms(holder(identity), ours), Buffer.concat(pieces));
      expectSame(
        await decrypt(
          await cms(words`-encrypt -stream ${`-${name}`} ${identity.certificatePath}`, LONG),
          identity,
        ),
        LONG,
      );
    },
  );

  it.each(['aes-128-cbc', 'aes-256-gcm'])('with no content at all and %s', (cipher) =>
    checkBothWays(rsa, [to(rsa)], cipher, [], Buffer.alloc(0)),
  );
});

it.each(CIPHERS.filter(({ name }) => name.includes('acpkm')).map(({ name }) => name))(
  'encrypts several sections of %s to the same bytes as OpenSSL',
  async (name) => {
    const secretKey = randomBytes(32);
    const theirs = await cms(
      words`-encrypt ${`-${name}`} -secretkey ${secretKey.toString('hex')} -secretkeyid 01`,
      LONG,
    );
    const { algorithm, recipients, encrypted, authentication } = readEnvelope(bufferSource(theirs));
    const key = unwrapKey(keyWrapNamed('aes256-wrap'), secretKey, recipients[0]!.encryptedKey)!;
    const expected = Buffer.concat([encrypted!.read(0, LONG.length), authentication.tag ?? Buffer.alloc(0)]);
    expectSame(encryptWhole(readCipher(algorithm), key, LONG), expected);
  },
);

describe('OpenSSL decrypts', () => {
  it('one message for recipients of every kind, in a cipher that suits them', async () => {
    const everyone = [rsa, otherRsa, p256, otherP256, p521, gost256, otherGost256, gost512];
    const message = await encrypt([...everyone.map(to), { password: 'secret', iterations: 1 }]);
    expect(readEnvelope(bufferSource(message)).algorithm.oid).toBe(
      cipherNamed('kuznyechik-ctr-acpkm-omac').oid,
    );
    for (const identity of everyone) {
      expect(await cms(holder(identity), message)).toEqual(SHORT);
      expect(await decrypt(message, { key: identity.key })).toEqual(SHORT);
    }
  });

  it.each(['kuznyechik-ctr-acpkm', 'magma-ctr-acpkm-omac'])(
    'a GOST key agreement with %s',
    async (cipher) => {
      expect(
        await cms(holder(gost512), await encrypt([{ ...to(gost512), agreement: true }], cipher)),
      ).toEqual(SHORT);
      const message = await encrypt([{ ...to(gost256), originator: otherGost256 }], cipher);
      expect(await cms([...holder(gost256), '-originator', otherGost256.certificatePath], message)).toEqual(
        SHORT,
      );
    },
  );
});

describe('GCM over another type of content', () => {
  it('authenticates the type too', async () => {
    const message = await encrypt([to(rsa)], 'aes-256-gcm', SHORT, '1.2.3.4');
    expect(await decrypt(message, rsa)).toEqual(SHORT);
    message[message.indexOf(der.oid('1.2.3.4')) + 4] = 5;
    await expect(decrypt(message, rsa)).rejects.toEqual(refusal('asn1-malformed'));
    message[message.indexOf(der.oid('1.2.3.4')) + 4] = 5;
    await expect(decrypt(message, rsa)).rejects.toEqual(refusal('decryption-failed'));
  });
});

it.each(['rc2-40', 'rc2-64', 'rc2-128', 'des'])('decrypts the old cipher %s', async (cipher) => {
  const content = LONG.subarray(0, 4000);
  const theirs = await cms(
    words`-provider legacy -provider default -encrypt ${`-${cipher}`} ${rsa.certificatePath}`,
    content,
  );
  expectSame(await decrypt(theirs, rsa), content);
});

it.each([
  [p256, otherP256, 'aes256'],
  [gost256, otherGost256, 'gost89'],
])(
  "asks for the sender's certificate when a key agreement only names it",
  async (recipient, originator, cipher) => {
    const message = await encrypt([{ ...to(recipient), originator }], cipher);
    await expect(decrypt(message, recipient)).rejects.toEqual(refusal('originator-needed'));
    expect(await decrypt(message, { ...recipient, originators: [originator.certificate] })).toEqual(SHORT);
  },
);

describe('no plaintext comes out', () => {
  const flipped = (message: Buffer, index: number) =>
    Buffer.from(message).fill(message[index]! ^ 1, index, index + 1);

  it.each([
    [rsa, otherRsa],
    [p256, otherP256],
    [gost256, otherGost256],
    [gost256, gost512],
    [rsa, gost256],
  ])("for another's key", async (recipient, stranger) => {
    const message = await encrypt([to(recipient)]);
    const envelope = readEnvelope(bufferSource(message));
    expect([recipient, stranger].map(({ certificate }) => isRecipient(envelope, certificate))).toEqual([
      true,
      false,
    ]);
    await expect(decrypt(message, stranger)).rejects.toEqual(refusal('not-a-recipient'));
  });

  it.each([rsa, p256, gost256])(
    'if the key, the content or the tag was changed: $key.publicKey.title',
    async (identity) => {
      const message = await encrypt([to(identity)]);
      const { recipients, encrypted } = readEnvelope(bufferSource(message));
      const places = [
        message.indexOf(recipients[0]!.encryptedKey) + 10,
        message.indexOf(encrypted!.read(0, 32)),
        message.length - 1,
      ];
      for (const index of places)
        await expect(decrypt(flipped(message, index), identity)).rejects.toEqual(
          refusal('decryption-failed'),
        );
    },
  );

  it('if the OMAC was taken off', async () => {
    const envelope = readEnvelope(bufferSource(await encrypt([to(gost256)])));
    await expect(decryptEnvelope({ ...envelope, authentication: {} }, gost256)).rejects.toEqual(
      refusal('decryption-failed'),
    );
  });

  it('if the GCM tag was cut short, or the cipher swapped for one without a tag', async () => {
    const envelope = readEnvelope(bufferSource(await encrypt([to(rsa)])));
    const unauthenticated = readEnvelope(bufferSource(await encrypt([to(rsa)], 'aes-256-ofb')));
    for (const change of [
      { authentication: { tag: envelope.authentication.tag!.subarray(0, 12) } },
      { algorithm: unauthenticated.algorithm },
    ]) {
      await expect(decryptEnvelope({ ...envelope, ...change }, rsa)).rejects.toEqual(
        refusal('asn1-malformed'),
      );
    }
  });

  it('for an S-box that Pechat does not know', async () => {
    const message = await encrypt([to(gost256)], 'gost89');
    const sbox = der.oid('1.2.643.7.1.2.5.1.1');
    message[message.lastIndexOf(sbox) + sbox.length - 1] = 9;
    await expect(decrypt(message, gost256)).rejects.toThrow('1.2.643.7.1.2.5.1.9');
  });
});

it('answers bad RSA padding as it answers a wrong key, and the same each time, unless asked to debug', async () => {
  const message = await encrypt([to(rsa)], 'aes-128-ofb');
  const { encryptedKey } = readEnvelope(bufferSource(message)).recipients[0]!;
  const told = [];
  for (let round = 0; round < 8; round++) {
    encryptedKey[100]! += 1;
    const garbage = await decrypt(message, rsa);
    expect([garbage.length, garbage.equals(SHORT)]).toEqual([SHORT.length, false]);
    expect(await decrypt(message, rsa)).toEqual(garbage);
    told.push(await decrypt(message, { ...rsa, debug: true }).catch((error) => error.code));
  }
  expect(told).toContain('decryption-failed');
});

it('reports bad OAEP padding, which is safe to tell, even where the cipher could not', async () => {
  const message = await encrypt(
    [recipientWithOptions(rsa.certificate, ['rsa_padding_mode:oaep'])],
    'aes-128-ofb',
  );
  readEnvelope(bufferSource(message)).recipients[0]!.encryptedKey[100]! ^= 1;
  await expect(decrypt(message, rsa)).rejects.toEqual(refusal('decryption-failed'));
});

describe('content too large to keep', () => {
  const content = Buffer.alloc(17 * 1024 * 1024 + 5, LONG);

  it.each(['aes-128-cbc', 'aes-128-gcm', 'kuznyechik-ctr-acpkm-omac', 'magma-ctr-acpkm'])(
    'can be read in any order with %s',
    async (cipher) => {
      const plain = await decryptEnvelope(
        readEnvelope(bufferSource(await encrypt([to(rsa)], cipher, content))),
        rsa,
      );
      expect(plain.size).toBe(content.length);
      for (const offset of [content.length - 100, 7, 9_000_000, 8_900_000, content.length]) {
        expectSame(plain.read(offset, 600_000), content.subarray(offset, offset + 600_000));
      }
    },
  );

  it('is withheld if the file changes after its tag was checked', async () => {
    const message = await encrypt([to(gost256)], undefined, content);
    const plain = await decryptEnvelope(readEnvelope(bufferSource(message)), gost256);
    message[5000]! ^= 1;
    expect(() => plain.read(0, 10)).toThrow(refusal('source-changed'));
  });
});

it('refuses what cannot be encrypted, and says why', async () => {
  const signOnly = await makeIdentity(scratch, 'ED25519');
  await expect(encrypt([])).rejects.toEqual(refusal('no-recipients'));
  await expect(encrypt([to(signOnly)])).rejects.toEqual(refusal('key-cannot-encrypt'));
  await expect(encrypt([to(rsa)], 'rc2-40')).rejects.toEqual(refusal('cipher-read-only'));
  await expect(encrypt([to(gost256)], 'des3')).rejects.toEqual(refusal('cipher-unfit'));
  await expect(encrypt([{ ...to(p256), originator: p521 }])).rejects.toEqual(refusal('originator-unfit'));
  await expect(encrypt({ contentKey: randomBytes(5) })).rejects.toEqual(refusal('secret-key-size'));
  await expect(encrypt({ contentKey: randomBytes(16) }, 'aes-128-gcm')).rejects.toEqual(
    refusal('cipher-needs-recipients'),
  );
  expect(() => recipientWithOptions(rsa.certificate, ['ecdh_kdf_md:sha256'])).toThrow(
    refusal('recipient-option-unknown'),
  );
});
