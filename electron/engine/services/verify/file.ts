// Verifies one file, of whatever kind. It runs in the engine's thread or in a worker.
import { failure, toFailure } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import type { VerifyInput } from '../../../api/commands/verify.ts';
import { worstVerdict, type FileReport, type Finding } from '../../../api/report.ts';
import { conclude } from '../../cms/verification/conclusion.ts';
import { reliedOn } from '../../cms/verification/signature.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import { digestContent, digestNamed } from '../../crypto/digests.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { describeCertificate } from '../../pki/describe.ts';
import type { Basis } from '../../pki/validation/basis.ts';
import { open, type Located, type Opened } from './located.ts';
import { verifyStoredMessage, type Document } from './message.ts';
import { hasSignatureName } from './pairing.ts';
import { verifyPdf } from './pdf.ts';
import type { Job } from './plan.ts';
import { recognise } from './recognise.ts';

/** Their programs look past what they do not understand, and would show a document hidden in a message's unsigned parts. */
const DOCUMENT_NAME = /\.(pdf|zip|rar|7z|(doc|xls|ppt)[xm]?|od[tspg]|rtf|[xm]?html?|mht|svg|xml)$/i;
const SIGNATURE_NAME = /\.(sig|sgn|sign|p7s|p7m)$/i;

export type Wishes = Pick<VerifyInput, 'pdfPassword' | 'include'>;

export interface Measured {
  located: Located;
  size?: number;
  sha256?: string;
}

/** A report whose files are not yet named for the caller. */
export interface Outcome extends Omit<FileReport, 'path' | 'file' | 'member' | 'content'>, Measured {
  content?: Measured;
}

type Examined = Pick<Outcome, 'attached' | 'revisions'> & {
  verifications: Verification[];
  document?: Document & Measured;
};

/** Rejects only when cancelled: whatever is wrong with the file is in its outcome. */
export async function verifyJob(job: Job, wishes: Wishes, basis: Basis, watch: Watch = {}): Promise<Outcome> {
  const outcome: Outcome = { located: job.file, format: 'other', verdict: 'error', signatures: [] };
  if (job.error) return { ...outcome, error: job.error };

  using resources = new DisposableStack();
  const opened = new Map<Located, Opened>();
  function sourceOf(located: Located): Opened {
    const source = opened.get(located) ?? resources.use(open(located));
    opened.set(located, source);
    return source;
  }
  async function measure(located: Located): Promise<Measured> {
    const source = sourceOf(located);
    return {
      located,
      size: source.size,
      sha256: wishes.include.includes('hashes') ? await sha256Of(source, watch) : undefined,
    };
  }

  try {
    Object.assign(outcome, await measure(job.file));
    const source = sourceOf(job.file);
    const recognised = recognise(source);
    outcome.format = recognised.format;

    let examined: Examined = { verifications: [] };
    if ('ber' in recognised) {
      const documents = job.documents.map((located) => ({
        located,
        name: located.name,
        source: () => sourceOf(located),
      }));
      const { verifications, attached, document } = await verifyStoredMessage(
        recognised,
        { documents, isGiven: job.isDocumentGiven },
        basis,
        watch,
      );
      examined = { verifications, attached, document };
    } else if (recognised.format === 'pdf') {
      const document = openPdf(source, { password: job.pdfPassword ?? wishes.pdfPassword });
      examined = { verifications: await verifyPdf(document, basis, watch), revisions: document.revisions };
    } else {
      refuseMisnamed(job.file.name);
    }

    const { verifications, document, ...facts } = examined;
    const content = document && (await measure(document.located));
    for (const one of opened.values()) one.assertUnchanged();
    const remarks = remarksOn(job.file.name, outcome.format, verifications);
    const signatures = verifications.map(({ report }) =>
      remarks.length > 0 ? conclude(report, ...remarks) : report,
    );
    const verdict = worstVerdict(signatures.map((signature) => signature.verdict)) ?? 'unsigned';
    return { ...outcome, ...facts, verdict, content, signatures, ...evidenceOf(verifications, wishes) };
  } catch (error) {
    watch.signal?.throwIfAborted();
    return { ...outcome, error: toFailure(error) };
  }
}

/** A file whose name promises a signature or a PDF is damaged, rather than merely unsigned. */
function refuseMisnamed(name: string): void {
  if (hasSignatureName(name) || /\.p7m$/i.test(name)) throw failure('signature-file-unknown');
  if (/\.pdf$/i.test(name)) throw failure('pdf-name-only');
}

/** Where a file is less than its name, or its verdict, would make a reader think. */
function remarksOn(name: string, format: Outcome['format'], verifications: Verification[]): Finding[] {
  const isOnlyStamped = verifications.every(({ report }) => report.kind === 'timestamp');
  return [
    format !== 'pdf' && DOCUMENT_NAME.test(name) && finding('message-named-document'),
    isOnlyStamped && finding(SIGNATURE_NAME.test(name) ? 'timestamp-named-signature' : 'timestamp-only'),
  ].filter((one) => one !== false);
}

async function sha256Of(source: ByteSource, { signal }: Watch): Promise<string | undefined> {
  const [hash] = await digestContent([digestNamed('sha256')], chunks(source, { signal }));
  return hash?.toString('hex');
}

function evidenceOf(
  verifications: Verification[],
  { include }: Wishes,
): Pick<Outcome, 'certificates' | 'revocationData'> {
  if (!include.includes('certificates') && !include.includes('revocation')) return {};
  const { certificates, crls, ocsp } = reliedOn(verifications);
  const inBase64 = (items: { der: Buffer }[]): string[] => items.map(({ der }) => der.toString('base64'));
  return {
    certificates: include.includes('certificates')
      ? Object.fromEntries(certificates.map((one) => [one.fingerprint, describeCertificate(one)]))
      : undefined,
    revocationData: include.includes('revocation')
      ? { crls: inBase64(crls), ocsp: inBase64(ocsp) }
      : undefined,
  };
}
