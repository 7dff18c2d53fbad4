// A signature as its format gives it to the validator, and what the validator gives back.
import type { Finding, Level, SignatureReport } from '../../api/report.ts';
import type { Certificate, CertificateQuery } from '../pki/certificate.ts';
import type { PathValidation } from '../pki/path/validate.ts';
import { mergeValidationData, type ValidationData } from '../pki/validation-data.ts';
import type { Facts } from './conclusion.ts';
import { refusalOf, type Integrity } from './integrity.ts';

/** A signature or a time-stamp of any format. */
export interface ParsedSignature {
  kind: SignatureReport['kind'];
  /** What the report shows as the format states it, such as a PDF's field. */
  details?: Partial<Facts>;
  /** Names the signer's certificate. Absent if the signature cannot be read that far. */
  signer?: CertificateQuery;
  /** Called for each candidate for the signer's certificate, or once without if there is none. */
  checkIntegrity(signer?: SignerKey): Promise<Integrity>;
  /** By the signer's own clock. Of a time-stamp: the time that it states. */
  claimedTime?: Date;
  /** The whole signature. Proof of its existence is proof for all that nests in it. */
  encoding?: Buffer;
  /** The signature value, which is what a signature time-stamp protects. */
  value?: Buffer;
  /** Of a time-stamp: the objects whose existence it proves, if it is valid. */
  protectedObjects?(): Buffer[];
  /** The certificates and revocation data that travel with it. */
  validationData?: ValidationData;
  /** Oldest first. */
  timestamps?: ParsedSignature[];
  countersignatures?: ParsedSignature[];
  /** Where a format has room for one signer and there are more, the worst is reported. */
  surplusSigners?: ParsedSignature[];
  /** The format's own findings on the signature. */
  findings?: Finding[];
  /** On the file around it. They cap the verdict, but take nothing from what a time-stamp proves. */
  fileFindings?: Finding[];
  /** For a format that keeps validation data or time-stamps outside the signature. */
  levelOf?(evidence: LevelEvidence): Level;
}

export interface SignerKey {
  certificate: Certificate;
  /** With any parameters that the key inherits along its path. */
  spki: Buffer;
}

export interface LevelEvidence {
  path?: PathValidation;
  /** Its own time-stamps, oldest first. */
  timestamps: Verification[];
  /** The file's unbroken time-stamps that come after it, oldest first. */
  later: Verification[];
}

/** A validated signature or time-stamp, with all that nests in it. */
export interface Verification {
  report: SignatureReport;
  /** Absent when the signer's certificate is. */
  path?: PathValidation;
  nested: Verification[];
}

/** Turns what cannot even be parsed into a signature that says so. */
export function orUnreadable(
  known: Pick<ParsedSignature, 'kind' | 'details'>,
  parse: () => ParsedSignature,
): ParsedSignature {
  try {
    return parse();
  } catch (error) {
    const integrity = refusalOf(error);
    return { ...known, checkIntegrity: () => Promise.resolve(integrity) };
  }
}

/** The same signature, with a further step after its own integrity check. */
export function withIntegrityStep(
  signature: ParsedSignature,
  step: (integrity: Integrity, signer?: SignerKey) => Integrity | Promise<Integrity>,
): ParsedSignature {
  return {
    ...signature,
    checkIntegrity: async (signer) => step(await signature.checkIntegrity(signer), signer),
  };
}

export function withFileFindings(signature: ParsedSignature, findings: Finding[]): ParsedSignature {
  if (findings.length === 0) return signature;
  return { ...signature, fileFindings: [...(signature.fileFindings ?? []), ...findings] };
}

export function flatten(verifications: Verification[]): Verification[] {
  return verifications.flatMap((one) => [one, ...flatten(one.nested)]);
}

/** The certificates, CRLs and responses that these, and all that nests in them, rest on. */
export function reliedOn(verifications: Verification[]): ValidationData {
  return mergeValidationData(flatten(verifications).flatMap(({ path }) => path?.relied ?? []));
}
