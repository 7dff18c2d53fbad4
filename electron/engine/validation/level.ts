// Baseline levels (ETSI EN 319 122-1 §6, EN 319 142-1 §6). A level says what a signature carries, not
// whether it is to be trusted.
import type { Level } from '../../api/report.ts';
import { isSelfIssued } from '../pki/certificate.ts';
import { mergeValidationData, type ValidationData } from '../pki/validation-data.ts';
import { isAnswerAbout } from '../pki/ocsp.ts';
import { reasonsCovered } from '../pki/path/crl-statements.ts';
import type { Link } from '../pki/path/path.ts';
import { hasRevocationAddress } from '../pki/path/revocation.ts';
import type { PathValidation } from '../pki/path/validate.ts';
import type { LevelEvidence, ParsedSignature, Verification } from './signature.ts';

/** All that bears on the level of one signature. */
export interface LongTermData {
  path?: PathValidation;
  /** Every time-stamp over the signature, oldest first. */
  timestamps: Verification[];
  /** The validation data in the file. */
  validationData: ValidationData;
  /** Whether the file has a store of validation data even though it needs no revocation data. */
  hasStore?: boolean;
  /** Whether some whole time-stamp covers the validation data too. */
  isArchived: boolean;
}

export function levelOf(signature: ParsedSignature, evidence: LevelEvidence): Level {
  if (signature.kind === 'timestamp') return 'B';
  if (signature.levelOf) return signature.levelOf(evidence);
  const { validationData = mergeValidationData([]) } = signature;
  const { path, timestamps } = evidence;
  const isArchived = timestamps.some(({ report }) => report.covers === 'archive' && report.intact !== false);
  return baselineLevel({ path, timestamps, validationData, isArchived });
}

export function baselineLevel({
  path,
  timestamps,
  validationData,
  hasStore,
  isArchived,
}: LongTermData): Level {
  const first = timestamps.find(({ report }) => report.intact !== false);
  if (!first) return 'B';
  const own = needingStatus(path);
  const authority = first.path?.anchored ? needingStatus(first.path) : [];
  // Beyond the signer's own certificate, one that names no source of its status cannot be expected to have any.
  const expected = [...own, ...authority].filter(
    (link) => link === own[0] || hasRevocationAddress(link.certificate),
  );
  const isComplete = expected.every((link) => isSpokenOf(link, validationData));
  const hasData =
    hasStore === true || isArchived || validationData.crls.length + validationData.ocsp.length > 0;
  if (!path || !isComplete || !hasData) return 'T';
  return isArchived ? 'LTA' : 'LT';
}

/** Where no anchor is known, any authority may have been the signer's, and only the first link surely needs one. */
function needingStatus(path: PathValidation | undefined): Link[] {
  const links: Link[] = path?.links ?? [];
  const count = path?.anchored
    ? links.findIndex(({ certificate }) => path.anchors.has(certificate.fingerprint))
    : 1;
  return links.slice(0, count).filter(({ certificate }) => !isSelfIssued(certificate));
}

function isSpokenOf({ certificate, issuer }: Link, { crls, ocsp }: ValidationData): boolean {
  const answers = ocsp.flatMap((response) => response.answers);
  return (
    crls.some((crl) => reasonsCovered(crl, certificate).length > 0) ||
    answers.some((answer) =>
      issuer
        ? isAnswerAbout(answer, certificate, issuer.certificate)
        : answer.id.serial === certificate.serial,
    )
  );
}
