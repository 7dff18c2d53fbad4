// Document types: the attributes that each defines, and which of them are requisites.
import type { Language } from '../../api/catalogue.ts';
import { failure } from '../../api/errors.ts';
import {
  ServiceAttributes,
  type AttributeDefinition,
  type DocumentType,
  type ReferenceAttributes,
  type TypeDefinition,
} from '../../api/record.ts';
import type { Connection } from './connection.ts';
import { fold, readValue, type Conventions } from './values.ts';

export const GENERAL_TYPE = 'general';

const SERVICE_NAMES = Object.keys(ServiceAttributes.entries).map(fold);

type Labelled = { name: string; en: string; ru: string };

export function readTypes(db: Connection): DocumentType[] {
  const attributes = Map.groupBy(
    db.rows<
      Labelled & Pick<AttributeDefinition, 'dataType' | 'format'> & { type: number; requisite: number }
    >(
      `SELECT type, name, label_en AS en, label_ru AS ru, data_type AS dataType, format, requisite
       FROM type_attributes ORDER BY type, position`,
    ),
    ({ type }) => type,
  );
  return db
    .rows<Labelled & { key: number; standard: number }>(
      'SELECT key, name, label_en AS en, label_ru AS ru, standard FROM document_types ORDER BY key',
    )
    .map(({ key, name, en, ru, standard }) => ({
      name,
      label: { en, ru },
      standard: standard === 1,
      attributes: (attributes.get(key) ?? []).map(({ name, en, ru, dataType, format, requisite }) => ({
        name,
        label: { en, ru },
        dataType,
        ...(format && { format }),
        requisite: requisite === 1,
      })),
    }));
}

/** By name, or by label in either language, in any letter case. */
export function findNamed<Item extends Pick<DocumentType, 'name' | 'label'>>(
  items: Item[],
  wanted: string,
): Item | undefined {
  const folded = fold(wanted);
  return (
    items.find(({ name }) => name === wanted) ??
    items.find(({ name }) => fold(name) === folded) ??
    items.find(({ label }) => [label.en, label.ru].map(fold).includes(folded))
  );
}

export function typeNamed(types: DocumentType[], name: string): DocumentType {
  const type = findNamed(types, name);
  if (!type) throw failure('type-unknown', { name, known: types.map((one) => one.name).join(', ') });
  return type;
}

/** What people call an attribute, in whichever type has it. */
export function attributeLabel(types: TypeDefinition[], name: string, language: Language): string {
  const attribute = types.flatMap(({ attributes }) => attributes).find((one) => one.name === name);
  return attribute?.label[language] ?? name;
}

export function refuseServiceName(name: string): void {
  if (SERVICE_NAMES.includes(fold(name))) throw failure('attribute-is-service', { name });
}

/** Gives each value under its attribute's name. A blank value stays, as an empty string. */
export function readValues(
  type: DocumentType,
  typed: ReferenceAttributes,
  conventions: Conventions,
): ReferenceAttributes {
  return Object.fromEntries(
    Object.entries(typed).flatMap(([name, value = '']) => {
      refuseServiceName(name);
      const definition = findNamed(type.attributes, name);
      if (definition) return [[definition.name, readValue(definition, value, conventions)]];
      if (value.trim() === '') return [[name, '']];
      const known = type.attributes.map((one) => one.name).join(', ');
      const label = conventions.labelOf?.(name) ?? name;
      throw failure('attribute-unknown', { name, label, type: type.label[conventions.language], known });
    }),
  );
}

/** All of a document's attributes, in its type's order. Refuses them if a requisite is missing. */
export function completeReference(
  type: DocumentType,
  typed: ReferenceAttributes,
  conventions: Conventions,
): ReferenceAttributes {
  const { language } = conventions;
  const values = new Map(Object.entries(readValues(type, typed, conventions)));
  const missing = type.attributes.filter(({ name, requisite }) => requisite && !values.get(name));
  if (missing.length > 0) {
    const labels = missing.map(({ label }) => label[language]).join(', ');
    const names = missing.map(({ name, label }) => `${label[language]} (${name})`).join(', ');
    throw failure('requisite-missing', { type: type.label[language], labels, names });
  }
  return Object.fromEntries(
    type.attributes.flatMap(({ name }) => (values.get(name) ? [[name, values.get(name)]] : [])),
  );
}
