// Opening an encrypted message: finding the content key, and checking the content with it.
import { failure, isFailure, type PechatError } from '../../../api/errors.ts';
import { malformed } from '../../asn1/header.ts';
import { readCipher, type CipherSetup } from '../../crypto/ciphers.ts';
import { RC2 } from '../../crypto/ciphers/rc2.ts';
import type { DecryptingKey, GostWrappedKey } from '../../crypto/decrypting-key.ts';
import { iterationBudget } from '../../crypto/pbkdf2.ts';
import { isGost, isSameCurve, type PublicKey } from '../../crypto/public-key.ts';
import { KeyOid } from '../../crypto/signature-oids.ts';
import type { ByteSource, Watch } from '../../io/source.ts';
import { readCertificate, type Certificate } from '../../pki/certificate.ts';
import { identifies } from '../identifier.ts';
import { isEcdh, unwrapWithEcdh } from './ecdh.ts';
import type { Envelope } from './envelope.ts';
import { isGostInfo, readGostAgreement, readGostTransport } from './gost.ts';
import { originatorKey } from './originator.ts';
import type { Credentials } from './parties.ts';
import { checkPlaintext } from './plaintext.ts';
import type { AgreementInfo, TransportInfo } from './recipient-info.ts';
import { isRsaTransport, substituteKey, unwrapWithRsa } from './rsa.ts';
import { unwrapWithPassword, unwrapWithSecretKey } from './shared-secrets.ts';

/** One recipient to try. A `sure` one is known to be the user's, so that its failure means damage. */
interface Attempt {
  kind: 'rsa-pkcs1' | 'password' | 'other';
  sure: boolean;
  unwrap(): Promise<Buffer | undefined> | Buffer | undefined;
}

type KeyInfo = TransportInfo | AgreementInfo;

/**
 * The plaintext, once its tag or padding has been checked. It reads from the envelope's source, which must
 * stay open. `watch` follows the check.
 */
export async function decryptEnvelope(
  envelope: Envelope,
  credentials: Credentials,
  watch?: Watch,
): Promise<ByteSource> {
  const setup = readCipher(envelope.algorithm);
  const { integrity } = setup.cipher;
  // Relabelling an authenticated message as CBC is a known way to have it decrypted unchecked.
  if (envelope.type === 'authEnvelopedData' ? integrity === 'none' : integrity === 'aead') {
    throw malformed('a cipher that does not fit the kind of message');
  }
  if (!envelope.encrypted) throw failure('ciphertext-absent');

  const ciphertext = { setup, source: envelope.encrypted, authentication: envelope.authentication };
  for await (const key of contentKeys(envelope, setup, credentials)) {
    const plaintext = await checkPlaintext(ciphertext, key, watch);
    if (plaintext) return plaintext;
  }
  throw failure('decryption-failed');
}

/** Whether the message names this certificate as a recipient. It needs no PIN. */
export function isRecipient(envelope: Envelope, certificate: Certificate): boolean {
  return envelope.recipients.some((info) => 'id' in info && identifies(info.id, certificate));
}

/** The keys worth trying on the content. With none, throws the likeliest reason. */
async function* contentKeys(
  envelope: Envelope,
  setup: CipherSetup,
  credentials: Credentials,
): AsyncGenerator<Buffer> {
  if (envelope.type === 'encryptedData') {
    const { secretKey } = credentials;
    if (!secretKey) throw failure('secret-key-needed');
    // RFC 2268 §2: an RC2 key has 1 to 128 bytes, whatever its effective size.
    const isRc2Key = setup.cipher === RC2 && secretKey.length >= 1 && secretKey.length <= 128;
    if (!isRc2Key && !fitsCipher(setup, secretKey))
      throw failure('secret-key-size', { size: secretKey.length, wanted: setup.keySize });
    yield secretKey;
    return;
  }

  const attempts = [...keyAttempts(envelope, credentials), ...secretAttempts(envelope, credentials)];
  let substitute: Buffer | undefined;
  let obstacle: PechatError | undefined;
  let hasYielded = false;
  for (const attempt of attempts) {
    let key: Buffer | undefined;
    try {
      key = await attempt.unwrap();
    } catch (error) {
      // Another recipient's entry, in a form that we cannot read, must not stand in the way of ours.
      if (!isFailure(error, 'algorithm-unknown', 'originator-needed', 'key-malformed', 'asn1-malformed'))
        throw error;
      obstacle ??= error;
      continue;
    }
    if (key && fitsCipher(setup, key)) {
      hasYielded = true;
      yield key;
    } else if (attempt.kind === 'rsa-pkcs1' && !credentials.debug) {
      substitute = substituteKey(key, setup.keySize);
    }
  }
  if (hasYielded) return;
  if (substitute) yield substitute;
  else throw obstacle ?? refusal(attempts);
}

