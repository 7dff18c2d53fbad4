// Writes CryptoPro containers around keys that OpenSSL made. It uses no test runner, so Playwright can use it too.
import { randomBytes, X509Certificate } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as der from '../../electron/engine/asn1/der.ts';
import { parse } from '../../electron/engine/asn1/element.ts';
import { fromLE, toLE } from '../../electron/engine/crypto/bytes.ts';
import { digest, digestNamed } from '../../electron/engine/crypto/digests.ts';
import { addon } from '../../electron/engine/crypto/gost/addon.ts';
import { readGostAlgorithm } from '../../electron/engine/crypto/gost/points.ts';
import { readPrivateKey } from '../../electron/engine/crypto/private-key.ts';

const AGREEMENT_OIDS = {
  gost2001: '1.2.643.2.2.98',
  gost256: '1.2.643.7.1.1.6.1',
  gost512: '1.2.643.7.1.1.6.2',
};

/** Paths of PEM files. Without `cert`, the container holds no certificate for the key. */
interface KeyFiles {
  key: string;
  cert?: string;
}

interface Contents {
  signature?: KeyFiles;
  exchange?: KeyFiles;
  name?: Buffer;
  password?: string | Buffer;
}

export function writeContainer(folder: string, contents: Contents) {
  const { signature, exchange, name = Buffer.from('Office key'), password = '' } = contents;
  const keys = [signature, exchange].filter(Boolean).map((files) => readKey(files, files === exchange));
  const write = (file, ...fields) => writeFileSync(join(folder, file), der.sequence(...fields));
  const noFlags = der.element(0x03, Buffer.of(0));
  const body = der.sequence(
    der.explicit(0, der.oid('1.2.643.2.2.37.2.1')),
    noFlags,
    ...keys.map(({ algorithm }, index) => der.element([0x30, 0xa4][index], noFlags, algorithm)),
    ...keys.map(({ certificate }, index) => certificate && der.element(0x85 + index, certificate)),
    ...keys.map(({ point }, index) => der.element(0x8a + index, point.subarray(0, 8))),
  );
  mkdirSync(folder, { recursive: true });
  write('header.key', body, der.octets(randomBytes(4)));
  write('name.key', der.element(0x16, name));

  const [{ family, set }] = keys;
  for (const copy of ['', '2']) {
    const [mask, salt] = [randomBytes(set.bits / 8), randomBytes(12)];
    const storageKey = derive(family, Buffer.from(password), salt);
    const wrapped = keys.map(({ secret, set }) => {
      const masked = toLE((secret * fromLE(mask)) % set.domain.n, set.bits / 8);
      return addon().ecb(family === 'gost2001' ? 'gost28147-a' : 'gost28147-z', storageKey, masked, false);
    });
    write(`masks${copy}.key`, der.octets(mask), der.octets(salt), der.octets(randomBytes(4)));
    write(`primary${copy}.key`, ...wrapped.map((key, index) => der.element([0x04, 0x80][index], key)));
  }
  return folder;
}

function readKey({ key, cert }: KeyFiles, forExchange: boolean) {
  const pem = readFileSync(key, 'utf8');
  const { pkcs8, publicKey } = readPrivateKey(Buffer.from(pem.replace(/-----.*/g, ''), 'base64'));
  const { family, set } = readGostAlgorithm(publicKey.algorithm);
  const oid = forExchange ? AGREEMENT_OIDS[family] : publicKey.algorithm.oid;
  return {
    family,
    set,
    secret: fromLE(parse(pkcs8).items()[2].content),
    point: publicKey.value,
    algorithm: der.element(0xa0, der.oid(oid), publicKey.algorithm.parameters.bytes),
    certificate: cert && new X509Certificate(readFileSync(cert)).raw,
  };
}

function derive(family: string, password: Buffer, salt: Buffer) {
  const [name, size] = family === 'gost2001' ? ['gost94', 32] : ['streebog256', 64];
  const hash = (...parts) => digest(digestNamed(name), ...parts);
  const wide = Buffer.alloc(4 * password.length);
  password.forEach((byte, index) => wide.writeUInt32LE(byte, 4 * index));
  const state = Buffer.alloc(size);
  state.write('DENEFH028.760246785.IUEFHWUIO.EF');
  const [inner, outer] = [0x36, 0x5c].map((pad) => () => state.map((byte) => byte ^ pad));
  const salted = hash(salt, wide);
  for (let round = 0; round < (password.length > 0 ? 2000 : 2); round++)
    hash(inner(), salted, outer(), salted).copy(state);
  return hash(hash(inner().subarray(0, 32), salt, outer().subarray(0, 32), wide));
}
