// What the user says of a document that is already there fills its blanks, and overwrites nothing.
import type { Notice } from '../../../../api/catalogue.ts';
import { notice } from '../../../../api/messages/index.ts';
import { retentionNotice } from '../../../../api/record-text.ts';
import type { DocumentType, ReferenceAttributes } from '../../../../api/record.ts';
import { recordAmendment } from '../../../archive/amendment.ts';
import type { Transaction } from '../../../archive/archive.ts';
import {
  completeReference,
  GENERAL_TYPE,
  readTypes,
  readValues,
  typeNamed,
} from '../../../archive/document-types.ts';
import { describeDocument, type Description } from '../../../archive/documents.ts';
import type { StoredDocument } from '../../../archive/records.ts';
import type { Conventions } from '../../../archive/values.ts';

export function fillBlanks(
  tx: Transaction,
  document: StoredDocument,
  said: Partial<Description>,
  conventions: Conventions,
): { document: StoredDocument; warnings: Notice[] } {
  const { description, warnings } = planBlanks(readTypes(tx.db), document, said, conventions);
  if (!description) return { document, warnings };
  describeDocument(tx.db, document.key, description);
  return { document: recordAmendment(tx, { action: 'changed', before: document }), warnings };
}

/** Gives no description where nothing would change. */
export function planBlanks(
  types: DocumentType[],
  document: StoredDocument,
  said: Partial<Description>,
  conventions: Conventions,
): { description?: Description; warnings: Notice[] } {
  const { language } = conventions;
  const wanted = typeNamed(types, said.type ?? document.type);
  const type = document.type === GENERAL_TYPE ? wanted : typeNamed(types, document.type);
  const warnings: Notice[] = [];
  if (type !== wanted && wanted.name !== GENERAL_TYPE) {
    const worded = {
      label: notice('column-type'),
      has: type.label[language],
      offered: wanted.label[language],
    };
    warnings.push(
      notice('intake-attribute-kept', { name: 'type', kept: type.name, given: wanted.name, ...worded }),
    );
  }

  const blanks: ReferenceAttributes = {};
  const values = readValues(wanted, said.reference ?? {}, conventions);
  for (const { name, label, dataType } of wanted.attributes) {
    const [kept, given] = [document.reference[name], Object.hasOwn(values, name) && values[name]];
    if (!given || given === kept) continue;
    if (kept === undefined && type.attributes.some((one) => one.name === name)) {
      blanks[name] = given;
      continue;
    }
    const shown = (value = ''): string | Notice =>
      (dataType === 'retention' && retentionNotice(value)) || value;
    const worded = { label: label[language], has: shown(kept), offered: shown(given) };
    warnings.push(notice('intake-attribute-kept', { name, kept: kept ?? '', given, ...worded }));
  }
  if (type.name === document.type && Object.keys(blanks).length === 0) return { warnings };
  const reference = completeReference(type, { ...document.reference, ...blanks }, conventions);
  return { description: { type: type.name, reference }, warnings };
}
