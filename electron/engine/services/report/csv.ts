// One row for each signature, or for a file that has none. Each row is whole, so it survives sorting.
import { CHECKS, type Report, type SignatureReport } from '../../../api/report.ts';
import { visibleName } from '../../../api/wording.ts';
import { csvChunks } from '../../io/csv.ts';
import { worstFirst } from './outline.ts';
import { placeSignatures, withInnerFiles, type ListedFile, type Placed, type Words } from './words.ts';

type Column<Subject> = [title: string, valueOf: (subject: Subject) => string | number | undefined];

export function csvReport(report: Report, words: Words): Iterable<Buffer> {
  return csvChunks(rowsOf(report, words), words.language);
}

function* rowsOf(report: Report, words: Words): Generator<string[]> {
  const [ofFile, ofSignature, ofReport] = [fileColumns(words), signatureColumns(words), reportColumns(words)];
  const ofPerson = personColumns(words);
  yield [...ofFile, ...ofSignature, ...ofReport, ...ofPerson].map(([title]) => title);
  const terms = cells(ofReport, report);
  for (const file of worstFirst(report.files).flatMap(withInnerFiles)) {
    const signatures = file.signatures.length > 0 ? placeSignatures(file.signatures) : [undefined];
    for (const placed of signatures)
      yield [
        ...cells(ofFile, file),
        ...cells(ofSignature, placed),
        ...terms,
        ...cells(ofPerson, placed?.signature),
      ];
  }
}

function cells<Subject>(columns: Column<Subject>[], subject: Subject | undefined): string[] {
  return columns.map(([, valueOf]) => (subject ? visibleName(String(valueOf(subject) ?? '')) : ''));
}

function fileColumns(words: Words): Column<ListedFile>[] {
  return [
    [words.say('report-file'), ({ path }) => path],
    [words.say('report-file-verdict'), ({ verdict }) => words.verdict(verdict)],
    [words.say('report-file-error'), ({ error }) => error && words.tell(error)],
    [words.say('report-size'), ({ size }) => size],
    ['SHA-256', ({ sha256 }) => sha256],
    [words.say('report-document'), ({ content }) => content?.path],
    [words.say('report-document-hash'), ({ content }) => content?.sha256],
  ];
}

function signatureColumns(words: Words): Column<Placed>[] {
  const describeChain = ({ chain }: SignatureReport): string =>
    chain.map((link) => `${link.name} (${words.status(link)})`).join(' → ');
  const describeAnchor = ({ chain }: SignatureReport): string | undefined =>
    chain.flatMap(({ anchor, name, fingerprint }) => (anchor ? `${name} (${fingerprint})` : [])).at(-1);
  const own: Column<SignatureReport>[] = [
    [words.say('report-verdict'), ({ verdict }) => words.verdict(verdict)],
    [words.say('report-signer'), (signature) => words.signer(signature)],
    [words.say('report-organisation'), ({ signer }) => signer?.organisation],
    [words.say('report-fingerprint'), ({ signer }) => signer?.fingerprint],
    [words.say('report-level'), (signature) => words.level(signature)],
    [words.say('report-algorithm'), (signature) => words.algorithm(signature)],
    [`${words.say('report-claimed')} (UTC)`, ({ claimedTime }) => inUtc(claimedTime)],
    [`${words.say('report-stated')} (UTC)`, ({ statedTime }) => inUtc(statedTime)],
    [`${words.say('report-proven')} (UTC)`, ({ provenTime }) => inUtc(provenTime)],
    ...CHECKS.map((check): Column<SignatureReport> => [
      `${words.say('report-check')}: ${words.say(`report-check-${check}`)}`,
      ({ checks }) => words.say(`report-outcome-${checks[check]}`),
    ]),
    [words.say('report-findings'), ({ findings }) => findings.map((one) => words.finding(one)).join(' ')],
    [words.say('report-chain'), describeChain],
    [words.say('report-anchor'), describeAnchor],
  ];
  return [
    // Alone in a cell, "1.2" would turn into a date.
    [words.say('report-signature'), (placed) => `${words.kind(placed)} ${placed.place.join('.')}`],
    ...own.map(([title, valueOf]): Column<Placed> => [title, ({ signature }) => valueOf(signature)]),
  ];
}

function reportColumns(words: Words): Column<Report>[] {
  return [
    [`${words.say('report-moment')} (UTC)`, ({ validatedAt }) => inUtc(validatedAt)],
    [words.say('report-revocation'), ({ revocation }) => words.say(`report-revocation-${revocation}`)],
    [words.say('report-network'), ({ offline }) => words.say(offline ? 'report-offline' : 'report-online')],
    [words.say('report-notice'), () => words.say('report-disclaimer')],
  ];
}

/** They come last, so that the columns that programs count on stay where they are. */
function personColumns(words: Words): Column<SignatureReport>[] {
  return [
    [words.say('report-person'), ({ signer }) => signer?.person],
    [words.say('report-position'), ({ signer }) => signer?.title],
    [words.say('report-identifiers'), (signature) => words.identifiers(signature)],
  ];
}

/** The form that spreadsheets of every region read as a time. */
function inUtc(moment: string | undefined): string | undefined {
  return moment?.slice(0, 19).replace('T', ' ');
}
