// `-sign`, `-resign` and `-sign_receipt`.
import { failure } from '../../api/errors.ts';
import { valuesOf } from '../../engine/cms/attributes.ts';
import { encodeCapabilities } from '../../engine/cms/capabilities.ts';
import { hasArchiveTimestampV2 } from '../../engine/cms/embedded.ts';
import { AttributeType, ContentType } from '../../engine/cms/oids.ts';
import { findOid } from '../../engine/cms/print/object-names.ts';
import { encodeReceiptRequest, signReceipt } from '../../engine/cms/receipts.ts';
import { addSigner, type SignerOptions } from '../../engine/cms/sign.ts';
import { signedContent, type SignedContent } from '../../engine/cms/signed-content.ts';
import {
  emptyMessage,
  encodeSignedData,
  withCertificates,
  type SignedData,
} from '../../engine/cms/signed-data.ts';
import { digestNamed, findDigest, type DigestAlgorithm } from '../../engine/crypto/digests.ts';
import { chooseScheme, type SchemeOptions } from '../../engine/crypto/signatures.ts';
import { bufferSource, type ByteSource } from '../../engine/io/source.ts';
import type { Signer } from '../../engine/pki/signer.ts';
import { withSigner } from '../../engine/services/keys/unlock.ts';
import { checkSender } from '../../engine/formats/smime/sender.ts';
import { ASCII_TEXT_TYPE } from '../../engine/smime/canonical.ts';
import { addressesIn } from '../../engine/smime/mail.ts';
import { clearSignedMail, smimeTypeOf } from '../../engine/smime/write.ts';
import { readContent } from './content.ts';
import { certificatesOf, withPartyKey } from './credentials.ts';
import { Status, stage } from './exit.ts';
import type { Options, Party } from './options.ts';
import { required, type Session } from './session.ts';
import { openSigned, refuseAltered } from './signed-input.ts';

export async function sign(session: Session): Promise<void> {
  const { options, outform } = session;
  const parties = options.parties('signer');
  if (parties.length === 0) return writeBundle(session);
  const plan = planOf(options);
  const contentType =
    options.read('econtent_type', findOid) ?? (options.has('asciicrlf') ? ASCII_TEXT_TYPE : ContentType.data);
  // Streaming DER or PEM, `openssl cms` puts the content in even without -nodetach, and scripts rely on that.
  const isStreamed = options.streams && options.tool === 'cms' && outform !== 'SMIME';
  const source = await readContent(session);
  const unsigned = emptyMessage({
    contentType,
    content: options.has('nodetach') || isStreamed ? source : undefined,
  });
  await writeSigned(
    await addSigners(unsigned, signedContent(source), parties, plan, session),
    source,
    session,
  );
}

export async function resign(session: Session): Promise<void> {
  const { options } = session;
  const parties = options.parties('signer');
  required(parties[0], '-resign', '-signer');
  const plan = planOf(options);
  const input = await openSigned(session, Status.notCreated);
  const { message, content } = input;
  await stage(Status.notCreated, async () => {
    if (hasArchiveTimestampV2(message)) throw failure('cosign-sealed');
    if (!content && plan.attributes === false) throw failure('cosign-content-needed');
    await refuseAltered(input);
  });
  const signed = await addSigners(message, content ?? statedContent(message), parties, plan, session);
  await writeSigned(signed, content?.source, session);
}

export async function answerWithReceipt(session: Session): Promise<void> {
  const { options } = session;
  const party = required(options.parties('signer')[0], '-sign_receipt', '-signer');
  const { digest } = planOf(options);
  const input = await openSigned(session, Status.notCreated);
  // RFC 2634 §2.3: no receipt for a message that does not verify.
  await stage(Status.notCreated, () => refuseAltered(input));
  const others = await certificatesOf('certfile', session);
  const receipt = await asSigner(party, session, (signer) =>
    signReceipt(input.message, signer, signerOptions(signer, party, digest, session)),
  );
  await writeSigned(withCertificates(receipt, others), undefined, session);
}

/** With certificates and no signer, the message is a certificates-only bundle. */
async function writeBundle(session: Session): Promise<void> {
  if (!session.options.has('certfile') || session.options.has('in')) required(undefined, '-sign', '-signer');
  await writeSigned(
    withCertificates(emptyMessage(), await certificatesOf('certfile', session)),
    undefined,
    session,
  );
}

interface Plan {
  digest: DigestAlgorithm | undefined;
  /** For the first new signer, beyond those that all have; `false` for none at all. */
  attributes: Buffer[] | false;
}

