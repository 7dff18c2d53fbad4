// The types that a bag's records have, and the types here that stand for them.
import type { Language } from '../../../../api/catalogue.ts';
import type { DocumentType, TypeDefinition } from '../../../../api/record.ts';
import type { Transaction } from '../../../archive/archive.ts';
import { findNamed, readTypes } from '../../../archive/document-types.ts';
import { saveType } from '../../../archive/type-editing.ts';

/** Leaves room for a number in a name and in a label. */
const [NAME_LENGTH, LABEL_LENGTH] = [58, 112];

/**
 * Gives the type here for each of the bag's, by name. Where its name is taken by a type that its records may not
 * fit, it is saved under a numbered one.
 */
export function adoptTypes(
  tx: Transaction,
  brought: TypeDefinition[],
  language: Language,
): Map<string, Adopted> {
  function adopt(type: TypeDefinition): Adopted {
    for (let number = 1; ; number++) {
      const candidate = number === 1 ? type : numbered(type, number);
      const existing = findNamed(readTypes(tx.db), candidate.name);
      if (existing && !accommodates(existing, type)) continue;
      if (!existing) saveType(tx, candidate, language);
      const { name, label } = existing ?? candidate;
      return { name, newLabel: number > 1 ? label[language] : undefined };
    }
  }
  return new Map(brought.map((type) => [type.name, adopt(type)]));
}

export interface Adopted {
  name: string;
  /** If it could not keep its own. */
  newLabel?: string;
}

function numbered({ name, label, attributes }: TypeDefinition, number: number): TypeDefinition {
  const mark = (text: string): string => `${text.slice(0, LABEL_LENGTH)} (${number})`;
  return {
    name: `${name.slice(0, NAME_LENGTH)}-${number}`,
    label: { en: mark(label.en), ru: mark(label.ru) },
    attributes,
  };
}

/** Whether every document of the other type is one of this type too. */
function accommodates({ attributes }: DocumentType, other: TypeDefinition): boolean {
  const theirs = (name: string): TypeDefinition['attributes'][number] | undefined =>
    other.attributes.find((one) => one.name === name);
  return (
    other.attributes.every(({ name, dataType, format }) =>
      attributes.some(
        (one) => one.name === name && one.dataType === dataType && (!one.format || one.format === format),
      ),
    ) && attributes.every(({ name, requisite }) => !requisite || theirs(name)?.requisite)
  );
}
