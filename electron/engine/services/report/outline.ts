// The report as headings, facts and tables. The PDF and the HTML page both draw this.
import type { CertificateSummary } from '../../../api/certificate.ts';
import { CHECKS, chiefReason, VERDICTS_WORST_FIRST } from '../../../api/report.ts';
import type { CheckOutcome, FileReport, FileVerdict, Report, SignatureReport } from '../../../api/report.ts';
import { visibleName } from '../../../api/wording.ts';
import type { Block, Text, Tone } from '../../pdf/drawing/layout.ts';
import {
  placeSignatures,
  PRODUCER,
  withInnerFiles,
  type ListedFile,
  type Placed,
  type Words,
} from './words.ts';

/** What follows a signature's checklist: the pictures of what changed after it. */
export type Illustrations = Map<SignatureReport, Block[]>;

const TONES: Record<FileVerdict | CheckOutcome, Tone> = {
  valid: 'good',
  passed: 'good',
  invalid: 'bad',
  failed: 'bad',
  error: 'bad',
  indeterminate: 'warning',
  warning: 'warning',
  unsigned: 'muted',
  skipped: 'muted',
};

export function worstFirst(files: FileReport[]): FileReport[] {
  return VERDICTS_WORST_FIRST.flatMap((verdict) => files.filter((file) => file.verdict === verdict));
}

/** All that follows the title. */
export function* outline(
  report: Report,
  words: Words,
  madeAt: Date,
  pictures: Illustrations,
): Generator<Block> {
  const files = worstFirst(report.files);
  yield facts([
    [words.say('report-moment'), words.moment(report.validatedAt)],
    [words.say('report-revocation'), words.say(`report-revocation-${report.revocation}`)],
    [words.say('report-network'), words.say(report.offline ? 'report-offline' : 'report-online')],
    [words.say('report-made'), `${words.moment(madeAt)}, ${PRODUCER}`],
  ]);
  yield { kind: 'paragraph', text: { text: words.say('report-disclaimer'), tone: 'muted' } };
  yield* results(files, words);
  yield* anchors(report.anchors, words);
  for (const [index, outer] of files.entries()) {
    for (const [depth, file] of withInnerFiles(outer).entries())
      yield* oneFile(file, depth === 0 ? `${index + 1}` : `${index + 1}/${depth}`, words, pictures);
  }
}

function* results(files: FileReport[], words: Words): Generator<Block> {
  const counts = VERDICTS_WORST_FIRST.flatMap((verdict) => {
    const count = files.filter((file) => file.verdict === verdict).length;
    return count > 0 ? `${words.verdict(verdict)}: ${count.toLocaleString(words.language)}` : [];
  });
  yield { kind: 'heading', level: 2, text: words.say('report-results', { count: files.length }) };
  yield { kind: 'paragraph', text: counts.join(' · ') };
  yield {
    kind: 'table',
    widths: [7, 26, 18, 19, 30],
    header: (['number', 'file', 'verdict', 'signer', 'reason'] as const).map((name) =>
      words.say(`report-${name}`),
    ),
    rows: files.map((file, index) => {
      const reason = chiefReason(file);
      return [
        String(index + 1),
        // The name goes on a line of its own, below its folder.
        visibleName(file.path).replace(/[/\\](?=[^/\\]+$)/, '$&\n'),
        verdictText(file.verdict, words),
        words.signers(file).join(';\n'),
        reason ? words.tell(reason) : '',
      ];
    }),
  };
}

function* anchors(used: CertificateSummary[], words: Words): Generator<Block> {
  yield { kind: 'heading', level: 2, text: words.say('report-anchors') };
  if (used.length === 0) return yield { kind: 'paragraph', text: words.say('report-no-anchors') };
  yield {
    kind: 'table',
    widths: [69, 31],
    header: [words.say('report-certificate'), words.say('report-validity')],
    rows: used.map((anchor) => [identity(anchor, words), validity(anchor, words)]),
  };
}

