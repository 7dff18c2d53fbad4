// The value of one PDF signature, by its subfilter (ISO 32000-2 §12.8.3).
import { failure, unlessRefused } from '../../../api/errors.ts';
import { finding } from '../../../api/findings.ts';
import { parsePrefix } from '../../asn1/element.ts';
import { malformed } from '../../asn1/header.ts';
import { Tag } from '../../asn1/tags.ts';
import { embeddedValidationData } from '../../cms/embedded.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { digestNamed } from '../../crypto/digests.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { verifySignature, type SignatureScheme } from '../../crypto/signatures.ts';
import { bufferSource } from '../../io/source.ts';
import type { PdfSignature } from '../../pdf/signatures.ts';
import { readCertificate } from '../../pki/certificate.ts';
import { mergeValidationData } from '../../pki/validation-data.ts';
import { combine, outcome, type Integrity } from '../../validation/integrity.ts';
import { withIntegrityStep, type ParsedSignature } from '../../validation/signature.ts';
import { contentOf } from '../cms/content.ts';
import { parseDocumentTimestamp, parseSigners } from '../cms/signatures.ts';

/** Table 260: whatever its name says, `adbe.x509.rsa_sha1` allows all of these. */
const BARE_RSA_DIGESTS = ['sha1', 'sha256', 'sha384', 'sha512', 'ripemd160'];

const messages = new WeakMap<PdfSignature, SignedData>();

export function messageIn(signature: PdfSignature): SignedData {
  const message = messages.get(signature) ?? readSignedData(bufferSource(signature.contents));
  messages.set(signature, message);
  return message;
}

/** `content` is what the byte range names. */
export function parseBySubFilter(signature: PdfSignature, content: SignedContent): ParsedSignature {
  const [first, ...surplusSigners] = parseValue(signature, content).map((parsed) => ({
    ...parsed,
    encoding: signature.contents,
    claimedTime: parsed.claimedTime ?? (parsed.kind === 'signature' ? signature.claimedTime : undefined),
  }));
  if (!first) throw malformed('no signer');
  return { ...first, surplusSigners };
}

function parseValue(signature: PdfSignature, content: SignedContent): ParsedSignature[] {
  switch (signature.subFilter) {
    case 'ETSI.RFC3161': {
      const message = messageIn(signature);
      const timestamp = parseDocumentTimestamp(message, { content, encoding: signature.contents });
      return [{ ...timestamp, validationData: embeddedValidationData(message) }];
    }
    case 'adbe.x509.rsa_sha1':
      return [parseBareRsa(signature, content)];
    case 'adbe.pkcs7.sha1':
      return parseOverDigest(messageIn(signature), content);
    case 'adbe.pkcs7.detached':
    case 'ETSI.CAdES.detached':
      return parseSigners(messageIn(signature), { content });
    default:
      return [parseUnknown(signature, content)];
  }
}

/** §12.8.3.3.1: the message carries the SHA-1 of the byte range as its content. */
function parseOverDigest(message: SignedData, range: SignedContent): ParsedSignature[] {
  const { content: carried } = message;
  if (!carried) return parseSigners(message, { content: range });
  const sha1 = digestNamed('sha1');
  return parseSigners(message, { content: contentOf(message, carried) }).map((signature) =>
    withIntegrityStep(signature, async (integrity) => {
      const isSame = carried.read(0, sha1.size + 1).equals(await range.digest(sha1));
      return combine(integrity, outcome(isSame, finding('digest-mismatch'), sha1));
    }),
  );
}

/** §12.8.3.2. */
function parseBareRsa(signature: PdfSignature, content: SignedContent): ParsedSignature {
  const certificates = signature.certificates.map((der) => readCertificate(parsePrefix(der).bytes));
  const [certificate] = certificates;
  if (!certificate) throw failure('certificate-absent');
  const value = parsePrefix(signature.contents).octets();
  return {
    kind: 'signature',
    signer: { issuer: certificate.issuer, serial: certificate.serial },
    value,
    validationData: mergeValidationData([{ certificates }]),
    async checkIntegrity(key) {
      const publicKey = readPublicKey(key?.spki ?? certificate.spki);
      for (const algorithm of BARE_RSA_DIGESTS.map(digestNamed)) {
        const scheme: SignatureScheme = { kind: 'rsa-pkcs1', digest: algorithm, title: algorithm.title };
        if (verifySignature(publicKey, scheme, { digest: await content.digest(algorithm) }, value))
          return { ...outcome(true, finding('digest-mismatch'), algorithm), digest: algorithm.title };
      }
      return outcome(false, finding('digest-mismatch'));
    },
  };
}

/** A vendor's own subfilter often holds an ordinary message. If it does not, that is no sign of tampering. */
function parseUnknown(signature: PdfSignature, content: SignedContent): ParsedSignature {
  const { contents, subFilter = '' } = signature;
  const unsupported: Integrity = {
    intact: null,
    findings: [finding('signature-kind-unsupported', { kind: subFilter })],
  };
  const parse = (): ParsedSignature[] => parseSigners(messageIn(signature), { content });
  const [only, another] = (contents[0] === Tag.sequence ? unlessRefused(parse) : undefined) ?? [];
  if (!only || another) return { kind: 'signature', checkIntegrity: () => Promise.resolve(unsupported) };
  return withIntegrityStep(only, (integrity) => (integrity.intact ? integrity : unsupported));
}
