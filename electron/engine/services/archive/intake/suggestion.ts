// Attributes to begin from, taken from the document's heading, its properties and its signer.
import { extname } from 'node:path';
import type { ReferenceAttributes } from '../../../../api/record.ts';
import type { SignatureReport } from '../../../../api/report.ts';
import { GENERAL_TYPE } from '../../../archive/document-types.ts';
import { localDay } from '../../../archive/retention.ts';
import { findDate } from '../../../archive/values.ts';
import type { DocumentText } from './text.ts';

const HEAD_LINES = 15;
const MAX_HEADING_LENGTH = 160;
/** The date is looked for in the heading and just under it. */
const DATE_LINES = 4;

const HEADINGS = Object.entries({
  contract:
    /^((\p{L}+ ){0,2}(contract|agreement)|(\p{L}+ый |\p{L}+ой )?договор|контракт|(дополнительное )?соглашение)(?!\p{L})/iu,
  order: /^(order|приказ|распоряжение)(?!\p{L})/iu,
  act: /^((acceptance )?act|акт)(?!\p{L})/iu,
  invoice: /^(invoice|сч[её]т)(?!\p{L})/iu,
  letter: /^(letter|письмо)(?!\p{L})/iu,
});
const NUMBER = /(?:№|\bNo\b\.?|#)\s*([\p{L}\p{N}/.-]*\d(?:[\p{L}\p{N}/.-]*[\p{L}\p{N}])?)/u;
const DATE =
  /(?<![\d.])(\d\d?\.\d\d\.\d{4}|\d{4}-\d\d-\d\d|[«"]?\d\d?[»"]? \p{L}{3,9} \d{4}|\p{L}{3,9} \d\d?, \d{4})(?!\d)/gu;
/** What programs put there when nobody gave a title. */
const NO_TITLE = /^(untitled|document\d*|документ\d*|без названия|microsoft (word|excel) - .*|.*\.\w{2,4})$/i;

export interface Suggested {
  type: string;
  reference: ReferenceAttributes;
}

/** A file's own times are service attributes, so none of them is ever taken for the document's date. */
export function suggest(
  fileName: string,
  { text, title, author }: DocumentText,
  signatures: SignatureReport[],
): Suggested {
  const lines = text
    .slice(0, 4000)
    .split('\n')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean)
    .slice(0, HEAD_LINES);
  const typeOf = (line: string): string | undefined => HEADINGS.find(([, start]) => start.test(line))?.[0];
  const index = lines.findIndex((line) => line.length <= MAX_HEADING_LENGTH && typeOf(line));
  const heading = lines[index];
  const around = heading ? lines.slice(index, index + DATE_LINES) : [];
  const written = (around.join('\n').match(DATE) ?? []).map(findDate).find(Boolean);

  const first = signatures.find(({ kind, intact }) => kind === 'signature' && intact);
  const signedAt = first?.provenTime ?? first?.claimedTime;
  return {
    type: (heading && typeOf(heading)) ?? GENERAL_TYPE,
    reference: {
      title: title && !NO_TITLE.test(title) ? title : (heading ?? titleFromName(fileName)),
      number: NUMBER.exec(around.slice(0, 2).join('\n'))?.[1],
      date: written ?? (signedAt && localDay(new Date(signedAt))),
      author: first?.signer?.name ?? author,
      organisation: first?.signer?.organisation,
    },
  };
}

export function titleFromName(fileName: string): string {
  const stem = fileName.slice(0, fileName.length - extname(fileName).length);
  return (
    stem
      .replace(/(\.(signed|extended)){1,20}$/i, '')
      .replace(/\p{Cc}/gu, '')
      .trim() || '—'
  );
}