function* oneFile(file: ListedFile, number: string, words: Words, pictures: Illustrations): Generator<Block> {
  const { content, error } = file;
  const size = (bytes: number | undefined): string =>
    bytes === undefined ? '' : words.say('report-bytes', { count: bytes });
  yield { kind: 'heading', level: 2, text: `${number}. ${visibleName(file.path)}` };
  yield facts([
    [words.say('report-verdict'), verdictText(file.verdict, words)],
    [words.say('report-reason'), error && words.tell(error)],
    [words.say('report-size'), size(file.size)],
    ['SHA-256', file.sha256],
    [
      words.say('report-document'),
      content && [visibleName(content.path), size(content.size)].filter(Boolean).join(', '),
    ],
    [words.say('report-document-hash'), content?.sha256],
  ]);
  for (const placed of placeSignatures(file.signatures)) {
    const title = `${[number, ...placed.place].join('.')}. ${words.kind(placed)}`;
    yield { kind: 'heading', level: 3, text: `${title}: ${words.signer(placed.signature)}` };
    yield signatureFacts(placed, words);
    yield checklist(placed.signature, words);
    yield* pictures.get(placed.signature) ?? [];
    if (placed.signature.chain.length > 0) yield chain(placed.signature, words);
  }
}

function signatureFacts({ signature }: Placed, words: Words): Block {
  const { kind, signer, claimedTime, provenTime, statedTime, certifies } = signature;
  const moment = (time: string | undefined): string | undefined => time && words.moment(time);
  const unproven = kind === 'signature' ? words.say('report-unproven') : undefined;
  return facts([
    [words.say('report-verdict'), verdictText(signature.verdict, words)],
    [words.say('report-organisation'), visibleName(signer?.organisation ?? '')],
    [words.say('report-person'), visibleName(signer?.person ?? '')],
    [words.say('report-position'), visibleName(signer?.title ?? '')],
    [words.say('report-identifiers'), words.identifiers(signature)],
    [words.say('report-claimed'), moment(claimedTime)],
    [words.say('report-stated'), moment(statedTime)],
    [words.say('report-proven'), moment(provenTime) ?? unproven],
    [words.say('report-level'), words.level(signature)],
    [words.say('report-algorithm'), words.algorithm(signature)],
    [words.say('report-scope'), signature.scope?.map(({ name }) => visibleName(name)).join('\n')],
    [words.say('report-field'), visibleName(signature.field ?? '')],
    [words.say('report-certifies'), certifies && words.say(`report-certifies-${certifies}`)],
    [words.say('report-signing-reason'), visibleName(signature.reason ?? '')],
    [words.say('report-location'), visibleName(signature.location ?? '')],
  ]);
}

function checklist({ checks, findings }: SignatureReport, words: Words): Block {
  return {
    kind: 'table',
    widths: [24, 18, 58],
    header: [words.say('report-check'), words.say('report-outcome'), words.say('report-findings')],
    rows: CHECKS.map((check) => [
      words.say(`report-check-${check}`),
      { text: words.say(`report-outcome-${checks[check]}`), tone: TONES[checks[check]] },
      findings
        .filter((finding) => finding.check === check)
        .map((finding) => words.finding(finding))
        .join('\n'),
    ]),
  };
}

function chain(signature: SignatureReport, words: Words): Block {
  return {
    kind: 'table',
    widths: [69, 31],
    header: [words.say('report-chain'), words.say('report-validity-and-status')],
    rows: signature.chain.map((link) => [
      identity(link, words),
      { text: `${validity(link, words)}\n${words.status(link)}`, tone: link.failing ? 'bad' : 'plain' },
    ]),
  };
}

function identity(
  { name, issuerName, serialNumber, fingerprint, practice }: CertificateSummary,
  words: Words,
): string {
  return [
    practice ? words.say('report-practice', { name }) : visibleName(name),
    words.say('report-issued', { issuer: issuerName, serial: serialNumber }),
    fingerprint,
  ].join('\n');
}

function validity({ notBefore, notAfter }: CertificateSummary, words: Words): string {
  return `${words.moment(notBefore)} –\n${words.moment(notAfter)}`;
}

function verdictText(verdict: FileVerdict, words: Words): Text {
  return { text: words.verdict(verdict), tone: TONES[verdict], bold: true };
}

/** A fact without a value is left out. */
function facts(rows: [string, Text | undefined][]): Block {
  return { kind: 'facts', rows: rows.filter((row): row is [string, Text] => Boolean(row[1])) };
}
