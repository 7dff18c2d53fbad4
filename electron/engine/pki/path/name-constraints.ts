// Name constraints (RFC 5280 §4.2.1.10).
import { finding } from '../../../api/findings.ts';
import type { Finding } from '../../../api/report.ts';
import { isSelfIssued, ownerName, type Certificate } from '../certificate.ts';
import type { NameConstraints } from '../extensions.ts';
import { formatGeneralName, type GeneralName } from '../general-name.ts';
import { attributeValues } from '../name.ts';
import { about } from './path.ts';

/** Names times constraints, for one certificate under one authority. */
const MAX_NAME_COMPARISONS = 1_000_000;

/** `path` runs from the certificate under judgement upwards. */
export function checkNameConstraints(path: Certificate[]): Finding[] {
  return path.flatMap((certificate, index) => {
    if (index > 0 && isSelfIssued(certificate)) return [];
    return path.slice(index + 1).flatMap((authority) => checkUnder(authority, certificate));
  });
}

function checkUnder(authority: Certificate, certificate: Certificate): Finding[] {
  const constraints = authority.extensions.nameConstraints;
  if (!constraints) return [];
  const names = namesOf(certificate);
  if (names.length * (constraints.permitted.length + constraints.excluded.length) > MAX_NAME_COMPARISONS) {
    return [finding('path-too-complex')];
  }
  const refused = names.find((name) => !isAllowed(name, constraints));
  if (!refused) return [];
  const params = {
    issuer: ownerName(authority),
    name: ownerName(certificate),
    value: formatGeneralName(refused),
  };
  return [about(certificate, finding('name-not-permitted', params))];
}

function namesOf({ subject, extensions }: Certificate): GeneralName[] {
  return [
    ...(subject.rdns.length > 0 ? [{ form: 'directory', name: subject } as const] : []),
    ...attributeValues(subject, 'emailAddress').map((text) => ({ form: 'email', text }) as const),
    ...(extensions.subjectAltName ?? []),
  ];
}

/** A name that cannot be compared is neither shown to be permitted nor shown not to be excluded. */
function isAllowed(name: GeneralName, { permitted, excluded }: NameConstraints): boolean {
  const compare = (bases: GeneralName[]): (boolean | undefined)[] =>
    bases.filter(({ form }) => form === name.form).map((base) => isWithin(name, base));
  const permissions = compare(permitted);
  return (
    (permissions.length === 0 || permissions.includes(true)) && compare(excluded).every((is) => is === false)
  );
}

function isWithin(name: GeneralName, base: GeneralName): boolean | undefined {
  if (name.form === 'directory' && base.form === 'directory') {
    return base.name.rdns.every((rdn, index) => rdn === name.name.rdns[index]);
  }
  if (name.form === 'ip' && base.form === 'ip') return isInNetwork(name.bytes, base.bytes);
  if (!('text' in name && 'text' in base)) return undefined;
  if (name.form === 'dns') return isInDomain(name.text, base.text);
  if (name.form === 'email') return isMailboxWithin(name.text, base.text);
  const host = URL.parse(name.text)?.hostname;
  return host ? isHostWithin(host, base.text) : undefined;
}

function isInNetwork(address: Buffer, network: Buffer): boolean {
  if (network.length !== address.length * 2) return false;
  return address.every(
    (octet, index) => ((octet ^ network.readUInt8(index)) & network.readUInt8(address.length + index)) === 0,
  );
}

function isInDomain(host: string, domain: string): boolean {
  return domain === '' || isHostWithin(host, domain) || isHostWithin(host, `.${domain}`);
}

function isMailboxWithin(address: string, base: string): boolean | undefined {
  const at = address.lastIndexOf('@');
  if (at === -1) return undefined;
  const baseAt = base.lastIndexOf('@');
  if (baseAt > 0 && base.slice(0, baseAt) !== address.slice(0, at)) return false;
  return isHostWithin(address.slice(at + 1), base.slice(baseAt + 1));
}

/** A base with a leading full stop stands for the hosts below it, and any other for that host alone. */
function isHostWithin(host: string, base: string): boolean {
  const [name = '', wanted = ''] = [host, base].map((text) => text.toLowerCase().replace(/\.$/, ''));
  return wanted.startsWith('.') ? name.endsWith(wanted) : name === wanted;
}
