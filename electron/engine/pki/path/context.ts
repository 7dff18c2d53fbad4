// All that a validation may know of the world: whom to trust, what data is at hand, and how to get more.
import type { Certificate } from '../certificate.ts';
import type { Crl, Revocation } from '../crl.ts';
import type { ValidationData } from '../validation-data.ts';
import type { OcspResponse } from '../ocsp.ts';
import type { TrustSource } from './trust-source.ts';

export interface ValidationContext {
  trust: TrustSource;
  validationData: ValidationData;
  /** The moment of validation. */
  at: Date;
  /** The real present, which a dated answer cannot be ahead of. */
  now: Date;
  revocation: 'try' | 'require' | 'off';
  /**
   * What this computer's own authorities have revoked, by serial number, whether or not a CRL says so yet.
   * Without a time, a certificate counts as revoked from its start.
   */
  officeRevocations?: ReadonlyMap<bigint, Pick<Revocation, 'reason'> & Partial<Revocation>>;
  /** Absent when no connection may be made. */
  fetcher?: RevocationFetcher;
  /** Absent unless the user allows it. */
  issuerFetcher?: IssuerFetcher;
  options?: PathOptions;
  /** Steps of path building that the signatures of one file share. */
  spare?: { steps: number };
}

/** One of several addresses being asked. */
export interface Attempt {
  /** Aborted when another has answered. */
  signal: AbortSignal;
  /** This one has gone quiet, so the next is worth asking. */
  onStall: () => void;
}

/** Each call rejects with a `PechatError` that names the cause. */
export interface RevocationFetcher {
  /** Both give what the address serves now, then what it served before: anyone on the way can forge the first. */
  crl: (url: string, attempt?: Attempt) => Promise<Crl[]>;
  ocsp?: (
    url: string,
    certificate: Certificate,
    issuer: Certificate,
    attempt?: Attempt,
  ) => Promise<OcspResponse[]>;
  /** Told of each answer that proved authentic and decided a status, since only those are worth keeping. */
  keep: (answer: Crl | OcspResponse) => Promise<void>;
}

export interface IssuerFetcher {
  /** Rejects with a `PechatError` that names the cause. */
  fetch(url: string): Promise<Certificate[]>;
  /** Told of each one that led to an anchor. */
  keep(certificate: Certificate): Promise<void>;
}

/** Departures from the default validation, as the OpenSSL-compatible commands offer them. */
export interface PathOptions {
  ignoreTime?: boolean;
  ignoreKeyUsagePeriod?: boolean;
  ignoreCritical?: boolean;
  /** An anchor that is not self-issued does not end a path. */
  requireRoot?: boolean;
  /** Also check a root's signature on itself. */
  checkRootSignature?: boolean;
  maxIntermediates?: number;
  /** Learn the revocation status of the first certificate only. */
  leafRevocationOnly?: boolean;
  /** The inputs of RFC 5280 §6.1.1 (c) and (e) to (g). */
  policies?: string[];
  explicitPolicy?: boolean;
  inhibitAnyPolicy?: boolean;
  inhibitPolicyMapping?: boolean;
}

/** When the key under judgement was used. */
export interface BestSignatureTime {
  /** Certificates must be good at this moment. */
  moment: Date;
  /** Whether a trusted time-stamp gives the moment; else it is the moment of validation. */
  proven?: boolean;
  /** What the signer says. It can count against them, never for them. */
  claimed?: Date;
}

/** Whether both the proof and the signer put the use after `limit`. A time-stamp alone may have been added late. */
export function isShownAfter({ moment, proven = false, claimed }: BestSignatureTime, limit: Date): boolean {
  return proven && moment > limit && claimed !== undefined && claimed > limit;
}
