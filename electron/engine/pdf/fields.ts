// The fields of the interactive form (ISO 32000-2 §12.7.4).
import { failure } from '../../api/errors.ts';
import { MAX_NESTING } from './limits.ts';
import type { Revision } from './revision.ts';
import { Reference, type Dictionary, type Value } from './syntax/objects.ts';

/** A dictionary with the reference that led to it, if one did. */
export interface Node {
  reference: Reference | undefined;
  entries: Dictionary;
}

export interface Field extends Node {
  /** Fully qualified. */
  name: string;
  /** `Sig`, `Tx`, `Btn` or `Ch`. */
  type: string | undefined;
  value: Value;
  parent: Field | undefined;
  /** `Ff`, its own or inherited. */
  flags: number;
  /** Whether it has no fields below it. */
  terminal: boolean;
  /** One of them may be the field's own dictionary. */
  widgets: Node[];
}

export function nodesOf(revision: Revision, list: Value | undefined): Node[] {
  const nodes: Node[] = [];
  const items = revision.array(list);
  // Many pages or fields can share one long list.
  revision.file.meter(items.length * 4);
  for (const item of items) {
    const entries = revision.dictionary(item);
    if (entries) nodes.push({ reference: item instanceof Reference ? item : undefined, entries });
  }
  return nodes;
}

export function formOf(revision: Revision): Dictionary | undefined {
  return revision.dictionary(revision.catalog.get('AcroForm'));
}

/** Whether viewers are asked to draw the fields from their values. */
export function redrawsFields(revision: Revision): boolean {
  return revision.resolve(formOf(revision)?.get('NeedAppearances')) === true;
}

/** As viewers find it: through `Parent`, which need not agree with the form's own tree. */
export function inheritedBy(revision: Revision, entries: Dictionary, key: string): Value | undefined {
  let node: Dictionary | undefined = entries;
  for (let depth = 0; node && !node.has(key) && depth < MAX_NESTING; depth++) {
    revision.file.meter(1 / 4);
    node = revision.dictionary(node.get('Parent'));
  }
  return node?.get(key);
}

/** The operators that set a widget's font and colour, or nothing. */
export function styleOf(revision: Revision, widget: Dictionary): string {
  return (
    revision.text(inheritedBy(revision, widget, 'DA')) || (revision.text(formOf(revision)?.get('DA')) ?? '')
  );
}

function isField({ entries }: Node): boolean {
  return entries.has('T') || entries.has('Kids');
}

const known = new WeakMap<Revision, Field[]>();

/** Every field, each parent before its children. */
export function readFields(revision: Revision): Field[] {
  const fields = known.get(revision) ?? [];
  if (known.has(revision)) return fields;
  const seen = new Set<Dictionary>();

  function visit(node: Node, parent: Field | undefined, depth: number): void {
    if (depth > MAX_NESTING) throw failure('pdf-too-deep', { limit: MAX_NESTING });
    const { reference, entries } = node;
    if (seen.has(entries)) return;
    seen.add(entries);

    const kids = nodesOf(revision, entries.get('Kids'));
    revision.file.meter((parent?.name.length ?? 0) / 8);
    const children = kids.filter(isField);
    const widgets = kids.length > 0 ? kids.filter((kid) => !isField(kid)) : [node];
    const ownName = revision.text(entries.get('T'));
    const field: Field = {
      reference,
      entries,
      name: parent?.name && ownName ? `${parent.name}.${ownName}` : (ownName ?? parent?.name ?? ''),
      type: revision.name(entries.get('FT')) ?? parent?.type,
      // Some signers put the value on the field's only widget.
      value: entries.get('V') ?? parent?.value ?? widgets[0]?.entries.get('V') ?? null,
      parent,
      flags: revision.number(entries.get('Ff')) ?? parent?.flags ?? 0,
      terminal: children.length === 0,
      widgets,
    };
    fields.push(field);
    for (const child of children) visit(child, field, depth + 1);
  }

  for (const node of nodesOf(revision, formOf(revision)?.get('Fields'))) visit(node, undefined, 0);
  known.set(revision, fields);
  return fields;
}

/** The signature dictionary in a field, if it is a signature field and has been signed. */
export function signatureIn(revision: Revision, field: Field): Dictionary | undefined {
  const value = field.type === 'Sig' && field.terminal ? revision.dictionary(field.value) : undefined;
  return value?.has('Contents') || value?.has('ByteRange') ? value : undefined;
}

const owners = new WeakMap<Revision, Map<Dictionary, Field>>();

/** The field of which this is a widget. Another kind of annotation stays one, even if the form lists it. */
export function fieldOfWidget(revision: Revision, annotation: Dictionary): Field | undefined {
  let byWidget = owners.get(revision);
  if (!byWidget) {
    byWidget = new Map();
    for (const field of readFields(revision))
      for (const { entries } of field.widgets) byWidget.set(entries, field);
    owners.set(revision, byWidget);
  }
  return revision.name(annotation.get('Subtype')) === 'Widget' ? byWidget.get(annotation) : undefined;
}
