// The authorities' certificates that are kept to build paths from. None of them is trusted.
import { join } from 'node:path';
import * as v from 'valibot';
import { unlessFailed } from '../../api/errors.ts';
import { ensurePrivateFolder, writeFile } from '../io/output.ts';
import { readSmallFile } from '../io/source.ts';
import { readStored } from '../io/stored-json.ts';
import { readCertificate, type Certificate } from '../pki/certificate.ts';
import type { TrustSource } from '../pki/path/trust-source.ts';
import { openFolderIndex, type IndexedFolder } from './folder-index.ts';
import { keyOf, keysOf } from './look-up.ts';

/** As the software store writes it. That store also tells the user of a record that cannot be read. */
const RECORD = { version: 1, schema: v.object({ category: v.string(), certificate: v.string() }) };

const IMPORTED: IndexedFolder<{ category: string; certificate: Certificate }> = {
  name: 'certificates',
  files: /^[\da-f]{64}\.json$/,
  read: (path) =>
    unlessFailed(() => {
      const record = readStored(path, RECORD);
      return (
        record && [{ ...record, certificate: readCertificate(Buffer.from(record.certificate, 'base64')) }]
      );
    }) ?? [],
  keysOf: ({ certificate }) => keysOf(certificate),
};

/** One that cannot be read is fetched again. */
const FETCHED: IndexedFolder<Certificate> = {
  name: 'issuers-1',
  files: /^[\da-f]{64}\.cer$/,
  read: (path) => unlessFailed(() => [readCertificate(readSmallFile(path))]) ?? [],
  keysOf,
};

export function openIntermediates(home: string): TrustSource {
  const [imported, fetched] = [openFolderIndex(home, IMPORTED), openFolderIndex(home, FETCHED)];
  return {
    anchors: () => [],
    intermediates: (query) => [
      ...imported(keyOf(query)).flatMap(({ category, certificate }) =>
        category === 'authority' ? certificate : [],
      ),
      ...fetched(keyOf(query)),
    ],
  };
}

export async function keepFetchedIssuer(home: string, { fingerprint, der }: Certificate): Promise<void> {
  const folder = join(home, FETCHED.name);
  ensurePrivateFolder(folder);
  await writeFile({ path: join(folder, `${fingerprint}.cer`), replace: true, private: true }, [der]);
}
