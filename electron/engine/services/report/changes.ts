// The pictures of what changed in a report's PDFs: each page as it was signed and as it is now, cropped.
import { isFailure } from '../../../api/errors.ts';
import type { FileReport, Report, SignatureReport } from '../../../api/report.ts';
import { picturesOfChange } from '../../pdf/changes/pictures.ts';
import { openPdf } from '../../pdf/document.ts';
import type { Block } from '../../pdf/drawing/layout.ts';
import type { Context } from '../context.ts';
import { openVerified } from '../verify/pictures.ts';
import { worstFirst, type Illustrations } from './outline.ts';
import type { Words } from './words.ts';

/** Of one report, and of one file in it. */
const MAX_PAGES = { report: 100, file: 5 };

/** The files with the gravest verdicts get their pictures first. */
export async function illustrate(
  { files }: Report,
  pdfPassword: string | undefined,
  words: Words,
  context: Context,
): Promise<Illustrations> {
  const illustrations: Illustrations = new Map();
  const add = (signature: SignatureReport, ...blocks: Block[]): unknown =>
    illustrations.set(signature, [...(illustrations.get(signature) ?? []), ...blocks]);
  const note = (text: string): Block => ({ kind: 'paragraph', text: { text, tone: 'muted' } });

  let room = MAX_PAGES.report;
  for (const file of worstFirst(files)) {
    const pages = changedPages(file);
    const shown = pages.slice(0, Math.min(room, MAX_PAGES.file));
    const [first] = shown;
    room -= shown.length;
    try {
      using source = first && (await openVerified(file, context));
      const document = source && openPdf(source, { password: pdfPassword });
      for (const { signature, page } of shown) {
        context.signal.throwIfAborted();
        const pictures =
          document && (await picturesOfChange(document, signature.signedSize ?? 0, page, true));
        if (!pictures?.differences) continue;
        add(
          signature,
          { kind: 'picture', png: pictures.signed, caption: words.say('changes-as-signed', { page }) },
          { kind: 'picture', png: pictures.later, caption: words.say('changes-now', { page }) },
        );
      }
    } catch (error) {
      if (!isFailure(error) || !first) throw error;
      add(first.signature, note(words.say('changes-not-drawn', { reason: words.tell(error) })));
    }
    const omitted = pages[shown.length];
    if (omitted)
      add(omitted.signature, note(words.say('changes-omitted', { count: pages.length - shown.length })));
  }
  return illustrations;
}

/** Each page once, under the earliest signature that it changed after. Pages with an error come first. */
function changedPages({ signatures }: FileReport): { signature: SignatureReport; page: number }[] {
  const found = signatures.flatMap((signature) =>
    signature.findings.flatMap(({ page, severity }) =>
      page ? { signature, page, isError: severity === 'error' } : [],
    ),
  );
  const ordered = found.toSorted((one, other) => Number(other.isError) - Number(one.isError));
  return [...Map.groupBy(ordered, ({ page }) => page).values()].flatMap((same) => same[0] ?? []);
}
