// A time-stamp token (RFC 3161) as a parsed signature. Every format's time-stamps come through here.
import { finding } from '../../../api/findings.ts';
import type { Finding, SignatureReport } from '../../../api/report.ts';
import { signedContent } from '../../cms/signed-content.ts';
import type { TimestampToken } from '../../cms/timestamp.ts';
import { digestByOid, type DigestAlgorithm } from '../../crypto/digests.ts';
import { isCurrent, ownerName, type Certificate } from '../../pki/certificate.ts';
import { directoryKey, formatGeneralName, generalNameKey } from '../../pki/general-name.ts';
import { attempt, combine, outcome, withFindings, type Integrity } from '../../validation/integrity.ts';
import type { ParsedSignature } from '../../validation/signature.ts';
import { checkBinding, checkIntegrity } from './integrity.ts';

export interface StampedData extends Pick<ParsedSignature, 'encoding' | 'protectedObjects'> {
  covers: NonNullable<SignatureReport['covers']>;
  /** The imprints that would be right for it; `undefined` when the stamped data is not at hand. */
  imprints(algorithm: DigestAlgorithm): Promise<Buffer[] | undefined>;
  /** Says more of absent data than that it was not found. */
  whyMissing?: Finding;
}

export function parseTimestamp(token: TimestampToken, stamped: StampedData): ParsedSignature {
  const { covers, encoding, protectedObjects } = stamped;
  const subject = { content: signedContent(token.info), contentType: token.message.contentType };
  let imprint: Promise<Integrity> | undefined;
  return {
    kind: 'timestamp',
    details: { covers },
    signer: token.signer.id,
    claimedTime: token.time,
    encoding,
    value: encoding,
    protectedObjects,
    async checkIntegrity(key) {
      const own = await checkIntegrity(token.signer, key?.spki, subject);
      imprint ??= attempt(() => checkImprint(token, stamped));
      const whole = combine(own, await imprint);
      if (!key) return whole;
      return withFindings(whole, [
        ...checkBinding(token.signer, key.certificate, 'timestamp'),
        ...checkAgainstCertificate(token, key.certificate),
      ]);
    },
  };
}

async function checkImprint({ imprint }: TimestampToken, stamped: StampedData): Promise<Integrity> {
  const algorithm = digestByOid(imprint.digestOid);
  const imprints = await stamped.imprints(algorithm);
  if (imprints) {
    const fits = imprints.some((one) => one.equals(imprint.value));
    return outcome(fits, finding('timestamp-mismatch'), algorithm);
  }
  // A token that stands alone is whole without its data; one inside a signature has just not been checked.
  return stamped.covers === 'document'
    ? { intact: true, findings: [stamped.whyMissing ?? finding('timestamp-subject-missing')] }
    : { intact: null, findings: [finding('content-missing')] };
}

/** RFC 3161 §2.4.2: the name in a token must be one of its certificate's. */
function checkAgainstCertificate({ time, service }: TimestampToken, authority: Certificate): Finding[] {
  const name = ownerName(authority);
  const { subject, extensions } = authority;
  // Some services write their name's parts backwards.
  const ownNames = [
    directoryKey(subject.rdns),
    directoryKey(subject.rdns.toReversed()),
    ...(extensions.subjectAltName ?? []).map(generalNameKey),
  ];
  const findings = isCurrent(authority, time) ? [] : [finding('timestamp-outside-validity', { name })];
  if (service && !ownNames.includes(generalNameKey(service)))
    findings.push(finding('timestamp-misnamed', { name, stated: formatGeneralName(service) }));
  return findings;
}
