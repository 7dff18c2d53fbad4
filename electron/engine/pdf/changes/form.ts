// The interactive form: its fields, their values, and the signatures in them.
import { notice } from '../../../api/messages/index.ts';
import { inheritedBy, readFields, signatureIn, type Field, type Node } from '../fields.ts';
import type { Revision } from '../revision.ts';
import { isFlags, type Value } from '../syntax/objects.ts';
import { isOnlyFrame } from '../content/appearance.ts';
import { altered, type Change, type Outcome } from './change.ts';
import { changesOwnFont, settingChanges } from './form-settings.ts';
import { pairUp } from './pairing.ts';
import type { Step } from './step.ts';
import { hasOneValue, unlessShown, valueText } from './value.ts';

/** `Kids` is compared through the fields and widgets in it. The rest is bookkeeping. */
const SKIPPED = ['Kids', 'P', 'M', 'Type', 'StructParent', 'Ff', 'F', 'NM', 'TU', 'H'];
const VALUE_KEYS = ['V', 'I', 'RV', 'AS'];
const LOOK_KEYS = ['AP', 'DA', 'DR', 'MK', 'Q', 'BS', 'Border'];
const SIGNING_KEYS = [...VALUE_KEYS, ...LOOK_KEYS, 'Lock', 'Contents'];

const READ_ONLY = 1;
const PUSH_BUTTON = 1 << 16;
const COMB = 1 << 24;
/** Of a widget's flags, the one that changes nothing about whether it is seen. */
const LOCKED = 128;
const SHOWN_VALUE_LENGTH = 80;

export function* formChanges(step: Step): Generator<Outcome> {
  const { before, after } = step;
  const { kept, removed, added } = pairUp(readFields(before), readFields(after), (one, other) =>
    step.same(one.name, other.name, 'linked'),
  );
  for (const { name: field } of removed)
    yield { grade: 'content', what: notice('pdf-change-field-removed', { field }) };

  const types = new Map(readFields(before).map(({ name, type }) => [name, type]));
  for (const field of added) {
    // Fields of one name share their value, so a namesake can change what the first one shows.
    const areSignatures = field.type === 'Sig' && types.get(field.name) === 'Sig';
    if (!areSignatures && field.terminal && types.has(field.name)) yield altered(field);
    else if (after.dictionary(field.entries.get('AA'))?.size) yield altered(field);
    if (signatureIn(after, field)) yield signed(step, field);
    else if (field.type === 'Sig')
      yield {
        grade: 'form',
        routine: true,
        what: notice('pdf-change-signature-field', { field: field.name }),
      };
    else if (field.terminal)
      yield { grade: 'design', what: notice('pdf-change-field-added', { field: field.name }) };
  }
  for (const [one, other] of kept) {
    const inherits = one.parent !== undefined || other.parent !== undefined;
    if (inherits || !step.leavesAlone(one, other)) yield* fieldChanges(step, one, other);
  }
  yield* settingChanges(step, kept);
}

function signed(step: Step, later: Field): Change {
  const field = later.name;
  const kind = step.signatures.get(field)?.kind;
  if (kind === 'timestamp')
    return { grade: 'ltaUpdate', routine: true, what: notice('pdf-change-timestamp') };
  // A copy of another signature, or one whose byte range is at fault, vouches for nothing.
  return kind
    ? { grade: 'form', routine: true, what: notice('pdf-change-signature', { field }) }
    : altered(later);
}

function* fieldChanges(step: Step, one: Field, other: Field): Generator<Outcome> {
  const { before, after } = step;
  const field = other.name;
  const separate = ({ widgets, entries }: Field): Node[] =>
    widgets.filter((widget) => widget.entries !== entries);
  const widgets = pairUp(separate(one), separate(other), (a, b) => step.same(a.entries, b.entries, 'linked'));
  const parts: [Node, Node][] = [[one, other], ...widgets.kept];
  const keys = parts.flatMap(([a, b]) =>
    step
      .differingKeys(a.entries, b.entries, SKIPPED)
      .filter((key) => key !== 'DR' || changesOwnFont(step, a.entries, b.entries, other)),
  );
  keys.push(...inheritedChanges(step, one, other));
  const isSigningNow = !signatureIn(before, one) && signatureIn(after, other) !== undefined;

  const isRebuilt =
    one.name !== other.name ||
    one.type !== other.type ||
    widgets.removed.length > 0 ||
    parts.some(([a, b]) => a.entries !== b.entries && b.entries.ambiguous) ||
    !parts.every((part) => keepsFieldFlags(step, part)) ||
    (!isSigningNow && (!parts.every((part) => keepsWidgetFlags(step, part)) || widgets.added.length > 0));
  if (isRebuilt) yield altered(other);

  if (isSigningNow) {
    yield { ...signed(step, other), field };
    const losesLock = keys.includes('Lock') && one.entries.has('Lock');
    if (losesLock || keys.some((key) => !SIGNING_KEYS.includes(key))) yield altered(other);
  } else if (keys.length === 0) return;
  else if (signatureIn(before, one))
    yield { grade: 'content', what: notice('pdf-change-signature-altered', { field }) };
  else if (keys.some((key) => !VALUE_KEYS.includes(key) && !LOOK_KEYS.includes(key))) yield altered(other);
  else yield* filling(step, one, other, keys);
}

