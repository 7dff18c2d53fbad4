// Verifies an implementation, on disk or in the archive, into a report that can be kept.
import type { Reading } from '../../../api/commands/archive.ts';
import { failure, isFailure, toFailure, type Failure } from '../../../api/errors.ts';
import {
  EVIDENCE_KINDS,
  type EvidenceKind,
  type Implementation,
  type KeptReport,
} from '../../../api/record.ts';
import { worstVerdict, type FileVerdict, type SignatureReport } from '../../../api/report.ts';
import type { Connection } from '../../archive/connection.ts';
import { openContent, sha256Of } from '../../archive/contents.ts';
import type { NewReport } from '../../archive/implementations.ts';
import { reliedOn, withEmbedded } from '../../cms/verification/signature.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import type { Watch } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { parseValidationData, type EncodedValidationData } from '../../pki/validation-data.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import type { Context } from '../context.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { verifyStoredMessage } from '../verify/message.ts';
import { refuseMisnamed, reportsUnderName } from '../verify/naming.ts';
import { verifyPdf } from '../verify/pdf.ts';
import { recognise, type Recognised } from '../verify/recognise.ts';
import type { Layer } from './intake/layers.ts';

export interface Verifying {
  /** As of this moment, which moves on through a batch. */
  validationContext(): ValidationContext;
  password?: string;
  watch: Watch;
}

export function prepareVerifying(reading: Partial<Reading>, context: Context): Verifying {
  const validationContext = readValidationContext(reading, context);
  return {
    validationContext: () => ({ ...validationContext, at: context.now(), now: context.now() }),
    password: reading.pdfPassword,
    watch: { signal: context.signal },
  };
}

/** What earlier reports relied on may no longer be had from anywhere else. It is not trusted for that. */
export function withEvidence(verifying: Verifying, evidence: EncodedValidationData): Verifying {
  const validationData = parseValidationData(evidence);
  return {
    ...verifying,
    validationContext: () => withEmbedded(verifying.validationContext(), validationData),
  };
}

export function evidenceOf(
  reports: Pick<KeptReport, 'evidence'>[],
  read: (hash: string, kind: EvidenceKind) => Buffer,
): EncodedValidationData {
  const ofKind = (kind: EvidenceKind): Buffer[] =>
    [...new Set(reports.flatMap(({ evidence }) => evidence[kind]))].map((hash) => read(hash, kind));
  return { certificates: ofKind('certificates'), crls: ofKind('crls'), ocsp: ofKind('ocsp') };
}

export function readEvidence(db: Connection, hash: string): Buffer {
  const source = openContent(db, hash, hash);
  const bytes = source.read(0, source.size);
  if (sha256Of(bytes) !== hash) throw failure('archive-content-damaged', { name: hash });
  return bytes;
}

export function storedFiles(db: Connection, { service, detached }: Implementation): [Layer, ...Layer[]] {
  const open = ({ fileName, sha256 }: typeof service): Layer => ({
    name: fileName,
    source: openContent(db, sha256, fileName),
  });
  return [open(service), ...detached.map(open)];
}

/** Whatever is wrong with the files themselves goes into the report. */
export async function makeReport(
  [main, ...detached]: [Layer, ...Layer[]],
  verifying: Verifying,
): Promise<NewReport> {
  const validationContext = verifying.validationContext();
  const verifications: Verification[] = [];
  const signatures: SignatureReport[] = [];
  let error: Failure | undefined;
  for (const file of [main, ...detached]) {
    try {
      const recognised = recognise(file.source);
      const found = await verifyFile(
        { ...file, recognised },
        file === main ? undefined : main,
        validationContext,
        verifying,
      );
      verifications.push(...found);
      signatures.push(...reportsUnderName(file.name, recognised.format, found));
    } catch (cause) {
      verifying.watch.signal?.throwIfAborted();
      if (!isFailure(cause) || isFailure(cause, 'file-changed', 'file-failed', 'archive-content-damaged'))
        throw cause;
      error ??= { ...toFailure(cause), detail: undefined };
    }
  }

  const verdicts: FileVerdict[] = [
    ...signatures.map(({ verdict }) => verdict),
    ...(error ? (['error'] as const) : []),
  ];
  const relied = reliedOn(verifications);
  const hashes = (kind: EvidenceKind): string[] => relied[kind].map(({ der }) => sha256Of(der));
  return {
    report: {
      verifiedAt: validationContext.now.toISOString(),
      verdict: worstVerdict(verdicts) ?? 'unsigned',
      error,
      signatures,
      evidence: { certificates: hashes('certificates'), crls: hashes('crls'), ocsp: hashes('ocsp') },
    },
    evidence: EVIDENCE_KINDS.flatMap((kind) => relied[kind].map(({ der }) => der)),
  };
}

async function verifyFile(
  { name, source, recognised }: Layer & { recognised: Recognised },
  document: Layer | undefined,
  validationContext: ValidationContext,
  { password, watch }: Verifying,
): Promise<Verification[]> {
  const quietly = { signal: watch.signal };
  if ('ber' in recognised) {
    const documents = document ? [{ name: document.name, source: () => document.source }] : [];
    return (await verifyStoredMessage(recognised, { documents, isGiven: true }, validationContext, quietly))
      .verifications;
  }
  // A PDF given as a detached signature must not lend its own signatures to another file.
  if (document) throw failure('signature-file-unknown');
  if (recognised.format === 'pdf')
    return verifyPdf(openPdf(source, { password }), validationContext, quietly);
  refuseMisnamed(name);
  return [];
}
