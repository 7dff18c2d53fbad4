// The trust store: a folder with one DER file for each trusted certificate and each imported CRL, named
// by fingerprint. Adding or removing one is a single step, so several processes may use it at once.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import * as v from 'valibot';
import { failure, isFailure, unlessRefused } from '../../api/errors.ts';
import { writeFile } from '../io/output.ts';
import { readSmallFile } from '../io/source.ts';
import { readStored, writeStored } from '../io/stored-json.ts';
import { onFile } from '../io/system-errors.ts';
import { ownerName, readCertificate, type Certificate } from '../pki/certificate.ts';
import { MAX_CRL_SIZE, readCrl, type Crl } from '../pki/crl.ts';
import { displayName, type Name } from '../pki/name.ts';
import type { TrustSource } from '../pki/path/trust-source.ts';
import { fingerprintOf } from '../pki/signed.ts';
import { openFolderIndex, type IndexedFolder } from './folder-index.ts';
import { keyOf, keysOf } from './look-up.ts';

const FORMAT = { version: 1, schema: v.object({}) };
const ITEM = /^([0-9a-f]{64})\.(cer|crl)$/;

export interface Trusted {
  certificates: Certificate[];
  crls: Crl[];
}

const INDEXED: IndexedFolder<Certificate | Crl> = {
  name: 'trust',
  files: ITEM,
  read(path) {
    const [fingerprint = '', extension] = basename(path).split('.');
    return readItem(path, fingerprint).map((der) =>
      extension === 'crl' ? readCrl(der) : readCertificate(der),
    );
  },
  keysOf: (item) => ('subject' in item ? keysOf(item) : [crlKey(item.issuer)]),
};

/** Reads only the files that a validation asks for. */
export function openTrustStore(
  home: string,
): Required<Pick<TrustSource, 'anchors' | 'intermediates' | 'crls'>> {
  readStored(join(home, 'trust', 'format.json'), FORMAT);
  const find = openFolderIndex(home, INDEXED);
  return {
    anchors: (query) =>
      find(keyOf(query)).flatMap((certificate) =>
        'subject' in certificate ? { certificate, source: 'store' } : [],
      ),
    intermediates: () => [],
    crls: (issuer) => find(crlKey(issuer)).filter((item) => 'entries' in item),
  };
}

function crlKey(issuer: Name): string {
  return `crl ${issuer.key}`;
}

export function readAnchors(home: string): Certificate[] {
  return readItems(home, 'cer').map(readCertificate);
}

export function readStoredCrls(home: string): Crl[] {
  return readItems(home, 'crl').map(readCrl);
}

export function readTrustStore(home: string): Trusted {
  return { certificates: readAnchors(home), crls: readStoredCrls(home) };
}

export function addAnchors(home: string, certificates: Certificate[]): Promise<void> {
  return addToTrustStore(home, { certificates, crls: [] });
}

export async function addToTrustStore(home: string, trusted: Trusted): Promise<void> {
  const marker = join(home, 'trust', 'format.json');
  if (!readStored(marker, FORMAT)) await writeStored(marker, FORMAT, {});
  for (const { path, der } of filesOf(home, trusted))
    await writeFile({ path, replace: true, private: true }, [der]);
}

export function removeFromTrustStore(home: string, trusted: Trusted): void {
  for (const { path } of filesOf(home, trusted)) onFile(path, () => rmSync(path, { force: true }));
}

/** The files that are not what their names say. `owner` is the name in one, if that can still be read. */
export function findDamagedTrust(home: string): { path: string; kind: 'anchor' | 'crl'; owner?: string }[] {
  const folder = join(home, 'trust');
  const names = existsSync(folder) ? onFile(folder, () => readdirSync(folder)) : [];
  return names.flatMap((name) => {
    const [, fingerprint, extension] = ITEM.exec(name) ?? [];
    const path = join(folder, name);
    const der = fingerprint === undefined ? undefined : readSmallFile(path, MAX_CRL_SIZE);
    if (!der || fingerprintOf(der) === fingerprint) return [];
    const isCrl = extension === 'crl';
    const owner = unlessRefused(() =>
      isCrl ? displayName(readCrl(der).issuer) : ownerName(readCertificate(der)),
    );
    return [{ path, kind: isCrl ? 'crl' : 'anchor', owner }];
  });
}

function filesOf(home: string, { certificates, crls }: Trusted): { path: string; der: Buffer }[] {
  const place = (der: Buffer, extension: string): { path: string; der: Buffer } => ({
    path: join(home, 'trust', `${fingerprintOf(der)}.${extension}`),
    der,
  });
  return [...certificates.map(({ der }) => place(der, 'cer')), ...crls.map(({ der }) => place(der, 'crl'))];
}

function readItems(home: string, extension: 'cer' | 'crl'): Buffer[] {
  const folder = join(home, 'trust');
  if (!existsSync(folder)) return [];
  readStored(join(folder, 'format.json'), FORMAT);
  return onFile(folder, () => readdirSync(folder)).flatMap((name) => {
    const [, fingerprint, kind] = ITEM.exec(name) ?? [];
    return fingerprint && kind === extension ? readItem(join(folder, name), fingerprint) : [];
  });
}

function readItem(path: string, fingerprint: string): Buffer[] {
  try {
    const der = readSmallFile(path, MAX_CRL_SIZE);
    if (fingerprintOf(der) !== fingerprint) throw failure('store-damaged', { path });
    return [der];
  } catch (error) {
    // Another process has just removed it.
    if (isFailure(error, 'file-missing')) return [];
    throw error;
  }
}
