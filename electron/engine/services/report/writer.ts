// Writes a verification's report in the format that was asked for.
import { setImmediate } from 'node:timers/promises';
import type { Criteria, ReportOrder, VerifyInput, WrittenReport } from '../../../api/commands/verify.ts';
import type { Report } from '../../../api/report.ts';
import { writeFile } from '../../io/output.ts';
import type { Content } from '../../io/source.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import { withSigner } from '../keys/unlock.ts';
import { warnOfCertificate } from '../sign/warnings.ts';
import { illustrate } from './changes.ts';
import type { ReportTarget } from './destination.ts';
import type { Illustrations } from './outline.ts';
import { Words } from './words.ts';

type Order = Pick<ReportOrder, 'language' | 'signer'> &
  Pick<Criteria, 'trust'> &
  Pick<VerifyInput, 'pdfPassword'> &
  ReportTarget;
type Write = (report: Report) => Promise<WrittenReport>;

const PIECES_PER_TURN = 500;

/** The key opens before `work` starts, so that a wrong PIN costs no verification. */
export function withReportWriter<Result>(
  order: Order,
  caller: Context,
  work: (write: Write) => Promise<Result>,
): Promise<Result> {
  const context = { ...caller, language: order.language ?? caller.language };
  const writerWith =
    (signer?: Signer): Write =>
    async (report) => {
      const criteria = { trust: order.trust, offline: report.offline };
      const warnings = signer ? await warnOfCertificate(signer, criteria, context) : [];
      await writeFile(order.destination, await contentOf(report, order, signer, context));
      return { output: context.files.refer(order.destination.path), warnings };
    };
  if (!order.signer) return work(writerWith());
  return withSigner(order.signer, context, (signer) => work(writerWith(signer)));
}

async function contentOf(
  report: Report,
  { format, pdfPassword }: Order,
  signer: Signer | undefined,
  context: Context,
): Promise<Content> {
  const words = new Words(context.language);
  const madeAt = context.now();
  const pictures = (): Promise<Illustrations> => illustrate(report, pdfPassword, words, context);
  switch (format) {
    case 'pdf':
      return (await import('./pdf.ts')).pdfReport(report, await pictures(), signer, context);
    case 'html':
      return inTurns(
        (await import('./html.ts')).htmlReport(report, words, madeAt, await pictures()),
        context.signal,
      );
    case 'csv':
      return inTurns((await import('./csv.ts')).csvReport(report, words), context.signal);
    case 'json':
      return inTurns((await import('./json.ts')).jsonReport(report, words, madeAt), context.signal);
  }
}

/** Joins small pieces, and lets other calls and a request to cancel in between. */
async function* inTurns(pieces: Iterable<string | Buffer>, signal: AbortSignal): AsyncGenerator<Buffer> {
  const batch: Buffer[] = [];
  for (const piece of pieces) {
    if (batch.push(Buffer.from(piece)) < PIECES_PER_TURN) continue;
    yield Buffer.concat(batch.splice(0));
    await setImmediate(undefined, { signal });
  }
  yield Buffer.concat(batch);
}
