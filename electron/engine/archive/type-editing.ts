// The user's own document types.
import type { Language } from '../../api/catalogue.ts';
import { failure, unlessRefused } from '../../api/errors.ts';
import type { AttributeDefinition, DocumentType, TypeDefinition } from '../../api/record.ts';
import { amendArchive } from './amendment.ts';
import type { Transaction } from './archive.ts';
import type { Connection } from './connection.ts';
import { attributeLabel, GENERAL_TYPE, readTypes, refuseServiceName, typeNamed } from './document-types.ts';
import { fold, readValue } from './values.ts';

/** The command and the register name a document's type, and its file, beside its attributes. */
const RESERVED_NAMES = ['type', 'file', 'id'];

export function saveType(tx: Transaction, given: TypeDefinition, language: Language): void {
  const { db } = tx;
  const types = readTypes(db);
  const type = completeType(given, types);
  const existing = types.find(({ name }) => fold(name) === fold(type.name));
  if (existing?.standard) throw failure('type-standard', { name: existing.name });
  const name = existing?.name ?? type.name;

  amendArchive(tx, { action: 'type-saved', note: name }, () => {
    db.run('PRAGMA defer_foreign_keys = ON');
    const key = db.value<number>(
      `INSERT INTO document_types (name, label_en, label_ru) VALUES (?, ?, ?)
       ON CONFLICT (name) DO UPDATE SET label_en = excluded.label_en, label_ru = excluded.label_ru RETURNING key`,
      name,
      type.label.en,
      type.label.ru,
    );
    if (existing) refuseMisfits(db, key, existing, type, language);
    db.run('DELETE FROM type_attributes WHERE type = ?', key);
    for (const [position, { name, label, dataType, format, requisite }] of type.attributes.entries()) {
      db.run(
        'INSERT INTO type_attributes VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
        key,
        name,
        position,
        label.en,
        label.ru,
        dataType,
        format,
        Number(requisite),
      );
    }
  });
}

export function deleteType(tx: Transaction, wanted: string, language: Language): void {
  const { name, label, standard } = typeNamed(readTypes(tx.db), wanted);
  if (standard) throw failure('type-standard', { name });
  const count = tx.db.value<number>(
    'SELECT count(*) FROM documents WHERE type = (SELECT key FROM document_types WHERE name = ?)',
    name,
  );
  if (count) throw failure('type-in-use', { name, label: label[language], count });
  amendArchive(tx, { action: 'type-deleted', note: name }, () => {
    tx.db.run('DELETE FROM document_types WHERE name = ?', name);
  });
}

/** The common attributes come first, and keep their labels and data types. */
function completeType(given: TypeDefinition, types: DocumentType[]): TypeDefinition {
  const names = given.attributes.map(({ name }) => fold(name));
  for (const [index, { name }] of given.attributes.entries()) {
    refuseServiceName(name);
    if (names.indexOf(fold(name)) < index || RESERVED_NAMES.includes(fold(name)))
      throw failure('attribute-name-taken', { name });
  }
  const common = typeNamed(types, GENERAL_TYPE).attributes;
  const isCommon = ({ name }: AttributeDefinition): boolean =>
    common.some((one) => fold(one.name) === fold(name));
  const attributes = [
    ...common.map((one) => {
      const { requisite = false, format } = given.attributes[names.indexOf(fold(one.name))] ?? {};
      return { ...one, format, requisite: one.requisite || requisite };
    }),
    ...given.attributes.filter((one) => !isCommon(one)),
  ];
  return {
    name: given.name,
    label: given.label,
    attributes: attributes.map(({ name, label, dataType, format, requisite }) => ({
      name,
      label,
      dataType,
      ...(format && dataType === 'text' && { format }),
      requisite,
    })),
  };
}

/** A type may change only in ways that leave its documents as they are. */
function refuseMisfits(
  db: Connection,
  key: number | undefined,
  old: TypeDefinition,
  type: TypeDefinition,
  language: Language,
): void {
  const documents = db.value<number>('SELECT count(*) FROM documents WHERE type = ?', key) ?? 0;
  for (const name of new Set([...old.attributes, ...type.attributes].map((one) => one.name))) {
    const definition = type.attributes.find((one) => one.name === name);
    const values = db.values<string>(
      `SELECT value FROM documents JOIN reference_attributes ON document = key WHERE documents.type = ? AND name = ?`,
      key,
      name,
    );
    const fits = (value: string): boolean =>
      definition !== undefined && unlessRefused(() => readValue(definition, value, { language })) === value;
    const lacking = definition?.requisite ? documents - values.length : 0;
    const count = lacking + values.filter((value) => !fits(value)).length;
    if (count > 0)
      throw failure('type-misfit', { name, label: attributeLabel([type, old], name, language), count });
  }
}