function planOf(options: Options): Plan {
  const digest = options.read('md', digestNamed);
  const [from, to] = [options.values('receipt_request_from'), options.values('receipt_request_to')];
  const tier = options.last('receipt_request_all', 'receipt_request_first');
  if (tier || from.length > 0) required(to[0], `-${tier ?? 'receipt_request_from'}`, '-receipt_request_to');
  const needing = options.last('cades', 'receipt_request_to');
  if (!options.has('noattr')) {
    const senders = from.length > 0 ? from : tier === 'receipt_request_first' ? 'first-tier' : 'all';
    return { digest, attributes: to.length > 0 ? [encodeReceiptRequest({ from: senders, to })] : [] };
  }
  if (needing) throw failure('options-clash', { option: `-${needing}`, other: '-noattr' });
  return { digest, attributes: false };
}

async function addSigners(
  given: SignedData,
  content: SignedContent,
  parties: Party[],
  plan: Plan,
  session: Session,
): Promise<SignedData> {
  let message = withCertificates(given, await certificatesOf('certfile', session));
  for (const party of parties) {
    message = await asSigner(party, session, (signer) => {
      const capabilities = session.options.has('nosmimecap')
        ? []
        : [encodeCapabilities(signer.key.publicKey)];
      const attributes = plan.attributes && [...capabilities, ...plan.attributes];
      return addSigner(message, content, signer, {
        ...signerOptions(signer, party, plan.digest, session),
        attributes,
      });
    });
  }
  return message;
}

function asSigner(
  party: Party,
  session: Session,
  work: (signer: Signer) => Promise<SignedData>,
): Promise<SignedData> {
  return withPartyKey(party, { open: withSigner, failed: Status.notCreated, session }, (signer) => {
    const senders = session.options.values('from').flatMap(addressesIn);
    for (const warning of checkSender(senders, signer.certificate)) session.terminal.complain(warning);
    // Only -certfile adds issuers.
    return work({ ...signer, chain: [] });
  });
}

function signerOptions(
  signer: Signer,
  party: Party,
  digest: DigestAlgorithm | undefined,
  { options }: Session,
): SignerOptions {
  return {
    scheme: schemeOf(signer, party.keyOptions, digest),
    time: new Date(),
    keyId: options.has('keyid'),
    certificates: !options.has('nocerts'),
    signingCertificate: options.has('cades'),
  };
}

function schemeOf(
  { key: { publicKey } }: Signer,
  keyOptions: string[],
  digest: DigestAlgorithm | undefined,
): SchemeOptions {
  const scheme: SchemeOptions = { digest };
  for (const option of keyOptions) {
    const [name, value = ''] = publicKey.family === 'rsa' ? option.split(':') : [];
    const usual = chooseScheme(publicKey, scheme);
    const isPss = usual.kind === 'rsa-pss';
    if (name === 'rsa_padding_mode' && ['pss', 'pkcs1'].includes(value)) scheme.pss = value === 'pss';
    else if (isPss && name === 'rsa_mgf1_md') scheme.maskDigest = digestNamed(value);
    else if (isPss && name === 'rsa_pss_saltlen' && /^(\d{1,4}|digest|max|auto|-[123])$/.test(value)) {
      const longest = Math.ceil((publicKey.bits - 1) / 8) - usual.digest.size - 2;
      const named = ['digest', '-1'].includes(value) ? usual.digest.size : longest;
      scheme.saltLength = /^\d/.test(value) ? Number(value) : named;
    } else throw failure('signer-option-unknown', { option, key: publicKey.title });
  }
  return scheme;
}

/** Without the content, a new signer repeats the digest that an earlier one stated. */
function statedContent({ signers }: SignedData): SignedContent {
  return {
    source: bufferSource(Buffer.alloc(0)),
    digest(algorithm) {
      const earlier = signers.filter(({ digestAlgorithm }) => findDigest(digestAlgorithm.oid) === algorithm);
      const [stated] = earlier.flatMap(({ signedAttributes }) =>
        valuesOf(signedAttributes, AttributeType.messageDigest),
      );
      return stated
        ? Promise.resolve(stated.octets())
        : Promise.reject(failure('resign-no-digest', { digest: algorithm.title }));
    },
  };
}

function writeSigned(message: SignedData, content: ByteSource | undefined, session: Session): Promise<void> {
  if (session.outform === 'SMIME' && content && !message.content)
    return session.write(clearSignedMail(content, message, session.mailForm));
  return session.writeMessage(encodeSignedData(message).bytes(), smimeTypeOf(message));
}
