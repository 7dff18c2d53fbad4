// Encrypting files for people.
import type { Notice } from '../../../api/catalogue.ts';
import type { Audience, Converted, EncryptInput, RecipientReport } from '../../../api/commands/messages.ts';
import { failure } from '../../../api/errors.ts';
import { isError } from '../../../api/findings.ts';
import { notice } from '../../../api/messages/index.ts';
import { sizedSource } from '../../cms/content-info.ts';
import { encodeMessage } from '../../cms/encoding.ts';
import { chooseCipher, encryptContent, type EncryptOptions } from '../../cms/enveloped/encrypt.ts';
import { recipientWithOptions } from '../../cms/enveloped/key-options.ts';
import { cipherNamed, type ContentCipher } from '../../crypto/ciphers.ts';
import { readPublicKey } from '../../crypto/public-key.ts';
import { distinct, ownerName, readCertificate, type Certificate } from '../../pki/certificate.ts';
import { summarise } from '../../pki/describe.ts';
import { canEncrypt } from '../../pki/usage.ts';
import type { ValidationContext } from '../../pki/path/context.ts';
import { validateCertificate } from '../../pki/path/validate.ts';
import type { Context } from '../context.ts';
import { type Emit } from '../progress.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { convertEach, type Conversion } from './batch.ts';
import { keptCertificates } from './kept.ts';

const OAEP = ['rsa_padding_mode:oaep', 'rsa_oaep_md:sha256'];

export async function reportOnRecipients(input: Audience, context: Context): Promise<RecipientReport[]> {
  const given = readValidationContext(input, context);
  const validationContext = {
    ...given,
    validationData: { ...given.validationData, certificates: await keptCertificates(context) },
  };
  const reports: RecipientReport[] = [];
  for (const certificate of certificatesOf(input)) {
    reports.push({
      recipient: summarise(certificate),
      warnings: await warnOfRecipient(certificate, validationContext),
    });
  }
  return reports;
}

export async function encryptFiles(input: EncryptInput, context: Context, emit: Emit): Promise<Converted[]> {
  const recipients = certificatesOf(input).map((certificate) =>
    recipientWithOptions(
      certificate,
      input.oaep && readPublicKey(certificate.spki).family === 'rsa' ? OAEP : [],
    ),
  );
  const cipher = namedCipher(input) ?? chooseCipher(recipients);
  const run = (options: EncryptOptions): Promise<Converted[]> => {
    const conversion: Conversion = {
      nameFor: (name) => `${name}.enc`,
      passes: 1,
      async convert(source, watch) {
        const message = await encryptContent(sizedSource(source), recipients, { ...options, cipher });
        return { content: encodeMessage(message.bytes(watch), input.encoding), cipher: cipher.title };
      },
    };
    return convertEach(input, conversion, context, emit);
  };
  if (!input.onToken) return run({});
  const { withTokenCipher } = await import('../tokens/cipher.ts');
  return withTokenCipher({ token: input.onToken, pin: input.pin }, context, run);
}

function certificatesOf({ recipients }: Audience): Certificate[] {
  return distinct(recipients.map((der) => readCertificate(Buffer.from(der, 'base64'))));
}

function namedCipher({ cipher: name, onToken }: EncryptInput): ContentCipher | undefined {
  const cipher = name === undefined ? undefined : cipherNamed(name);
  if (cipher?.strength === 'broken') throw failure('cipher-read-only', { cipher: cipher.title });
  if (!onToken) return cipher;
  if (cipher && cipher.gost !== 'gost28147') throw failure('cipher-not-on-token', { cipher: cipher.title });
  return cipherNamed('gost89');
}

async function warnOfRecipient(
  certificate: Certificate,
  validationContext: ValidationContext,
): Promise<Notice[]> {
  const { notBefore, notAfter, fingerprint } = certificate;
  const name = ownerName(certificate);
  const key = readPublicKey(certificate.spki);
  const { statuses, findings } = await validateCertificate(
    certificate,
    { moment: validationContext.now },
    validationContext,
  );
  const isRevoked = [...statuses.values()].some(({ status }) => status === 'revoked');
  const doubt = findings.find(
    (one) => isError(one) && (one.check === 'chain' || one.certificate !== fingerprint),
  );
  return [
    isRevoked && notice('recipient-revoked', { name }),
    validationContext.now > notAfter && notice('recipient-expired', { name, time: notAfter.toISOString() }),
    validationContext.now < notBefore && notice('recipient-early', { name, time: notBefore.toISOString() }),
    !canEncrypt(certificate) && notice('recipient-sign-only', { name }),
    key.weak && notice('recipient-weak', { name, key: key.title }),
    !isRevoked && doubt !== undefined && notice('recipient-unconfirmed', { name }),
  ].filter((warning) => warning !== false);
}