function refusal(attempts: Attempt[]): PechatError {
  if (attempts.some(({ sure }) => sure)) return failure('decryption-failed');
  return failure(
    attempts.some(({ kind }) => kind === 'password') ? 'message-password-wrong' : 'not-a-recipient',
  );
}

function fitsCipher(setup: CipherSetup, key: Buffer): boolean {
  // RC2's parameters give only the effective size, and some senders' keys are longer.
  return key.length === setup.keySize || (setup.cipher === RC2 && key.length === RC2.keySize);
}

function keyAttempts(envelope: Envelope, { key, certificate, originators = [] }: Credentials): Attempt[] {
  if (!key) return [];
  const isRsa = key.publicKey.family === 'rsa';
  const infos = envelope.recipients.filter((info) => 'id' in info);
  const named = infos.filter((info) => certificate && identifies(info.id, certificate));
  // A reissued certificate may hold the same key. Only RSA cannot tell safely whether a guess was right.
  const guessed = certificate && isRsa ? [] : infos.filter((info) => suits(info, key.publicKey));
  const senders = (): Certificate[] => [...originators, ...envelope.certificates.map(readCertificate)];
  return (named.length > 0 ? named : guessed).map((info) => ({
    kind: info.algorithm.oid === KeyOid.rsa ? 'rsa-pkcs1' : 'other',
    sure: named.length > 0,
    unwrap: () => unwrapWithKey(info, key, senders),
  }));
}

function secretAttempts(
  { recipients }: Envelope,
  { secretKey, secretKeyId, password }: Credentials,
): Attempt[] {
  const spend = iterationBudget();
  return recipients.flatMap((info): Attempt[] => {
    if (info.kind === 'secret-key' && secretKey && (secretKeyId?.equals(info.keyId) ?? true)) {
      return [{ kind: 'other', sure: false, unwrap: () => unwrapWithSecretKey(info, secretKey) }];
    }
    if (info.kind === 'password' && password !== undefined) {
      return [{ kind: 'password', sure: false, unwrap: () => unwrapWithPassword(info, password, spend) }];
    }
    return [];
  });
}

function suits(info: KeyInfo, key: PublicKey): boolean {
  if (isGost(key)) return isGostInfo(info);
  if (info.kind === 'agreement') return key.family === 'ec' && isEcdh(info);
  // Senders may drop leading zeros, but not many.
  const shortfall = Math.ceil(key.bits / 8) - info.encryptedKey.length;
  return key.family === 'rsa' && isRsaTransport(info) && shortfall >= 0 && shortfall < 8;
}

async function unwrapWithKey(
  info: KeyInfo,
  key: DecryptingKey,
  senders: () => Certificate[],
): Promise<Buffer | undefined> {
  const unwrapGost = (wrapped: GostWrappedKey): Promise<Buffer | undefined> | undefined =>
    isSameCurve(wrapped.peer, key.publicKey) ? key.unwrapGost(wrapped) : undefined;

  if (info.kind === 'transport') {
    if (isRsaTransport(info)) return unwrapWithRsa(info, key);
    if (isGostInfo(info)) return unwrapGost(readGostTransport(info));
    throw failure('algorithm-unknown', { oid: info.algorithm.oid });
  }
  const peer = originatorKey(info.originator, key.publicKey, senders());
  if (isGostInfo(info)) return unwrapGost(readGostAgreement(info, peer));
  return isSameCurve(peer, key.publicKey) ? unwrapWithEcdh(info, key, peer) : undefined;
}
