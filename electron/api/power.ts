// A machine-readable power of attorney (МЧД), as it is shown.

export interface PowerTerms {
  number: string;
  principal: string;
  powers: string[];
  representatives: string[];
  /** The first and the last day, as `2026-03-01`. */
  from: string;
  until: string;
  /** The number of the power under which this one was passed on. */
  passedOnFrom?: string;
}

/** The power under which a signature was made. */
export interface PowerOfAttorney extends PowerTerms {
  /** It says nothing of revocation, which only the tax service's registry knows, nor of whether the powers cover the act. */
  status: 'confirmed' | 'mismatch' | 'unconfirmed';
  /** Its file, or its record in the archive. */
  source: { path: string } | { documentId: string };
}
