// The report as a PDF, signed if there is a signer.
import type { SignJob } from '../../../api/commands/sign.ts';
import type { Report } from '../../../api/report.ts';
import { bufferSource, type Content } from '../../io/source.ts';
import { openPdf } from '../../pdf/document.ts';
import { layOutPdf, type Block } from '../../pdf/drawing/layout.ts';
import { planSignature } from '../../pdf/signing/plan.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import { signPdf } from '../../formats/pdf/sign.ts';
import { loadTemplate } from '../sign/stamp.ts';
import { outline, type Illustrations } from './outline.ts';
import { Words } from './words.ts';

/** Under the title, where a reader sees it first. */
const STAMP = { kind: 'box', page: 1, x: 48, y: 686, width: 240, height: 76 } as const;

export async function pdfReport(
  report: Report,
  pictures: Illustrations,
  signer: Signer | undefined,
  context: Context,
): Promise<Content> {
  const { language, signal } = context;
  const words = new Words(language);
  const title = words.say('report-title');
  const createdAt = context.now();
  function* blocks(): Generator<Block> {
    yield { kind: 'heading', text: title };
    if (signer) yield { kind: 'space', height: STAMP.height + 10 };
    yield* outline(report, words, createdAt, pictures);
  }
  const footer = `${title} · ${words.moment(report.validatedAt)}`;
  const pdf = await layOutPdf({ title, language, createdAt, footer, blocks: blocks() }, signal);
  return signer ? sign(pdf, signer, context) : [pdf];
}

async function sign(pdf: Buffer, signer: Signer, context: Context): Promise<Content> {
  const job: SignJob = { files: [], stamp: STAMP };
  const document = openPdf(bufferSource(pdf));
  const makeStamp = await loadTemplate(job, context);
  const { language, now, signal } = context;
  const signing = { job, signer, makeStamp, language, now, watch: { signal } };
  return signPdf({ document, plan: planSignature(document, job) }, signing);
}
