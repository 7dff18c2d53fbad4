import * as v from 'valibot';
import type { CertificateView } from '../certificate.ts';
import { command, FileRef, NoInput } from '../command.ts';
import type { Failure } from '../errors.ts';
import { TRUST_SETS, type TrustSetStatus, type TrustSetUpdate } from '../trust-sets.ts';

export interface CrlSummary {
  /** SHA-256, in lower-case hex. */
  fingerprint: string;
  issuerName: string;
  thisUpdate: string;
  nextUpdate?: string;
}

export interface TrustContents {
  certificates: CertificateView[];
  crls: CrlSummary[];
}

export interface TrustPreview extends TrustContents {
  /** The fingerprints of those that the store has already. */
  known: string[];
  /** Files of a folder that hold neither certificates nor CRLs. */
  skipped: { name: string; error: Failure }[];
}

const Files = v.optional(v.array(FileRef), []);

export const trustCommands = {
  'trust.list': command(NoInput).returns<TrustContents>(),
  /** A value that changes whenever the trust store, the office's revocations or the settings for verdicts do. */
  'trust.state': command(NoInput).returns<string>(),
  /** Refuses files that a verification could not use as certificates, anchors or CRLs. */
  'trust.checkFiles': command(v.object({ certificates: Files, trust: Files, crls: Files })).returns<null>(),
  /** Reads files, folders and bundles without changing anything, so that fingerprints can be shown first. */
  'trust.preview': command(v.object({ files: Files })).returns<TrustPreview>(),
  /** Gives what was added. `certificates` are Base64 DER; of `files`, only the fingerprints named are taken. */
  'trust.add': command(
    v.object({
      certificates: v.optional(v.array(v.pipe(v.string(), v.base64())), []),
      files: Files,
      fingerprints: v.optional(v.array(v.string()), []),
    }),
  ).returns<TrustContents>(),
  /** Keeps the authorities' certificates in these files to build paths from, without trusting them. */
  'trust.keep': command(v.object({ files: Files })).returns<null>(),
  'trust.sets': command(NoInput).returns<TrustSetStatus[]>(),
  /** `confirmed` are fingerprints of head roots that the user has compared. It fetches nothing. */
  'trust.switch': command(
    v.object({
      set: v.picklist(TRUST_SETS),
      enabled: v.boolean(),
      confirmed: v.optional(v.array(v.string()), []),
    }),
  ).returns<TrustSetStatus>(),
  /** Updates one set, or all that are on. `from` is a folder to use in place of the network. */
  'trust.update': command(
    v.object({
      set: v.optional(v.picklist(TRUST_SETS)),
      from: v.optional(FileRef),
      onlyDue: v.optional(v.boolean()),
    }),
  ).returns<TrustSetUpdate[]>(),
  /** Takes a fingerprint, an unambiguous start of one, or a name. Gives what was removed. */
  'trust.remove': command(v.object({ which: v.pipe(v.string(), v.nonEmpty()) })).returns<TrustContents>(),
};
