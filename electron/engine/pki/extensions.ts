// Extensions (RFC 5280 §4.2): one table says which are understood and how each is read.
import { isFailure } from '../../api/errors.ts';
import { parse, type Element } from '../asn1/element.ts';
import { context, contextPrimitive, Tag } from '../asn1/tags.ts';
import { readDistributionPoints } from './distribution-point.ts';
import { readGeneralName, readGeneralNames, type GeneralName } from './general-name.ts';

export interface Extension {
  oid: string;
  critical: boolean;
  value: Buffer;
}

/** A row without `read` is a mark: only its presence counts, whatever its issuer put in for a value. */
export type ExtensionTable = Record<string, { oid: string; read?: (value: Element) => unknown }>;

export type Decoded<Table extends ExtensionTable> = {
  [Name in keyof Table]?: Table[Name] extends { read: (value: Element) => infer Value } ? Value : true;
} & {
  all: Extension[];
  /** OIDs that forbid relying on the object: critical and unknown, repeated, or binding and unreadable. */
  unusable: string[];
};

export const KEY_USAGES = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
  'encipherOnly',
  'decipherOnly',
] as const;
export type KeyUsage = (typeof KEY_USAGES)[number];

export const KEY_PURPOSES = {
  any: '2.5.29.37.0',
  serverAuth: '1.3.6.1.5.5.7.3.1',
  clientAuth: '1.3.6.1.5.5.7.3.2',
  codeSigning: '1.3.6.1.5.5.7.3.3',
  emailProtection: '1.3.6.1.5.5.7.3.4',
  timeStamping: '1.3.6.1.5.5.7.3.8',
  ocspSigning: '1.3.6.1.5.5.7.3.9',
  documentSigning: '1.3.6.1.5.5.7.3.36',
  microsoftDocumentSigning: '1.3.6.1.4.1.311.10.3.12',
  adobeDocumentSigning: '1.2.840.113583.1.1.5',
} as const;

export const ANY_POLICY = '2.5.29.32.0';
export const ACCESS_METHODS = { ocsp: '1.3.6.1.5.5.7.48.1', caIssuers: '1.3.6.1.5.5.7.48.2' } as const;

export const CERTIFICATE_EXTENSIONS = {
  subjectKeyIdentifier: { oid: '2.5.29.14', read: (value) => value.octets() },
  keyUsage: { oid: '2.5.29.15', read: (value) => value.flags(KEY_USAGES) },
  privateKeyUsagePeriod: { oid: '2.5.29.16', read: readUsagePeriod },
  subjectAltName: { oid: '2.5.29.17', read: (value) => readGeneralNames(value) },
  issuerAltName: { oid: '2.5.29.18', read: (value) => readGeneralNames(value) },
  basicConstraints: { oid: '2.5.29.19', read: readBasicConstraints },
  nameConstraints: { oid: '2.5.29.30', read: readNameConstraints },
  cRLDistributionPoints: { oid: '2.5.29.31', read: readDistributionPoints },
  certificatePolicies: { oid: '2.5.29.32', read: readLeadingOids },
  policyMappings: { oid: '2.5.29.33', read: readPolicyMappings },
  authorityKeyIdentifier: { oid: '2.5.29.35', read: readAuthorityKeyId },
  policyConstraints: { oid: '2.5.29.36', read: readPolicyConstraints },
  extKeyUsage: { oid: '2.5.29.37', read: (value) => value.items().map((purpose) => purpose.oid()) },
  freshestCRL: { oid: '2.5.29.46', read: readDistributionPoints },
  inhibitAnyPolicy: { oid: '2.5.29.54', read: (value) => value.number() },
  authorityInfoAccess: { oid: '1.3.6.1.5.5.7.1.1', read: readAccessDescriptions },
  qcStatements: { oid: '1.3.6.1.5.5.7.1.3', read: readLeadingOids },
  ocspNoCheck: { oid: '1.3.6.1.5.5.7.48.1.5' },
  /** Windows repeats the purposes here, and marks both extensions critical or neither. */
  applicationPolicies: { oid: '1.3.6.1.4.1.311.21.10', read: readLeadingOids },
  subjectSignTool: { oid: '1.2.643.100.111', read: (value) => value.string() },
  issuerSignTool: { oid: '1.2.643.100.112', read: (value) => value.items().map((line) => line.string()) },
  identificationKind: { oid: '1.2.643.100.114', read: (value) => value.number() },
} as const satisfies ExtensionTable;

