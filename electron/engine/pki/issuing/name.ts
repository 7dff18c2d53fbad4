// Builds a distinguished name, with each attribute in the string type that its standard gives it.
import type { AttributeTypeAndValue } from 'pkijs';
import { failure } from '../../../api/errors.ts';
import { isNumberField, problemWith, tidyField, type SubjectField } from '../../../api/subject.ts';
import { parse } from '../../asn1/element.ts';
import { encode, libraries } from '../../asn1/libraries.ts';
import { attributeLabel, NAME_ATTRIBUTES, readName, type Name } from '../name.ts';

/** What Windows, CryptoPro and OpenSSL call the same attributes. */
const ALIASES = {
  commonName: 'CN',
  surname: 'SN',
  givenName: 'GN',
  G: 'GN',
  T: 'title',
  S: 'ST',
  E: 'emailAddress',
  email: 'emailAddress',
  ИНН: 'INN',
  ИННЮЛ: 'INNLE',
  ОГРН: 'OGRN',
  ОГРНИП: 'OGRNIP',
  СНИЛС: 'SNILS',
};

const LABELS = new Map(
  [...Object.keys(NAME_ATTRIBUTES).map((label) => [label, label] as const), ...Object.entries(ALIASES)].map(
    ([alias, label]) => [alias.toLowerCase(), label],
  ),
);
const OIDS = new Map<string, string>(Object.entries(NAME_ATTRIBUTES));

const PRINTABLE = { type: 'PrintableString', allowed: /^[A-Za-z0-9 '()+,./:=?-]+$/ } as const;
const IA5 = { type: 'IA5String', allowed: /^[ -~]+$/ } as const;
const NARROW_TYPES = new Map<string, typeof PRINTABLE | typeof IA5>([
  ['C', PRINTABLE],
  ['serialNumber', PRINTABLE],
  ['dnQualifier', PRINTABLE],
  ['emailAddress', IA5],
  ['DC', IA5],
]);

/** The fields are encoded in the order given. */
export function buildName(fields: SubjectField[]): Name {
  if (fields.length === 0) throw failure('subject-empty');
  const { asn1js } = libraries();
  // PKI.js's own class for names would put all the attributes in one relative name.
  const relativeNames = fields.map((field) => new asn1js.Set({ value: [attributeFor(field).toSchema()] }));
  return readName(parse(encode(new asn1js.Sequence({ value: relativeNames }))));
}

function attributeFor(given: SubjectField): AttributeTypeAndValue {
  const { asn1js, pkijs } = libraries();
  const field = { label: usualLabel(given.label), value: given.value };
  const problem = problemWith(field);
  if (problem) throw problem;
  const { label, value } = tidyField(field);
  const narrow = NARROW_TYPES.get(label);
  if (narrow && !narrow.allowed.test(value)) throw failure('subject-field-characters', { label });
  const stringType = isNumberField(label) ? 'NumericString' : (narrow?.type ?? 'Utf8String');
  return new pkijs.AttributeTypeAndValue({
    type: OIDS.get(label) ?? label,
    value: new asn1js[stringType]({ value }),
  });
}

function usualLabel(given: string): string {
  const compact = given.replace(/\s/g, '');
  if (/^([01]\.[1-3]?\d|2\.\d+)(\.\d+)+$/.test(compact)) return attributeLabel(compact);
  const label = LABELS.get(compact.toLowerCase());
  if (!label) throw failure('subject-field-unknown', { label: given, known: [...OIDS.keys()].join(', ') });
  return label;
}
