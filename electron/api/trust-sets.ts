// The sets of authorities that a user can switch on, and what a set says of a signature.
import type { Notice } from './catalogue.ts';
import type { Failure } from './errors.ts';

export const TRUST_SETS = ['russia', 'eu'] as const;
export type TrustSet = (typeof TRUST_SETS)[number];

/** The setting that switches each on. */
export const SET_SWITCHES = { russia: 'trustRussia', eu: 'trustEu' } as const;

/** What a trusted list or a certificate declares. It is their statement, and no finding of Pechat's. */
export type Declaration =
  'qualified' | 'not-qualified' | 'qscd' | 'no-qscd' | 'signature' | 'seal' | 'website';

export type Listing =
  | { list: 'russia'; root: number; accreditation: 'unchecked' }
  | {
      list: 'eu';
      country: string;
      provider: string;
      service: string;
      /** The ends of their URIs (ETSI TS 119 612 §5.5.1, §5.5.4), as they were at the best signature time. */
      type: string;
      status: string;
      since: string;
      listDeclares: Declaration[];
      certificateDeclares: Declaration[];
    };

export interface TrustSetStatus {
  set: TrustSet;
  enabled: boolean;
  /** How many are held. */
  certificates: number;
  updatedAt?: string;
  /** Head roots that count only once the user has compared their fingerprints. */
  unconfirmed: { year: number; fingerprint: string }[];
  warnings: Notice[];
}

export interface TrustSetUpdate extends TrustSetStatus {
  /** What could not be had or was refused. What is held of it stays as it was. */
  failures: { name: string; error: Failure }[];
  /** What was passed over. */
  remarks: Notice[];
}
