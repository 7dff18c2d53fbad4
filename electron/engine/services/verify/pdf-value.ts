// Verifies the value of one PDF signature, by its subfilter (ISO 32000-2 §12.8.3).
import { failure, unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { worstVerdict } from '../../../api/report.ts';
import { parsePrefix } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';
import { Tag } from '../../asn1/tags.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { asTimestampToken } from '../../cms/timestamp.ts';
import { contentOf } from '../../cms/verification/candidates.ts';
import { conclude, noFacts } from '../../cms/verification/conclusion.ts';
import { attempt, outcome, type Integrity } from '../../cms/verification/integrity.ts';
import { describeTime, timeFindings, verifySignature } from '../../cms/verification/signature.ts';
import { judgeKeyUse } from '../../cms/verification/signer.ts';
import { bestSignatureTime, verifyTimestamp, type Verification } from '../../cms/verification/timestamp.ts';
import { digestNamed, type DigestAlgorithm } from '../../crypto/digests.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { verifySignature as verifyValue, type SignatureScheme } from '../../crypto/signatures.ts';
import { bufferSource } from '../../io/source.ts';
import type { PdfSignature } from '../../pdf/signatures.ts';
import { readCertificate } from '../../pki/certificate.ts';
import { mergeValidationData } from '../../pki/validation-data.ts';
import type { ValidationContext } from '../../pki/path/context.ts';

/** Table 260: whatever its name says, `adbe.x509.rsa_sha1` allows all of these. */
const BARE_RSA_DIGESTS = ['sha1', 'sha256', 'sha384', 'sha512', 'ripemd160'];

export interface Signed {
  signature: PdfSignature;
  /** What its byte range names. */
  content: SignedContent;
  /** It existed by then, on the word of a later document time-stamp. */
  proof?: Date;
}

const messages = new WeakMap<PdfSignature, SignedData>();

export function messageIn(signature: PdfSignature): SignedData {
  const message = messages.get(signature) ?? readSignedData(bufferSource(signature.contents));
  messages.set(signature, message);
  return message;
}

export async function verifyPdfValue(
  signed: Signed,
  validationContext: ValidationContext,
): Promise<Verification> {
  const { signature, content, proof } = signed;
  switch (signature.subFilter) {
    case 'ETSI.RFC3161': {
      const imprints = async (algorithm: DigestAlgorithm): Promise<Buffer[]> => [
        await content.digest(algorithm),
      ];
      return verifyTimestamp(
        asTimestampToken(messageIn(signature)),
        { covers: 'document', imprints, proof },
        validationContext,
      );
    }
    case 'adbe.x509.rsa_sha1':
      return verifyBareRsa(signed, validationContext);
    case 'adbe.pkcs7.sha1':
      return verifyOverDigest(signed, validationContext);
    case 'adbe.pkcs7.detached':
    case 'ETSI.CAdES.detached':
      return verifyOver(content, signed, validationContext);
    default:
      return verifyUnknown(signed, validationContext);
  }
}

/** A PDF signature has one signer. Should it have more, the worst speaks for all. */
async function verifyOver(
  content: SignedContent,
  { signature, proof }: Signed,
  validationContext: ValidationContext,
): Promise<Verification> {
  const message = messageIn(signature);
  const all: Verification[] = [];
  for (const signer of message.signers) {
    all.push(
      await verifySignature(
        { message, signer, content, proof, claimed: signature.claimedTime },
        mergeValidationData([]),
        validationContext,
      ),
    );
  }
  const worst = worstVerdict(all.map(({ report }) => report.verdict));
  const chosen = all.find(({ report }) => report.verdict === worst);
  if (!chosen) throw malformed('no signer');
  return chosen;
}

/** §12.8.3.3.1: the message carries the SHA-1 of the byte range as its content. */
async function verifyOverDigest(signed: Signed, validationContext: ValidationContext): Promise<Verification> {
  const message = messageIn(signed.signature);
  if (!message.content) return verifyOver(signed.content, signed, validationContext);
  const sha1 = digestNamed('sha1');
  const isSame = message.content.read(0, sha1.size + 1).equals(await signed.content.digest(sha1));
  const { findings } = outcome(isSame, finding('digest-mismatch'), sha1);
  const inner = await verifyOver(contentOf(message, message.content), signed, validationContext);
  return {
    ...inner,
    report: conclude({ ...inner.report, intact: isSame && inner.report.intact }, ...findings),
  };
}

/** §12.8.3.2. */
async function verifyBareRsa(
  { signature, content, proof }: Signed,
  given: ValidationContext,
): Promise<Verification> {
  const [certificate, ...chain] = signature.certificates.map((der) =>
    readCertificate(parsePrefix(der).bytes),
  );
  if (!certificate) throw failure('certificate-absent');
  const value = parsePrefix(signature.contents).octets();
  let digest = '';

  async function check(spki: Buffer): Promise<Integrity> {
    for (const algorithm of BARE_RSA_DIGESTS.map(digestNamed)) {
      const scheme: SignatureScheme = { kind: 'rsa-pkcs1', digest: algorithm, title: algorithm.title };
      if (!verifyValue(readPublicKey(spki), scheme, { digest: await content.digest(algorithm) }, value))
        continue;
      digest = algorithm.title;
      return outcome(true, finding('digest-mismatch'), algorithm);
    }
    return outcome(false, finding('digest-mismatch'));
  }

  const validationContext = {
    ...given,
    validationData: mergeValidationData([given.validationData, { certificates: chain }]),
  };
  const time = { ...bestSignatureTime(proof, validationContext), claimed: signature.claimedTime };
  const occasion = { kind: 'signature', time, context: validationContext } as const;
  const { facts, validation } = await judgeKeyUse(certificate, '', occasion, (spki) =>
    attempt(() => check(spki)),
  );
  const report = conclude(
    { ...facts, ...describeTime(time), algorithm: { ...facts.algorithm, digest } },
    ...timeFindings(time),
  );
  return { report, validation, nested: [] };
}

/** A vendor's own subfilter often holds an ordinary message. If it does not, that is no sign of tampering. */
async function verifyUnknown(signed: Signed, validationContext: ValidationContext): Promise<Verification> {
  const { contents, subFilter = '' } = signed.signature;
  const asMessage =
    contents[0] === Tag.sequence && unlessRefused(() => messageIn(signed.signature))?.signers.length === 1;
  const tried = asMessage ? await verifyOver(signed.content, signed, validationContext) : undefined;
  if (tried?.report.intact) return tried;
  return {
    report: conclude(noFacts('signature'), finding('signature-kind-unsupported', { kind: subFilter })),
    nested: [],
  };
}