export type CertificateExtensions = Decoded<typeof CERTIFICATE_EXTENSIONS>;

/** These restrict a certificate or a CRL even when not marked critical, so a broken one cannot be ignored. */
const BINDING = new Set([
  'basicConstraints',
  'deltaCRLIndicator',
  'extKeyUsage',
  'inhibitAnyPolicy',
  'issuingDistributionPoint',
  'keyUsage',
  'nameConstraints',
  'policyConstraints',
  'policyMappings',
]);

export function readExtensions<Table extends ExtensionTable>(
  list: Element | undefined,
  table: Table,
): Decoded<Table> {
  const all = (list?.items() ?? []).map(readExtension);
  const decoded: Record<string, unknown> = {};
  const unusable: string[] = [];

  for (const { oid, critical, value } of all) {
    const [name, row] = Object.entries(table).find(([, known]) => known.oid === oid) ?? [];
    if (!name || !row) {
      if (critical) unusable.push(oid);
      continue;
    }
    if (name in decoded) unusable.push(oid);
    try {
      decoded[name] = row.read ? row.read(parse(value)) : true;
    } catch (error) {
      if (!isFailure(error)) throw error;
      if (critical || BINDING.has(name)) unusable.push(oid);
    }
  }
  return { ...decoded, all, unusable } as Decoded<Table>;
}

function readExtension(element: Element): Extension {
  const fields = element.fields();
  return {
    oid: fields.next().oid(),
    critical: fields.optional(Tag.boolean)?.boolean() ?? false,
    value: fields.next().octets(),
  };
}

function readBasicConstraints(value: Element): { authority: boolean; pathLength?: number } {
  const fields = value.fields();
  return {
    authority: fields.optional(Tag.boolean)?.boolean() ?? false,
    pathLength: fields.optional(Tag.integer)?.number(),
  };
}

function readAuthorityKeyId(value: Element): { keyId?: Buffer } {
  return { keyId: value.fields().optional(contextPrimitive(0))?.content };
}

function readUsagePeriod(value: Element): { notBefore?: Date; notAfter?: Date } {
  const fields = value.fields();
  return {
    notBefore: fields.optional(contextPrimitive(0))?.time(Tag.generalizedTime),
    notAfter: fields.optional(contextPrimitive(1))?.time(Tag.generalizedTime),
  };
}

export interface NameConstraints {
  permitted: GeneralName[];
  excluded: GeneralName[];
}

function readNameConstraints(value: Element): NameConstraints {
  const fields = value.fields();
  const subtrees = (number: number): GeneralName[] =>
    (fields.optional(context(number))?.items(context(number)) ?? []).map((subtree) =>
      readGeneralName(subtree.fields().next()),
    );
  const constraints = { permitted: subtrees(0), excluded: subtrees(1) };
  fields.end();
  return constraints;
}

function readLeadingOids(value: Element): string[] {
  return value.items().map((item) => item.fields().next().oid());
}

function readPolicyMappings(value: Element): { issuerPolicy: string; subjectPolicy: string }[] {
  return value.items().map((mapping) => {
    const fields = mapping.fields();
    return { issuerPolicy: fields.next().oid(), subjectPolicy: fields.next().oid() };
  });
}

function readPolicyConstraints(value: Element): { requireExplicit?: number; inhibitMapping?: number } {
  const fields = value.fields();
  const constraints = {
    requireExplicit: fields.optional(contextPrimitive(0))?.number(contextPrimitive(0)),
    inhibitMapping: fields.optional(contextPrimitive(1))?.number(contextPrimitive(1)),
  };
  fields.end();
  return constraints;
}

function readAccessDescriptions(value: Element): { method: string; location: GeneralName }[] {
  return value.items().map((description) => {
    const fields = description.fields();
    return { method: fields.next().oid(), location: readGeneralName(fields.next()) };
  });
}
