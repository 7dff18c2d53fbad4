// What a trusted list and a certificate each declare of that certificate. Pechat repeats it, and concludes nothing.
import { unlessRefused } from '../../../api/errors.ts';
import type { Declaration } from '../../../api/trust-sets.ts';
import { parse } from '../../asn1/element.ts';
import type { Certificate } from '../../pki/certificate.ts';
import { CERTIFICATE_EXTENSIONS } from '../../pki/extensions.ts';
import type { Criteria, ServicePeriod } from './service.ts';

/** ETSI TS 119 612 §5.5.9.2.3. */
const QUALIFIERS = new Map<string, Declaration>([
  ['QCStatement', 'qualified'],
  ['NotQualified', 'not-qualified'],
  ['QCWithQSCD', 'qscd'],
  ['QCWithSSCD', 'qscd'],
  ['QCQSCDManagedOnBehalf', 'qscd'],
  ['QCNoQSCD', 'no-qscd'],
  ['QCNoSSCD', 'no-qscd'],
  ['QCForESig', 'signature'],
  ['QCForESeal', 'seal'],
  ['QCForWSA', 'website'],
]);

/** ETSI EN 319 412-5 §4.2. */
const STATEMENTS = new Map<string, Declaration>([
  ['0.4.0.1862.1.1', 'qualified'],
  ['0.4.0.1862.1.4', 'qscd'],
  ['0.4.0.1862.1.6.1', 'signature'],
  ['0.4.0.1862.1.6.2', 'seal'],
  ['0.4.0.1862.1.6.3', 'website'],
]);
const QC_TYPE = '0.4.0.1862.1.6';

export function declaredByList({ qualifications }: ServicePeriod, certificate: Certificate): Declaration[] {
  const applying = qualifications.filter(({ criteria }) => meets(certificate, criteria));
  return named(
    QUALIFIERS,
    applying.flatMap(({ qualifiers }) => qualifiers),
  );
}

export function declaredByCertificate({ extensions }: Certificate): Declaration[] {
  const encoded = extensions.all.find(({ oid }) => oid === CERTIFICATE_EXTENSIONS.qcStatements.oid);
  const types = unlessRefused(() =>
    (encoded ? parse(encoded.value).items() : []).flatMap((statement) => {
      const [id, information] = statement.items();
      return id?.oid() === QC_TYPE ? (information?.items() ?? []).map((type) => type.oid()) : [];
    }),
  );
  return named(STATEMENTS, [...(extensions.qcStatements ?? []), ...(types ?? [])]);
}

function named(table: Map<string, Declaration>, names: string[]): Declaration[] {
  return [...new Set([...table].filter(([name]) => names.includes(name)).map(([, meaning]) => meaning))];
}

function meets(certificate: Certificate, criteria: Criteria): boolean {
  const { keyUsage = [], certificatePolicies = [], extKeyUsage = [] } = certificate.extensions;
  if ('policies' in criteria) return criteria.policies.every((oid) => certificatePolicies.includes(oid));
  if ('purposes' in criteria) return criteria.purposes.every((oid) => extKeyUsage.includes(oid));
  if ('attributes' in criteria)
    return criteria.attributes.every((oid) => certificate.subject.attributes.some((one) => one.oid === oid));
  if ('keyUsage' in criteria) {
    // The list writes `crlSign`.
    const has = (bit: string): boolean => keyUsage.some((one) => one.toLowerCase() === bit.toLowerCase());
    return Object.entries(criteria.keyUsage).every(([bit, isSet]) => has(bit) === isSet);
  }
  const met = criteria.of.filter((one) => meets(certificate, one)).length;
  if (criteria.assert === 'none') return met === 0;
  return criteria.assert === 'atLeastOne' ? met > 0 : met === criteria.of.length;
}
