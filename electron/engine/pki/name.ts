// Distinguished names (RFC 5280 §4.1.2.4), and their comparison (§7.1).
import type { Element } from '../asn1/element.ts';
import { Tag } from '../asn1/tags.ts';
import { isStringTag } from '../asn1/values.ts';
import { normalised } from '../io/text.ts';

/** Attribute types by their usual labels. The Russian ones are from RFC 9215. */
export const NAME_ATTRIBUTES = {
  CN: '2.5.4.3',
  SN: '2.5.4.4',
  serialNumber: '2.5.4.5',
  C: '2.5.4.6',
  L: '2.5.4.7',
  ST: '2.5.4.8',
  street: '2.5.4.9',
  O: '2.5.4.10',
  OU: '2.5.4.11',
  title: '2.5.4.12',
  description: '2.5.4.13',
  postalCode: '2.5.4.17',
  GN: '2.5.4.42',
  initials: '2.5.4.43',
  dnQualifier: '2.5.4.46',
  pseudonym: '2.5.4.65',
  organizationIdentifier: '2.5.4.97',
  emailAddress: '1.2.840.113549.1.9.1',
  unstructuredName: '1.2.840.113549.1.9.2',
  UID: '0.9.2342.19200300.100.1.1',
  DC: '0.9.2342.19200300.100.1.25',
  INN: '1.2.643.3.131.1.1',
  INNLE: '1.2.643.100.4',
  OGRN: '1.2.643.100.1',
  OGRNIP: '1.2.643.100.5',
  SNILS: '1.2.643.100.3',
} as const;

export type AttributeLabel = keyof typeof NAME_ATTRIBUTES;

const LABELS = new Map<string, string>(Object.entries(NAME_ATTRIBUTES).map(([label, oid]) => [oid, label]));

export interface NameAttribute {
  oid: string;
  /** A value that is not a string is `#` and its encoding in hex, as in RFC 4514. */
  value: string;
}

export interface Name {
  der: Buffer;
  attributes: NameAttribute[];
  /** Each relative name in a form that is equal exactly when RFC 5280 says that they match. */
  rdns: string[];
  /** The same for the whole name. */
  key: string;
}

export function readName(element: Element): Name {
  const relativeNames = element.items().map((rdn) => readRelativeName(rdn));
  const rdns = relativeNames.map((rdn) => rdn.key);
  return {
    der: element.bytes,
    attributes: relativeNames.flatMap((rdn) => rdn.attributes),
    rdns,
    key: rdns.join('\n'),
  };
}

export interface RelativeName {
  attributes: NameAttribute[];
  key: string;
}

export function readRelativeName(element: Element, tag: number = Tag.set): RelativeName {
  const attributes: NameAttribute[] = [];
  const keys: string[] = [];
  for (const item of element.items(tag)) {
    const fields = item.fields();
    const oid = fields.next().oid();
    const encoded = fields.next();
    const isText = isStringTag(encoded.tag);
    const value = isText ? encoded.string() : `#${encoded.bytes.toString('hex')}`;
    attributes.push({ oid, value });
    keys.push(isText ? `${oid}=${JSON.stringify(prepare(value))}` : `${oid}${value}`);
  }
  return { attributes, key: `{${keys.sort().join('+')}}` };
}

/** RFC 4518: letter case, compatibility forms and runs of spaces make no difference. */
function prepare(value: string): string {
  return normalised(value, 'NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

export function attributeLabel(oid: string): string {
  return LABELS.get(oid) ?? oid;
}

export function attributeValues(name: Name, label: AttributeLabel): string[] {
  return name.attributes.filter(({ oid }) => oid === NAME_ATTRIBUTES[label]).map(({ value }) => value);
}

/** The last value is the most specific one. */
export function attributeValue(name: Name, label: AttributeLabel): string | undefined {
  return attributeValues(name, label).at(-1);
}

/** The whole name in the order of its encoding: `C=RU, O=Example, CN=Signer`. */
export function formatName(name: Pick<Name, 'attributes'>): string {
  return name.attributes
    .map(({ oid, value }) => `${attributeLabel(oid)}=${value.replace(/[\\,]/g, '\\$&')}`)
    .join(', ');
}

/** What to call the name's owner in a sentence. */
export function displayName(name: Name): string {
  const common = attributeValue(name, 'CN');
  if (common) return common.trim();
  const person = [attributeValue(name, 'SN'), attributeValue(name, 'GN')].filter(Boolean).join(' ');
  const others = (['pseudonym', 'O', 'OU', 'emailAddress'] as const).map((label) =>
    attributeValue(name, label),
  );
  return [person, ...others].find(Boolean)?.trim() ?? formatName(name);
}
