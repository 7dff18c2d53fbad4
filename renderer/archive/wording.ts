// A record's names and values in the user's language.
import type { ArgumentsOf } from '../../electron/api/catalogue.ts';
import type { MessageCode, MessageTemplates } from '../../electron/api/messages/index.ts';
import {
  describeChanges,
  describeNote,
  retentionNotice,
  type Naming,
} from '../../electron/api/record-text.ts';
import type {
  AttributeDefinition,
  DocumentType,
  JournalEntry,
  Label,
  ReferenceAttributes,
  Titles,
} from '../../electron/api/record.ts';
import { formatDate, say, t } from '../text/index.ts';
import { language } from '../text/language.svelte.ts';
import { archive } from './archive.svelte.ts';

/** A phrase that the command has too. */
export function phrase<Code extends MessageCode>(
  code: Code,
  ...[params = {}]: ArgumentsOf<MessageTemplates[Code]>
): string {
  return say({ code, params });
}

export function labelOf({ label }: { label: Label }): string {
  return label[language.current];
}

export function typeNamed(name: string): DocumentType | undefined {
  return archive.types.find((type) => type.name === name);
}

export function typeLabel(name: string): string {
  const type = typeNamed(name);
  return type ? labelOf(type) : name;
}

export function typeOptions(): { value: string; label: string }[] {
  return archive.types.map((type) => ({ value: type.name, label: labelOf(type) }));
}

function attributeNamed(name: string): AttributeDefinition | undefined {
  return archive.types.flatMap(({ attributes }) => attributes).find((one) => one.name === name);
}

export function attributeLabel(name: string): string {
  const attribute = attributeNamed(name);
  return attribute ? labelOf(attribute) : name;
}

export function shownValue({ dataType }: AttributeDefinition, value: string): string {
  const worded = dataType === 'retention' && retentionNotice(value);
  if (worded) return say(worded);
  if (dataType === 'text') return value;
  if (dataType !== 'number') return formatDate(value);
  // As digits, so that no amount is rounded.
  const [group, point] = language.current === 'ru' ? ['\u00a0', ','] : [',', '.'];
  const [whole = '', fraction] = value.split('.');
  return (
    whole.replace(/\B/g, (_, at: number) => (at > 0 && (whole.length - at) % 3 === 0 ? group : '')) +
    (fraction ? point + fraction.padEnd(2, '0') : '')
  );
}

export function shownAttribute(type: string, name: string, value = ''): string {
  const attribute = typeNamed(type)?.attributes.find((one) => one.name === name);
  return attribute && value ? shownValue(attribute, value) : value;
}

/** In forms that the engine reads back as the same values. */
export function editableValues(type: string, reference: ReferenceAttributes): Record<string, string> {
  const editable = (name: string, value: string): string => {
    const dataType = typeNamed(type)?.attributes.find((one) => one.name === name)?.dataType;
    const worded = dataType === 'retention' && retentionNotice(value);
    if (worded) return say(worded);
    const isDay = dataType === 'date' || dataType === 'retention';
    return isDay && language.current === 'ru' ? value.split('-').reverse().join('.') : value;
  };
  return Object.fromEntries(
    Object.entries(reference).map(([name, value = '']) => [name, editable(name, value)]),
  );
}

/** A line for each change, and one for the note. */
export function detailsOf(entry: JournalEntry, titles: Titles): string[] {
  const naming: Naming = {
    attribute: attributeLabel,
    type: typeLabel,
    document: (id) => titles[id] ?? t('archive-relation-absent'),
  };
  const changes = entry.changes.map(({ field, old, new: now }) => {
    const [kind, name = ''] = field.split(':');
    const attribute = kind === 'attribute' ? attributeNamed(name) : undefined;
    const shown = (value?: string): string | undefined =>
      attribute && value ? shownValue(attribute, value) : value;
    return { field, old: shown(old), new: shown(now) };
  });
  return [...describeChanges(changes, naming), describeNote(entry, naming) ?? []]
    .flat()
    .map((line) => (typeof line === 'string' ? line : say(line)));
}
