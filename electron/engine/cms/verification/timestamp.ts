// Judges one time-stamp token.
import { finding } from '../../../api/findings.ts';
import type { Finding, SignatureReport } from '../../../api/report.ts';
import { digestByOid, type DigestAlgorithm } from '../../crypto/digests.ts';
import { isCurrent, ownerName, type Certificate } from '../../pki/certificate.ts';
import { directoryKey, formatGeneralName, generalNameKey } from '../../pki/general-name.ts';
import type { ValidationContext, BestSignatureTime } from '../../pki/path/context.ts';
import { CLOCK_SKEW_MS } from '../../pki/path/statement.ts';
import type { PathValidation } from '../../pki/path/validate.ts';
import { signedContent } from '../signed-content.ts';
import type { TimestampToken } from '../timestamp.ts';
import { conclude, noFacts, type Facts } from './conclusion.ts';
import { attempt, outcome, refusalOf } from './integrity.ts';
import { validateSigner } from './signer.ts';

/** A signature or a time-stamp, with all that nests in it. */
export interface Verification {
  report: SignatureReport;
  /** The signer's path. */
  validation?: PathValidation;
  nested: Verification[];
}

export interface Stamped {
  covers: NonNullable<SignatureReport['covers']>;
  /** The imprints that would be right for it; `undefined` when the stamped data is not at hand. */
  imprints(algorithm: DigestAlgorithm): Promise<Buffer[] | undefined>;
  /** The token existed by then, on the word of a later time-stamp. */
  proof?: Date;
}

/** A time-stamp cannot vouch for its own authority, so that is judged at a later proven time, or now. */
export async function verifyTimestamp(
  token: TimestampToken,
  stamped: Stamped,
  context: ValidationContext,
): Promise<Verification> {
  const subject = { content: signedContent(token.info), contentType: token.message.contentType };
  const time = { ...bestSignatureTime(stamped.proof, context), claimed: token.time };
  const { facts, validation } = await validateSigner(token.signer, subject, {
    kind: 'timestamp',
    time,
    context,
  });

  const match = await attempt(async () => {
    const algorithm = digestByOid(token.imprint.digestOid);
    const imprints = await stamped.imprints(algorithm);
    // A token that stands alone is whole without its data; one inside a signature has just not been checked.
    if (!imprints && stamped.covers === 'document')
      return { intact: true, findings: [finding('timestamp-subject-missing')] };
    if (!imprints) return { intact: null, findings: [finding('content-missing')] };
    return outcome(
      imprints.some((one) => one.equals(token.imprint.value)),
      finding('timestamp-mismatch'),
      algorithm,
    );
  });

  const authority = validation?.links[0].certificate;
  const report = conclude(
    {
      ...facts,
      intact: match.intact === true || facts.intact === false ? facts.intact : match.intact,
      covers: stamped.covers,
      statedTime: token.time.toISOString(),
    },
    ...match.findings,
    ...(authority ? checkAgainstCertificate(token, authority) : []),
  );
  return { report, validation, nested: [] };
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

/** Turns what cannot even be read into a verification that says so. */
export async function orUnreadable(
  known: Partial<Facts> & Pick<Facts, 'kind'>,
  verify: () => Promise<Verification>,
): Promise<Verification> {
  try {
    return await verify();
  } catch (error) {
    return { report: conclude({ ...noFacts(known.kind), ...known, ...refusalOf(error) }), nested: [] };
  }
}

/** The earliest of the times that these prove, and of `other`. */
export function provenBy(timestamps: Verification[], other?: Date): Date | undefined {
  const valid = timestamps.flatMap(({ report }) =>
    report.verdict === 'valid' && report.statedTime ? new Date(report.statedTime) : [],
  );
  return [...valid, ...(other ? [other] : [])].sort((one, another) => one.getTime() - another.getTime())[0];
}

/** A proof from after the moment of validation is none. A service's clock may run a little ahead of ours. */
export function bestSignatureTime(proof: Date | undefined, { at }: ValidationContext): BestSignatureTime {
  if (!proof || proof.getTime() > at.getTime() + CLOCK_SKEW_MS) return { moment: at };
  return { moment: proof, proven: true };
}
