import * as v from 'valibot';
import type { CertificateView } from '../certificate.ts';
import { command, FileRef, NoInput } from '../command.ts';
import type { Download } from '../download.ts';
import type { Failure } from '../errors.ts';
import {
  CERTIFICATE_CATEGORIES,
  Hex,
  KeyUse,
  Pin,
  TokenRef,
  type CertificateCategory,
  type KeyPlace,
  type KeyView,
} from '../key.ts';
import type { ChainLink, Finding } from '../report.ts';
import { Subject } from '../subject.ts';

/** A certificate in the software store or on a token. Being kept there does not make it trusted. */
export interface KeptCertificate extends KeyPlace {
  certificate: CertificateView;
  category: CertificateCategory;
}

/** Without `out`, the object is only given back. */
export const Output = v.object({
  out: v.optional(FileRef),
  replace: v.optional(v.boolean()),
  encoding: v.optional(v.picklist(['pem', 'der']), 'pem'),
});
export type Output = v.InferOutput<typeof Output>;

const Der = v.pipe(v.string(), v.base64());
const Place = { token: v.optional(TokenRef), pin: v.optional(Pin) };

export const certificatesCommands = {
  /** Of one token, or else of the software store and all tokens. It needs no PIN. */
  'certificates.list': command(v.object(Place)).returns<{
    certificates: KeptCertificate[];
    problems: Failure[];
  }>(),
  /** Takes a fingerprint, the start of one, or the owner's name. */
  'certificates.find': command(
    v.object({ which: v.pipe(v.string(), v.nonEmpty()), token: v.optional(TokenRef) }),
  ).returns<KeptCertificate>(),
  /** Shows a file's certificates, issuers last, without keeping them. */
  'certificates.read': command(v.object({ file: FileRef })).returns<{ certificates: CertificateView[] }>(),
  /** Tells what a file is by its content. `key` is the user's key for a certificate, if it is at hand. */
  'certificates.recognise': command(v.object({ file: FileRef })).returns<
    | { kind: 'key' | 'request' | 'crl' | 'other' }
    | { kind: 'certificate'; certificate: CertificateView; key?: KeyView }
  >(),
  /** The path from a view's `der` towards a trusted root, as of now and without going online. */
  'certificates.chain': command(v.object({ certificate: Der })).returns<{
    chain: ChainLink[];
    /** By fingerprint. */
    certificates: Record<string, CertificateView>;
    errors: Finding[];
  }>(),
  /**
   * Issuers that come in the same file are kept as authorities. Without `category`, a certificate that is
   * not an authority's is taken to be the user's, and needs its key to be in the same place.
   */
  'certificates.import': command(
    v.object({ ...Place, file: FileRef, category: v.optional(v.picklist(CERTIFICATE_CATEGORIES)) }),
  ).returns<{ certificates: KeptCertificate[] }>(),
  /** `certificate` is a view's `der`. */
  'certificates.export': command(v.object({ ...Output.entries, certificate: Der })).returns<{
    pem: string;
  }>(),
  /** Leaves the key. */
  'certificates.delete': command(v.object({ ...Place, fingerprint: Hex })).returns<null>(),
  /** Tells how far each slow download of a revocation list has come, until it is cancelled. */
  'certificates.watchDownloads': command(NoInput).returns<null, Download>(),
  /** A PKCS#10 request. */
  'certificates.request': command(
    v.object({ ...KeyUse.entries, ...Output.entries, subject: Subject }),
  ).returns<{
    subject: string;
    pem: string;
  }>(),
};
