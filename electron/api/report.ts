// What verification says of a file: separate facts, every finding, and a verdict derived from them.
import type { Notice } from './catalogue.ts';
import type { CertificateSummary, CertificateView } from './certificate.ts';
import type { FileRef } from './command.ts';
import type { Failure } from './errors.ts';
import type { PowerOfAttorney } from './power.ts';
import type { Listing } from './trust-sets.ts';

/** After ETSI EN 319 102-1 §5.1.3. */
export type Verdict = 'valid' | 'invalid' | 'indeterminate';
export type FileVerdict = Verdict | 'unsigned' | 'error';

export const VERDICTS_WORST_FIRST = ['invalid', 'error', 'indeterminate', 'unsigned', 'valid'] as const;

/** The lines of an auditor's checklist. */
export const CHECKS = ['content', 'signer', 'chain', 'revocation', 'time', 'changes'] as const;
export type Check = (typeof CHECKS)[number];
export type CheckOutcome = 'passed' | 'warning' | 'indeterminate' | 'failed' | 'skipped';

export type Level = 'B' | 'T' | 'LT' | 'LTA';

export interface Finding extends Notice {
  check: Check;
  severity: 'error' | 'warning' | 'info';
  /** With an error: the best verdict that it leaves possible. */
  verdict?: 'invalid' | 'indeterminate';
  /** The fingerprint of the certificate that it is about. */
  certificate?: string;
  /** Of a change to a PDF: its page, and its place in points from the lower left corner of the page as it is shown. */
  page?: number;
  rectangle?: { x: number; y: number; width: number; height: number };
}

/** What a finding does to the verdict: it caps it, or only draws attention. */
export type Effect = 'invalid' | 'indeterminate' | 'warning' | 'info';

export function asFinding(check: Check, effect: Effect, { code, params }: Notice): Finding {
  if (effect === 'warning' || effect === 'info') return { code, params, check, severity: effect };
  return { code, params, check, severity: 'error', verdict: effect };
}

export interface RevocationStatus {
  status: 'good' | 'revoked' | 'unknown';
  source?: 'crl' | 'ocsp' | 'register';
  /** When the authority issued the answer. */
  issuedAt?: string;
  revokedAt?: string;
}

export interface ChainLink extends CertificateSummary {
  anchor: boolean;
  /** Whether some error is about this certificate. */
  failing: boolean;
  revocation?: RevocationStatus;
}

/** Something that a signature is over: a file, a container's member, or an XML element by its path. */
export interface ScopeEntry {
  name: string;
  /** Whether it is as it was signed; `null` if it cannot be told. */
  intact: boolean | null;
}

export interface SignatureReport {
  kind: 'signature' | 'timestamp';
  /** The digest matches and the signature value verifies, whatever the trust; `null` if it cannot be told. */
  intact: boolean | null;
  /** A path leads from the signer to a trusted root, and nothing is wrong with it. */
  trusted: boolean;
  verdict: Verdict;
  level: Level;
  /** The older CAdES form, when the signature has one. */
  form?: 'X Long Type 1';
  signer: CertificateSummary | null;
  algorithm: { digest: string; key?: string };
  /** What the signer's own clock said. */
  claimedTime?: string;
  /** The signature existed by then, on the word of a trusted time-stamp. */
  provenTime?: string;
  /** From the signer upwards, as far as it could be built. */
  chain: ChainLink[];
  /** Present when the chain ends in a set of authorities that is switched on. */
  listed?: Listing;
  powerOfAttorney?: PowerOfAttorney;
  checks: Record<Check, CheckOutcome>;
  findings: Finding[];
  countersignatures: SignatureReport[];
  timestamps: SignatureReport[];
  /** In XML and in containers: what it is over. */
  scope?: ScopeEntry[];

  /** Of a time-stamp: what it covers, and the time that it states. */
  covers?: 'document' | 'signature' | 'references' | 'archive';
  statedTime?: string;

