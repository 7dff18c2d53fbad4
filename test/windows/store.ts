// Puts keys that OpenSSL made into Wine's certificate store, under each kind of provider.
import { createPrivateKey, hash, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Identity } from '../support/pki.ts';
import { openssl } from '../support/programs.ts';
import { DOUBLES, succeedOnWindows, windowsPath } from './windows.ts';

export const GOST_PROVIDER_TYPES = { gost2001: 75, gost256: 80, gost512: 81 };
export const gostProviderName = (kind: string) => `Test Provider ${kind}`;

/** `keyPlace` is as doubles/enrol.c takes it. Gives what `--key` takes. */
export async function enrol(store: 'MY' | 'CA', cert: string, ...keyPlace: string[]) {
  const { raw } = new X509Certificate(readFileSync(cert));
  writeFileSync(`${cert}.der`, raw);
  await succeedOnWindows(join(DOUBLES, 'enrol.exe'), [store, windowsPath(`${cert}.der`), ...keyPlace]);
  return `system:${hash('sha1', raw)}`;
}

export async function enrolInCryptoApi({ key, cert }: Identity) {
  await openssl(['rsa', '-in', key, '-outform', 'MSBLOB', '-out', `${key}.blob`]);
  const provider = ['Microsoft Enhanced RSA and AES Cryptographic Provider', '24'];
  return enrol('MY', cert, ...provider, hash('sha1', key), windowsPath(`${key}.blob`));
}

export function enrolInCng({ key, cert }: Identity) {
  writeFileSync(`${key}.blob`, bcryptBlob(createPrivateKey(readFileSync(key)).export({ format: 'jwk' })));
  return enrol('MY', cert, 'Microsoft Software Key Storage Provider', '0', windowsPath(`${key}.blob`));
}

/** `device` is the folder in which the test provider keeps its containers. */
export async function enrolInGostProvider({ key, cert }: Identity, kind: string, device: string) {
  const [name, type] = [gostProviderName(kind), String(GOST_PROVIDER_TYPES[kind])];
  const entry = ['add', `HKLM\\Software\\Microsoft\\Cryptography\\Defaults\\Provider\\${name}`, '/f'];
  await succeedOnWindows('reg', [...entry, '/v', 'Type', '/t', 'REG_DWORD', '/d', type]);
  await succeedOnWindows('reg', [
    ...entry,
    '/v',
    'Image Path',
    '/d',
    windowsPath(join(DOUBLES, 'gost-provider.dll')),
  ]);
  await openssl(['pkcs8', '-topk8', '-nocrypt', '-in', key, '-outform', 'DER', '-out', join(device, kind)]);
  return enrol('MY', cert, name, type, kind);
}

/** BCRYPT_RSAFULLPRIVATE_BLOB, or BCRYPT_ECCPRIVATE_BLOB for P-256. */
function bcryptBlob(jwk) {
  const parts = (...names) => names.map((name) => Buffer.from(jwk[name], 'base64url'));
  const header = (magic, ...numbers) => [Buffer.from(magic), Buffer.from(Uint32Array.from(numbers).buffer)];
  if (jwk.kty === 'EC') return Buffer.concat([...header('ECS2', 32), ...parts('x', 'y', 'd')]);
  const [e, n, ...secrets] = parts('e', 'n', 'p', 'q', 'dp', 'dq', 'qi', 'd');
  const half = n.length / 2;
  const padded = secrets.map((part, index) =>
    Buffer.concat([Buffer.alloc((index < 5 ? half : n.length) - part.length), part]),
  );
  return Buffer.concat([...header('RSA3', 8 * n.length, e.length, n.length, half, half), e, n, ...padded]);
}
