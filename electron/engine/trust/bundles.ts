// Certificates and CRLs from the files and folders that a user names.
import { statSync } from 'node:fs';
import { failure, isRefusal, noticeOf, toFailure, type Failure } from '../../api/errors.ts';
import { filesUnder } from '../io/folder.ts';
import { readSmallFile } from '../io/source.ts';
import { onFile } from '../io/system-errors.ts';
import { readBundle } from '../pki/bundle.ts';
import { readCertificate } from '../pki/certificate.ts';
import { MAX_CRL_SIZE, readCrl } from '../pki/crl.ts';
import { mergeValidationData } from '../pki/validation-data.ts';
import type { Trusted } from './store.ts';

export interface Found extends Trusted {
  skipped: { name: string; error: Failure }[];
}

interface Care {
  skipsMessages?: boolean;
}

/** A file that was named must hold what is `wanted`; in a folder, those that do not are passed over. */
export function readBundles(paths: string[], wanted?: keyof Trusted): Found {
  return gather(paths, wanted, {});
}

/** Also passes over a folder's signed messages, or a signature beside the roots would vouch for its own signer. */
export function readTrustedBundles(paths: string[], wanted?: keyof Trusted): Found {
  return gather(paths, wanted, { skipsMessages: true });
}

function gather(paths: string[], wanted: keyof Trusted | undefined, inFolder: Care): Found {
  const skipped: Found['skipped'] = [];
  const bundles = paths.flatMap((path) => {
    if (!onFile(path, () => statSync(path)).isDirectory()) return readOne(path, wanted);
    return filesUnder(path).flatMap((name) => {
      try {
        return readOne(name, wanted, inFolder);
      } catch (error) {
        if (!isRefusal(error)) throw error;
        skipped.push({ name, error: toFailure(error) });
        return [];
      }
    });
  });
  const { certificates, crls } = mergeValidationData(bundles);
  return { certificates, crls, skipped };
}

function readOne(path: string, wanted: keyof Trusted | undefined, { skipsMessages }: Care = {}): Trusted {
  const file = readSmallFile(path, 2 * MAX_CRL_SIZE);
  try {
    const bundle = readBundle(file);
    if (skipsMessages && bundle.isSignedMessage) throw failure('certificate-in-signature');
    const found = { certificates: bundle.certificates.map(readCertificate), crls: bundle.crls.map(readCrl) };
    const count = wanted ? found[wanted].length : found.certificates.length + found.crls.length;
    if (count === 0) throw failure(wanted === 'crls' ? 'crl-absent' : 'certificate-absent');
    return found;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    throw failure('file-unusable', { path, reason: noticeOf(error) }).because(error.detail ?? error.code);
  }
}