/** A field may become read-only, and no more. */
function keepsFieldFlags({ before, after }: Step, [one, other]: [Node, Node]): boolean {
  const was = before.resolve(inheritedBy(before, one.entries, 'Ff')) ?? 0;
  const now = after.resolve(inheritedBy(after, other.entries, 'Ff')) ?? 0;
  return was === now || (isFlags(was) && now === (was | READ_ONLY));
}

function keepsWidgetFlags({ before, after }: Step, [one, other]: [Node, Node]): boolean {
  const was = before.resolve(one.entries.get('F')) ?? 0;
  const now = after.resolve(other.entries.get('F')) ?? 0;
  return was === now || (isFlags(was) && now === (was ^ LOCKED));
}

/** The keys that differ in the fields above it, and pass down. */
function inheritedChanges(step: Step, one: Field, other: Field): string[] {
  const inherited = (field: Field | undefined, key: string): Value | undefined =>
    field && (field.entries.get(key) ?? inherited(field.parent, key));
  if (!one.parent && !other.parent && !other.entries.has('Parent')) return [];
  const isSame = (key: string): boolean =>
    step.same(inherited(one, key), inherited(other, key), 'linked', key) &&
    step.same(
      inheritedBy(step.before, one.entries, key),
      inheritedBy(step.after, other.entries, key),
      'linked',
      key,
    );
  return ['V', 'DA', 'DR', 'Q'].filter((key) => !isSame(key));
}

function* filling(step: Step, one: Field, other: Field, keys: string[]): Generator<Outcome> {
  const { before, after } = step;
  const field = other.name;
  // A button that is on may show that by its background alone.
  const says = (revision: Revision, { type, value, widgets }: Field): boolean =>
    (type === 'Btn' && valueText(revision, value) !== '') ||
    widgets.some(({ entries }) => !isOnlyFrame(revision, entries));
  const [was, value] = [shownValue(before, one.value), shownValue(after, other.value)];
  const isFilled = keys.includes('V') || keys.includes('I');
  // A total is read-only for the user, and still follows from the fields that they fill in.
  const isCalculated = before.dictionary(one.entries.get('AA'))?.has('C') ?? false;
  const isFixed = one.type === 'Sig' || ((one.flags & (READ_ONLY | PUSH_BUTTON)) !== 0 && !isCalculated);

  const isRedrawn = keys.includes('AP') || (isFilled && keys.includes('AS'));
  const misleads: Change = {
    grade: 'unclear',
    field,
    what: notice('pdf-change-field-misleads', { field, value }),
  };
  if (isFilled && !hasOneValue(after, other, keys.includes('I'))) yield misleads;
  else if (isRedrawn) yield unlessShown(after, other, misleads, keys.includes('AP'));
  if (isFilled && isFixed) yield altered(other);
  else if (isFilled && was === '')
    yield { grade: 'form', field, what: notice('pdf-change-field-filled', { field, value }) };
  else if (isFilled)
    yield { grade: 'form', field, what: notice('pdf-change-field-refilled', { field, was, value }) };
  else if (keys.includes('AS') || says(before, one) || says(after, other)) {
    // Viewers draw the values of fields that came without an appearance, and save what they drew.
    const hasFace = value !== '' || one.type === 'Btn' || (one.flags & COMB) !== 0;
    const wasUndrawn =
      !isFixed && hasFace && keys.includes('AP') && !one.widgets.some(({ entries }) => entries.has('AP'));
    yield { grade: wasUndrawn ? 'form' : 'unclear', field, what: notice('pdf-change-field-look', { field }) };
  }
}

function shownValue(revision: Revision, value: Value): string {
  const text = valueText(revision, value);
  return text.length > SHOWN_VALUE_LENGTH ? `${text.slice(0, SHOWN_VALUE_LENGTH)}…` : text;
}
