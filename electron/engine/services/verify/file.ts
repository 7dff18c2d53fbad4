// Verifies one file, of whatever kind. It runs in the engine's thread or in a worker.
import { toFailure } from '../../../api/errors.ts';
import type { VerifyInput } from '../../../api/commands/verify.ts';
import { worstVerdict, type FileReport } from '../../../api/report.ts';
import { reliedOn } from '../../cms/verification/signature.ts';
import type { Verification } from '../../cms/verification/timestamp.ts';
import { digestContent, digestNamed } from '../../crypto/digests.ts';
import { chunks, type ByteSource, type Watch } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { describeCertificate } from '../../pki/describe.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { open, type Located, type Opened } from './located.ts';
import { verifyStoredMessage, type Document } from './message.ts';
import { refuseMisnamed, reportsUnderName } from './naming.ts';
import { verifyPdf } from './pdf.ts';
import type { Job } from './plan.ts';
import { recognise } from './recognise.ts';

export type VerifyOptions = Pick<VerifyInput, 'pdfPassword' | 'include'>;

export interface FileMeasures {
  located: Located;
  size?: number;
  sha256?: string;
}

/** A report whose files are not yet named for the caller. */
export interface Outcome extends Omit<FileReport, 'path' | 'file' | 'member' | 'content'>, FileMeasures {
  content?: FileMeasures;
}

type Examined = Pick<Outcome, 'attached' | 'revisions'> & {
  verifications: Verification[];
  document?: Document & FileMeasures;
};

/** Rejects only when cancelled: whatever is wrong with the file is in its outcome. */
export async function verifyJob(
  job: Job,
  options: VerifyOptions,
  validationContext: ValidationContext,
  watch: Watch = {},
): Promise<Outcome> {
  const outcome: Outcome = { located: job.file, format: 'other', verdict: 'error', signatures: [] };
  if (job.error) return { ...outcome, error: job.error };

  using resources = new DisposableStack();
  const opened = new Map<Located, Opened>();
  function sourceOf(located: Located): Opened {
    const source = opened.get(located) ?? resources.use(open(located));
    opened.set(located, source);
    return source;
  }
  async function measure(located: Located): Promise<FileMeasures> {
    const source = sourceOf(located);
    return {
      located,
      size: source.size,
      sha256: options.include.includes('hashes') ? await sha256Of(source, watch) : undefined,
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
        validationContext,
        watch,
      );
      examined = { verifications, attached, document };
    } else if (recognised.format === 'pdf') {
      const document = openPdf(source, { password: job.pdfPassword ?? options.pdfPassword });
      examined = {
        verifications: await verifyPdf(document, validationContext, watch),
        revisions: document.revisions,
      };
    } else {
      refuseMisnamed(job.file.name);
    }

    const { verifications, document, ...facts } = examined;
    const content = document && (await measure(document.located));
    for (const one of opened.values()) one.assertUnchanged();
    const signatures = reportsUnderName(job.file.name, outcome.format, verifications);
    const verdict = worstVerdict(signatures.map((signature) => signature.verdict)) ?? 'unsigned';
    return { ...outcome, ...facts, verdict, content, signatures, ...evidenceOf(verifications, options) };
  } catch (error) {
    watch.signal?.throwIfAborted();
    return { ...outcome, error: toFailure(error) };
  }
}

async function sha256Of(source: ByteSource, { signal }: Watch): Promise<string | undefined> {
  const [hash] = await digestContent([digestNamed('sha256')], chunks(source, { signal }));
  return hash?.toString('hex');
}

function evidenceOf(
  verifications: Verification[],
  { include }: VerifyOptions,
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
