import * as v from 'valibot';
import type { Notice } from '../catalogue.ts';
import type { CertificateView, NameField } from '../certificate.ts';
import { command, FileRef, NoInput } from '../command.ts';
import type { Failure } from '../errors.ts';
import { KeyUse, Pin, TokenRef, type KeyRef } from '../key.ts';
import { RevocationReason } from '../revocation.ts';
import { Subject } from '../subject.ts';
import { Output } from './certificates.ts';

export const MAX_VALIDITY_DAYS = 36_500;

export interface IssuedCertificate {
  certificate: CertificateView;
  revoked?: { time: string; reason: RevocationReason };
}

export interface OfficeAuthority {
  certificate: CertificateView;
  key: KeyRef;
  crlUrl?: string;
  /** The newest first. */
  issued: IssuedCertificate[];
  /** The latest list. `outdated`: it has run out, or a certificate was revoked after it. */
  crl?: { number: number; nextUpdate: string; outdated: boolean };
  /** Records that are damaged. They hide no others. */
  problems: Failure[];
}

export interface RequestView {
  name: string;
  subjectFields: NameField[];
  emails: string[];
  algorithm: string;
  warnings: Notice[];
}

const Days = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(MAX_VALIDITY_DAYS));
/** Its name or fingerprint. It may be left out while there is only one. */
const Which = v.optional(v.string());
const Secrets = v.omit(KeyUse, ['key']).entries;

export const caCommands = {
  'ca.list': command(NoInput).returns<{ authorities: OfficeAuthority[] }>(),
  'ca.show': command(v.object({ authority: Which })).returns<OfficeAuthority>(),
  /** Generates the authority's key: on a token, or in the software store with `pin` as its password. */
  'ca.init': command(
    v.object({
      ...Output.entries,
      subject: Subject,
      algorithm: v.optional(v.string(), 'rsa3072'),
      parameterSet: v.optional(v.string()),
      days: v.optional(Days, 3650),
      /** Where the office will publish the revocation list. It goes into each certificate. */
      crlUrl: v.optional(v.pipe(v.string(), v.url(), v.regex(/^https?:\/\/[!-~]+$/))),
      /** Adds the new authority to this user's trust store. */
      trust: v.optional(v.boolean()),
      token: v.optional(TokenRef),
      pin: v.optional(Pin),
    }),
  ).returns<OfficeAuthority>(),
  /** Shows what a request asks for, once its signature has been checked. */
  'ca.readRequest': command(v.object({ request: FileRef })).returns<RequestView>(),
  /** The certificate ends no later than the authority's own. */
  'ca.issue': command(
    v.object({
      ...Secrets,
      ...Output.entries,
      authority: Which,
      request: FileRef,
      days: v.optional(Days, 365),
    }),
  ).returns<{ certificate: CertificateView; pem: string; warnings: Notice[] }>(),
  /** `which` is a serial number, a fingerprint or a name. It counts here at once; others learn of it from the next list. */
  'ca.revoke': command(
    v.object({
      authority: Which,
      which: v.pipe(v.string(), v.nonEmpty()),
      reason: v.optional(RevocationReason, 'unspecified'),
    }),
  ).returns<IssuedCertificate>(),
  'ca.crl': command(
    v.object({ ...Secrets, ...Output.entries, authority: Which, days: v.optional(Days, 30) }),
  ).returns<{
    number: number;
    nextUpdate: string;
    revoked: number;
    pem: string;
    /** Revocations whose details are lost. They are listed all the same. */
    problems: Failure[];
  }>(),
};