  /** PDF only, from here on. */
  field?: string;
  subFilter?: string;
  coversWholeFile?: boolean;
  /** The size of the file as it was signed. */
  signedSize?: number;
  /** The DocMDP level of a certification signature. */
  certifies?: 1 | 2 | 3;
  reason?: string;
  location?: string;
  contact?: string;
}

export interface FileFacts {
  /** For a member of a ZIP file: the ZIP's path, a slash, and the member's name. */
  path: string;
  /** The file on disk; for a member, the ZIP file. */
  file: FileRef;
  member?: string;
  size?: number;
  /** Present when `hashes` was asked for. */
  sha256?: string;
}

export interface FileReport extends FileFacts {
  format: 'pdf' | 'cms' | 'smime' | 'xml' | 'asic' | 'ooxml' | 'odf' | 'other';
  verdict: FileVerdict;
  error?: Failure;
  /** The document that a detached signature was checked against. */
  content?: FileFacts;
  /** Of a CMS message, an XML signature or an ASiC container: whether it carries its document. */
  attached?: boolean;
  signatures: SignatureReport[];
  /** On signed content that is itself signed. The file's verdict is the worse of the two. */
  inner?: InnerReport;
  /** The names of the parts that no signature covers. */
  unsignedParts?: string[];
  /** PDF: the size of the file at the end of each revision, oldest first. */
  revisions?: number[];
  /** Present when `certificates` was asked for: every certificate of every chain, by fingerprint. */
  certificates?: Record<string, CertificateView>;
  /** Present when `revocation` was asked for: the CRLs and OCSP responses relied on, in Base64. */
  revocationData?: { crls: string[]; ocsp: string[] };
}

/** `path` is a name within the outer file. */
export interface InnerReport extends Omit<FileReport, 'file' | 'content'> {
  content?: Pick<FileFacts, 'path'>;
  /** Where the content holds several signed files, as a ZIP file or a letter may: the report on each. */
  members?: InnerReport[];
}

export interface Report {
  files: FileReport[];
  /** The moment of validation. */
  validatedAt: string;
  revocation: 'try' | 'require' | 'off';
  offline: boolean;
  /** The trusted certificates at which some chain ended. */
  anchors: CertificateSummary[];
}

export function worstVerdict<Given extends FileVerdict>(verdicts: Given[]): Given | undefined {
  const order: readonly FileVerdict[] = VERDICTS_WORST_FIRST;
  return verdicts.toSorted((one, other) => order.indexOf(one) - order.indexOf(other))[0];
}

/** The reports on the signed files inside a file, the outermost first. */
export function innerReports({ inner }: Pick<FileReport, 'inner'>): InnerReport[] {
  return (inner?.members ?? (inner ? [inner] : [])).flatMap((one) => [one, ...innerReports(one)]);
}

/** A file's own signatures, and then those inside it. */
export function allSignatures(report: Pick<FileReport, 'signatures' | 'inner'>): SignatureReport[] {
  return [report, ...innerReports(report)].flatMap(({ signatures }) => signatures);
}

/** The one finding that best explains a file's verdict, if anything needs explaining. */
export function chiefReason(
  report: Pick<FileReport, 'verdict' | 'error' | 'signatures' | 'inner'>,
): Notice | undefined {
  const own = worstVerdict(report.signatures.map(({ verdict }) => verdict));
  const culprit =
    own === report.verdict
      ? undefined
      : innerReports(report).find(({ verdict }) => verdict === report.verdict);
  const inside = culprit && !report.error && chiefReason(culprit);
  if (inside)
    return {
      code: 'reason-inside',
      params: { name: culprit.path, reason: { code: inside.code, params: inside.params } },
    };

  const findings = report.signatures.flatMap((signature) => signature.findings);
  return (
    report.error ??
    findings.find((finding) => finding.verdict === 'invalid') ??
    findings.find((finding) => finding.severity === 'error') ??
    findings.find((finding) => finding.severity === 'warning')
  );
}
