// Records as text for a terminal.
import type { Intake } from '../../../api/commands/archive.ts';
import { describeChanges, describeNote, retentionNotice, type Naming } from '../../../api/record-text.ts';
import {
  PROPERTIES,
  type DocumentRecord,
  type DocumentSummary,
  type DocumentType,
  type Implementation,
  type JournalEntry,
  type Properties,
  type Titles,
} from '../../../api/record.ts';
import { columns } from '../../columns.ts';
import { exitCodeOf, worstExitCode, type Terminal } from '../../terminal.ts';

/** Enough of an identifier to give to another command. */
const SHORT_ID = 8;

export function listDocuments(documents: DocumentSummary[], terminal: Terminal): string[] {
  return columns(
    documents.map(({ id, type, reference, verdict }) => [
      id.slice(0, SHORT_ID),
      reference.date,
      type,
      reference.number,
      terminal.say(`verdict-${verdict}`),
      reference.title,
    ]),
  );
}

export function printDocument(document: DocumentSummary, terminal: Terminal): void {
  terminal.printResult(document, () => listDocuments([document], terminal));
}

export function printIntake(intake: Intake, terminal: Terminal): void {
  for (const { file, warnings } of intake.documents)
    for (const warning of warnings) terminal.complain(warning, file);
  for (const { file, title, error } of intake.failures)
    terminal.complain(error, title ? `${title} (${file})` : file);
  terminal.printResult(intake, () =>
    intake.documents.map(
      ({ id, outcome, reference }) => `${id}  ${terminal.say(`outcome-${outcome}`)}: ${reference.title}`,
    ),
  );
  process.exitCode = worstExitCode(intake.failures.map(({ error }) => exitCodeOf(error)));
}

export function describeRecord(
  record: DocumentRecord,
  properties: Properties,
  types: DocumentType[],
  terminal: Terminal,
): string[] {
  const type = types.find(({ name }) => name === record.type);
  const labelOf = (name: string): string =>
    type?.attributes.find((one) => one.name === name)?.label[terminal.language] ?? name;
  const shown = (name: string, value = ''): string => {
    const worded = name === 'retention' ? retentionNotice(value) : undefined;
    return worded ? terminal.translate(worded) : value;
  };
  const { until, hold } = record.retention;
  const facts = [
    [terminal.say('column-id'), record.id],
    [terminal.say('column-type'), type?.label[terminal.language] ?? record.type],
    ...Object.entries(record.reference).map(([name, value]) => [labelOf(name), shown(name, value)]),
    [terminal.say('column-keep-until'), until],
    [terminal.say('retention-state-held'), hold],
  ];
  const relations = record.relations.map(({ kind, direction, id, title }) => [
    terminal.say(`relation-${direction}-${kind}`),
    id,
    title,
  ]);
  return [
    ...section(terminal.say('column-document'), columns(facts.filter(([, value]) => value))),
    ...section(
      terminal.say('column-files'),
      record.implementations.flatMap((one) =>
        describeImplementation(one, record.broughtReports[one.id] ?? 0, terminal),
      ),
    ),
    ...section(terminal.say('line-archive-properties'), describeProperties(properties, terminal)),
    ...section(terminal.say('line-archive-relations'), columns(relations)),
    ...section(
      terminal.say('line-archive-history'),
      [...record.earlierHistory, ...record.history].flatMap((entry) =>
        describeEntry({ ...entry, document: undefined, titles: record.titles }, terminal, labelOf),
      ),
    ),
  ];
}

function describeImplementation(
  { id, form, service, detached, verdict, reports }: Implementation,
  brought: number,
  terminal: Terminal,
): string[] {
  const signatures = (reports.at(-1)?.signatures ?? []).map(({ kind, signer, verdict }) => {
    const who = terminal.say(`line-${kind}`, { name: signer?.name ?? terminal.say('signer-unknown') });
    return `${who}: ${terminal.say(`verdict-${verdict}`)}`;
  });
  const files = [service, ...detached].flatMap(({ fileName, size, mediaType, sha256 }) => [
    `${fileName}  ${size}  ${mediaType}`,
    `SHA-256 ${sha256}`,
  ]);
  const heading = `${id}  ${terminal.say(`form-${form}`)}${form === 'plain' ? '' : `: ${terminal.say(`verdict-${verdict}`)}`}`;
  const earlier = reports.slice(0, -1).map(({ verifiedAt, verdict }, index) =>
    terminal.say(index < brought ? 'line-archive-brought-report' : 'line-archive-earlier-report', {
      at: verifiedAt,
      verdict: terminal.say(`verdict-${verdict}`),
    }),
  );
  return section(heading, [...files, ...signatures, ...(form === 'plain' ? [] : earlier)]);
}

function describeProperties(properties: Properties, terminal: Terminal): string[] {
  return PROPERTIES.flatMap((name) => {
    const { holds, findings } = properties[name];
    const word = terminal.say(
      holds === null ? 'verdict-indeterminate' : holds ? 'line-archive-holds' : 'line-archive-fails',
    );
    return [
      `${terminal.say(`property-${name}`)}: ${word}`,
      ...findings.map((finding) => `   ${terminal.translate(finding)}`),
    ];
  });
}

export function describeEntry(
  entry: JournalEntry & { titles: Titles },
  terminal: Terminal,
  attribute = (name: string): string => name,
): string[] {
  const { number, at, actor, action, document, titles, changes } = entry;
  const naming: Naming = { attribute, type: (name) => name, document: (id) => titles[id] ?? id };
  const note = describeNote(entry, naming);
  const facts = [number, at, actor, terminal.say(`action-${action}`), document, document && titles[document]];
  return [
    [...facts, typeof note === 'object' ? terminal.translate(note) : note].filter(Boolean).join('  '),
    ...describeChanges(changes, naming).map((change) => `   ${terminal.translate(change)}`),
  ];
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? [heading, ...lines.map((line) => `   ${line}`)] : [];
}
