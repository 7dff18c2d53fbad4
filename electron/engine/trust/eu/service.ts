// A service of a trusted list (ETSI TS 119 612 §5.5), as it is held. URIs are cut to their ends.
import type { Purpose } from '../../pki/path/trust-source.ts';

export interface Service {
  country: string;
  provider: string;
  /** The newest first. */
  history: ServicePeriod[];
}

export interface ServicePeriod {
  since: string;
  name: string;
  type: string;
  status: string;
  /** Its additional service information, such as `ForeSeals`. */
  uses: string[];
  qualifications: { qualifiers: string[]; criteria: Criteria }[];
  /** It has a critical extension that Pechat does not know, and so cannot be relied on (§5.5.9). */
  isOpaque?: boolean;
}

/** Which of a service's certificates a qualification is about (§5.5.9.2.2). */
export type Criteria =
  | { assert: string; of: Criteria[] }
  | { keyUsage: Record<string, boolean> }
  | { policies: string[] }
  | { purposes: string[] }
  | { attributes: string[] };

const PURPOSES: Record<string, Purpose> = {
  'CA/QC': 'signature',
  'CA/PKC': 'signature',
  TSA: 'timestamp',
  'TSA/QTST': 'timestamp',
  'TSA/TSS-QC': 'timestamp',
  'TSA/TSS-AdESQCandQES': 'timestamp',
};

/** The last four were in use until July 2016. */
const GOOD_STATUSES = [
  'granted',
  'recognisedatnationallevel',
  'accredited',
  'undersupervision',
  'supervisionincessation',
  'setbynationallaw',
];

export function purposeOf({ type, uses }: ServicePeriod): Purpose | undefined {
  const isForSitesOnly =
    uses.includes('ForWebSiteAuthentication') &&
    !uses.includes('ForeSignatures') &&
    !uses.includes('ForeSeals');
  return isForSitesOnly || !Object.hasOwn(PURPOSES, type) ? undefined : PURPOSES[type];
}

export function periodAt({ history }: Service, moment: Date): ServicePeriod | undefined {
  return history.find(({ since }) => new Date(since) <= moment);
}

export function isGranted(period: ServicePeriod | undefined, purpose: Purpose): boolean {
  return (
    !!period && !period.isOpaque && purposeOf(period) === purpose && GOOD_STATUSES.includes(period.status)
  );
}
