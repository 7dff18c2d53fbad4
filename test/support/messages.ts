// Takes signed messages apart and puts them together again, as anyone who handles a file can.
import { readFileSync, writeFileSync } from 'node:fs';
import { encodeSignedData, readSignedData, type SignedData } from '../../electron/engine/cms/signed-data.ts';
import { withUnsignedAttributes } from '../../electron/engine/cms/signer-info.ts';
import { bufferSource, collect } from '../../electron/engine/io/source.ts';
import type { Identity } from './pki.ts';
import { openssl } from './programs.ts';
import { timestampRoute } from './services.ts';

export const loadMessage = (path: string) => readSignedData(bufferSource(readFileSync(path)));

/** Rewrites the DER message in a file, and gives its path. */
export async function alterMessage(path: string, change: (message: SignedData) => Partial<SignedData>) {
  const message = loadMessage(path);
  writeFileSync(path, await collect(encodeSignedData({ ...message, ...change(message) }).bytes()));
  return path;
}

export function addUnsigned(path: string, ...attributes: Buffer[]) {
  return alterMessage(path, ({ signers }) => ({
    signers: signers.map((signer) => withUnsignedAttributes(signer, ...attributes)),
  }));
}

/** OpenSSL's time-stamp token over `data`. */
export async function opensslToken(service: Identity, data: Buffer | string) {
  const query = await openssl(['ts', '-query', '-sha256', '-cert'], { input: data });
  const path = `${service.cert}.tsr`;
  writeFileSync(path, await timestampRoute(service)(query.bytes));
  return (await openssl(['ts', '-reply', '-in', path, '-token_out'])).bytes;
}

/** The same bytes with one bit of the last changed, which is in the signature value of a message. */
export function withBrokenValue(message: Buffer) {
  return Buffer.concat([message.subarray(0, -1), Buffer.of(message.at(-1)! ^ 1)]);
}
