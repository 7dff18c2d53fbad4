// What the window and the command both say of a record.
import type { Notice } from './catalogue.ts';
import type { Result } from './contract.ts';
import { notice } from './messages/index.ts';
import type { Change, JournalEntry, ServiceAttributes } from './record.ts';

/** For years and for ever. Any other retention is a date. */
export function retentionNotice(value: string | undefined): Notice | undefined {
  if (value === 'permanent') return notice('retention-for-ever');
  return value?.endsWith('y') ? notice('retention-years', { years: parseInt(value) }) : undefined;
}

export function lacksPassword(error: Notice | undefined): boolean {
  return error?.code.startsWith('pdf-password-') ?? false;
}

/** What to tell the user once a backup is restored, after its problems and consequences. */
export function describeRestored({
  documents,
  keys,
  previous,
  setAside,
}: Result<'backup.restore'>): Notice[] {
  return [
    keys === undefined
      ? notice('restore-done', { count: documents })
      : notice('restore-whole-done', { documents, keys }),
    ...(previous ? [notice('restore-previous', { path: previous })] : []),
    ...(setAside ? [notice('set-aside', { path: setAside })] : []),
  ];
}

/** How a front end names what the journal knows by a name or an identifier. */
export interface Naming {
  attribute(name: string): string;
  type(name: string): string;
  document(id: string): string | Notice;
}

const IDENTIFIER = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

/** The identifiers of the documents that an entry names. */
export function documentsIn({ document, note, changes }: JournalEntry): string[] {
  const related = changes.map(({ field }) => String(field).split(':')[2]);
  return [document, note, ...related].flatMap((text) => (text && IDENTIFIER.test(text) ? [text] : []));
}

/** The changes of a journal entry that a person would read. */
export function describeChanges(changes: Change[], naming: Naming): Notice[] {
  const described = changes.flatMap(({ field, old, new: now }): Notice[] => {
    const [kind, name = '', id = ''] = field.split(':');
    switch (kind) {
      case 'type':
        return [describeValue(notice('column-type'), old && naming.type(old), now && naming.type(now))];
      case 'attribute':
        return [describeValue(naming.attribute(name), old, now)];
      case 'hold':
        return [describeValue(notice('retention-state-held'), old, now)];
      case 'relation':
        return [
          notice('change-value', {
            name: { code: `relation-from-${name}`, params: {} },
            value: naming.document(id),
          }),
        ];
      default:
        return [];
    }
  });
  return [...described, ...describeFiles(changes)];
}

/** A file that only moved up the list, when another was split off, is no news. */
function describeFiles(changes: Change[]): Notice[] {
  const files = changes.filter(({ field }) => field.startsWith('file:'));
  const before = new Set(files.flatMap(({ old }) => old ?? []));
  const after = new Set(files.flatMap((change) => change.new ?? []));
  const name = notice('column-file');
  return [
    ...[...before]
      .filter((json) => !after.has(json))
      .map((json) => describeValue(name, fileNameIn(json), undefined)),
    ...[...after]
      .filter((json) => !before.has(json))
      .map((json) => describeValue(name, undefined, fileNameIn(json))),
  ];
}

export function describeNote({ action, note }: JournalEntry, naming: Naming): string | Notice | undefined {
  if (note === undefined) return undefined;
  switch (action) {
    case 'disposed':
    case 'returned':
    case 'act-drawn':
    case 'act-kept':
      return notice('act-title', { number: note });
    case 'type-saved':
    case 'type-deleted':
      return naming.type(note);
    case 'offered':
      return IDENTIFIER.test(note) ? notice('note-in-bag') : note;
    case 'split':
    case 'split-off':
      return notice(`note-${action}`, { title: naming.document(note) });
    default:
      return note;
  }
}

function describeValue(name: string | Notice, old: string | undefined, now: string | undefined): Notice {
  if (old === undefined) return notice('change-value', { name, value: now ?? '' });
  return now === undefined
    ? notice('change-cleared', { name, old })
    : notice('change-replaced', { name, old, value: now });
}

function fileNameIn(json = ''): string {
  try {
    return String((JSON.parse(json) as ServiceAttributes).fileName);
  } catch {
    // An entry that came with a bag can hold anything.
    return json;
  }
}
