// Which CRLs speak of a certificate, and what they say (RFC 5280 §6.3).
import { isAuthority, type Certificate } from '../certificate.ts';
import { findRevocation, type Crl } from '../crl.ts';
import { pointKeys, type DistributionPoint, type ReasonFlag } from '../distribution-point.ts';
import { directoryNames, generalNameKey } from '../general-name.ts';
import type { Name } from '../name.ts';
import type { ValidationData } from '../validation-data.ts';
import { ALL_REASONS, type Statement } from './statement.ts';

export interface Voucher {
  /** What shows that a CRL comes from whom it names. */
  validationData: Partial<ValidationData>;
  /** It may list only another key's certificates, so its silence shows nothing. */
  isPartial?: boolean;
}

export type Authenticate = (crl: Crl) => Promise<Voucher | undefined>;

export async function crlStatements(
  certificate: Certificate,
  crls: Crl[],
  authenticate: Authenticate,
): Promise<Statement[]> {
  const authentic = new Map<Crl, Statement>();
  for (const crl of crls) {
    const clears = crl.understood ? reasonsCovered(crl, certificate) : [];
    const voucher = clears.length > 0 && (await authenticate(crl));
    if (!voucher) continue;
    authentic.set(crl, {
      source: 'crl',
      thisUpdate: crl.thisUpdate,
      nextUpdate: crl.nextUpdate,
      revocation: findRevocation(crl, certificate),
      clears: voucher.isPartial ? [] : clears,
      remembersFrom: crl.extensions.expiredCertsOnCRL ?? crl.thisUpdate,
      validationData: [{ crls: [crl] }, voucher.validationData],
    });
  }

  return [...authentic].flatMap(([crl, statement]) => {
    if (crl.extensions.deltaCRLIndicator === undefined) return withoutRemoval(statement);
    const base = authentic.entries().find(([complete]) => isBaseOf(complete, crl))?.[1];
    // Alone, a delta can show a revocation, but its silence shows nothing.
    if (!base) return withoutRemoval({ ...statement, clears: [] });
    const revocation = statement.revocation ?? base.revocation;
    return withoutRemoval({
      ...statement,
      revocation,
      validationData: [...base.validationData, ...statement.validationData],
    });
  });
}

/** Whose lists may speak of a certificate. */
export function crlIssuersOf({ issuer, extensions }: Certificate): Name[] {
  const named = (extensions.cRLDistributionPoints ?? []).flatMap(({ crlIssuer }) => crlIssuer ?? []);
  return [issuer, ...directoryNames(named)];
}

/** §6.3.3 (b) and (d), over the certificate's own points and then the implied one. */
export function reasonsCovered(crl: Crl, certificate: Certificate): ReasonFlag[] {
  const scope = crl.extensions.issuingDistributionPoint;
  const isOtherKind = isAuthority(certificate) ? scope?.onlyUsers : scope?.onlyAuthorities;
  if (isOtherKind || scope?.onlyAttributeCertificates) return [];

  const { cRLDistributionPoints = [], issuerAltName = [] } = certificate.extensions;
  const implied: DistributionPoint = {
    name: { full: [{ form: 'directory', name: certificate.issuer }, ...issuerAltName] },
  };
  const points = [...cRLDistributionPoints, implied].filter((point) => serves(crl, point, certificate));
  return ALL_REASONS.filter(
    (reason) =>
      (scope?.reasons?.includes(reason) ?? true) &&
      points.some(({ reasons }) => reasons?.includes(reason) ?? true),
  );
}

function serves(crl: Crl, point: DistributionPoint, certificate: Certificate): boolean {
  const scope = crl.extensions.issuingDistributionPoint;
  const issuers = point.crlIssuer ? directoryNames(point.crlIssuer) : [certificate.issuer];
  if (!issuers.some(({ key }) => key === crl.issuer.key) || (point.crlIssuer && !scope?.indirect))
    return false;
  if (!scope?.name) return true;
  const wanted = point.name ? pointKeys(point.name, crl.issuer) : (point.crlIssuer ?? []).map(generalNameKey);
  return pointKeys(scope.name, crl.issuer).some((key) => wanted.includes(key));
}

/** §5.2.4. */
function isBaseOf(complete: Crl, delta: Crl): boolean {
  const { cRLNumber, deltaCRLIndicator, issuingDistributionPoint } = complete.extensions;
  const { cRLNumber: deltaNumber, deltaCRLIndicator: baseNumber } = delta.extensions;
  if (deltaCRLIndicator !== undefined || cRLNumber === undefined) return false;
  if (deltaNumber === undefined || baseNumber === undefined) return false;
  const [scope, deltaScope] = [issuingDistributionPoint, delta.extensions.issuingDistributionPoint];
  const isSameScope = scope && deltaScope ? scope.der.equals(deltaScope.der) : scope === deltaScope;
  return (
    complete.issuer.key === delta.issuer.key &&
    isSameScope &&
    baseNumber <= cRLNumber &&
    cRLNumber < deltaNumber
  );
}

function withoutRemoval(statement: Statement): Statement {
  return statement.revocation?.reason === 'removeFromCRL'
    ? { ...statement, revocation: undefined }
    : statement;
}
