// Certification requests (PKCS #10, RFC 2986).
import { failure, isFailure } from '../../../api/errors.ts';
import { readBlocks } from '../../asn1/armour.ts';
import { parsePrefix, type Element } from '../../asn1/element.ts';
import { libraries } from '../../asn1/libraries.ts';
import { context } from '../../asn1/tags.ts';
import { readPublicKey, type PublicKey } from '../../crypto/public-key.ts';
import type { SigningKey } from '../../crypto/signatures.ts';
import { CERTIFICATE_EXTENSIONS, readExtensions } from '../extensions.ts';
import { textsOf } from '../general-name.ts';
import { attributeValues, readName, type Name } from '../name.ts';
import { isSignedBy } from '../signature.ts';
import { readSigned } from '../signed.ts';
import { nameOf, personalExtensions, publicKeyInfo, sign } from './parts.ts';

export interface CertificationRequest {
  subject: Name;
  publicKey: PublicKey;
  emails: string[];
}

const EXTENSION_REQUEST = '1.2.840.113549.1.9.14';

export function buildRequest(subject: Name, key: SigningKey): Promise<Buffer> {
  const { pkijs } = libraries();
  const extensions = personalExtensions(key.publicKey, attributeValues(subject, 'emailAddress'));
  const values = [new pkijs.Extensions({ extensions }).toSchema()];
  const request = new pkijs.CertificationRequest({
    subject: nameOf(subject),
    subjectPublicKeyInfo: publicKeyInfo(key.publicKey),
    attributes: [new pkijs.Attribute({ type: EXTENSION_REQUEST, values })],
  });
  return sign(request, key);
}

/** Gives only a request whose signature shows that its sender holds the key. */
export function readRequest(file: Buffer): CertificationRequest {
  const block = readBlocks(file).find(({ label }) => label?.endsWith('CERTIFICATE REQUEST') ?? true);
  if (!block) throw failure('request-absent');
  try {
    return decode(parsePrefix(block.der));
  } catch (error) {
    throw isFailure(error, 'asn1-malformed') ? failure('request-absent').because(error.detail) : error;
  }
}

function decode(request: Element): CertificationRequest {
  const signed = readSigned(request.fields());
  const fields = signed.body.fields();
  fields.next().number();
  const subject = readName(fields.next());
  const publicKey = readPublicKey(fields.next().bytes);
  const attributes = fields.optional(context(0))?.items(context(0)) ?? [];
  fields.end();
  if (!isSignedBy(signed, publicKey.spki)) throw failure('request-forged');

  const values = attributes
    .find((attribute) => attribute.fields().next().oid() === EXTENSION_REQUEST)
    ?.items()[1];
  const { subjectAltName = [] } = readExtensions(values?.items(values.tag)[0], CERTIFICATE_EXTENSIONS);
  const emails = new Set([...textsOf('email', subjectAltName), ...attributeValues(subject, 'emailAddress')]);
  return { subject, publicKey, emails: [...emails].filter((email) => /^[!-~]+$/.test(email)) };
}
