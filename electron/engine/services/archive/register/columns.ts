// Which attribute each heading of a register stands for.
import type { DocumentType } from '../../../../api/record.ts';
import { findNamed } from '../../../archive/document-types.ts';
import { fold } from '../../../archive/values.ts';

export const FILE = 'file';
export const TYPE = 'type';

/** Beside each attribute's own name and labels. Letter case, spaces and punctuation do not count. */
const SYNONYMS = {
  [FILE]:
    'file, files, file name, path, file path, файл, файлы, имя файла, название файла, путь, путь к файлу, скан',
  [TYPE]: 'type, kind, document type, тип, вид, тип документа, вид документа',
  title:
    'name, subject, document title, наименование, название, тема, краткое содержание, заголовок документа, наименование документа, название документа',
  number:
    'no, №, #, document number, document no, reg no, registration number, номер документа, № документа, рег номер, рег №, регистрационный номер, индекс, индекс документа',
  date: 'document date, дата документа',
  author: 'автор документа, исполнитель, составитель',
  organisation: 'organization, company, компания',
  addressee: 'recipient, получатель, кому',
  caseFile: 'case, № дела, номер дела, индекс дела',
  retention: 'retention period, срок, хранить',
};
/** These number the rows when another column numbers the documents. */
const WEAK_NUMBERS = ['no', '№', '#'];

const BY_SYNONYM = new Map(
  Object.entries(SYNONYMS).flatMap(([name, synonyms]) =>
    synonyms.split(',').map((synonym) => [fold(synonym), name]),
  ),
);

/** `undefined` for a heading that stands for nothing known. */
export function attributesOf(headings: string[], types: DocumentType[]): (string | undefined)[] {
  const defined = types.flatMap(({ attributes }) => attributes);
  const known = new Set(defined.flatMap(({ name, label }) => [name, label.en, label.ru]).map(fold));
  const names = headings.map((heading) => {
    const folded = fold(heading);
    if (folded === '') return undefined;
    const synonym = BY_SYNONYM.get(folded);
    if (synonym === FILE || synonym === TYPE || !known.has(folded)) return synonym;
    return findNamed(defined, heading)?.name;
  });
  const isWeak = headings.map((heading) => WEAK_NUMBERS.includes(fold(heading)));
  const hasStrongNumber = names.some((name, index) => name === 'number' && !isWeak[index]);
  return names.map((name, index) => (hasStrongNumber && isWeak[index] ? undefined : name));
}
