// A signed message with the content that it is about, and whether its signatures hold.
import { failure } from '../../api/errors.ts';
import { finding, isError } from '../../api/findings.ts';
import type { Finding } from '../../api/report.ts';
import { contentTypeOf } from '../../engine/cms/content-info.ts';
import { embeddedValidationData } from '../../engine/cms/embedded.ts';
import { identifies } from '../../engine/cms/identifier.ts';
import { ContentType } from '../../engine/cms/oids.ts';
import type { SignedContent } from '../../engine/cms/signed-content.ts';
import { readSignedData, type SignedData } from '../../engine/cms/signed-data.ts';
import { chooseContent } from '../../engine/formats/cms/content.ts';
import { checkIntegrity } from '../../engine/formats/cms/integrity.ts';
import type { ByteSource } from '../../engine/io/source.ts';
import type { Stored } from '../../engine/services/messages/stored.ts';
import { ASCII_TEXT_TYPE, withLineEnds } from '../../engine/smime/canonical.ts';
import { sendersOf } from '../../engine/smime/mail.ts';
import { stage, Status } from './exit.ts';
import type { Session } from './session.ts';

export interface SignedInput {
  message: SignedData;
  content: SignedContent | undefined;
  /** The addresses in a mail's From. */
  senders: string[];
}

/** `failed` is the status for a message of another type. `path` is a receipt's, which has no other content. */
export async function openSigned(session: Session, failed: number, path?: string): Promise<SignedInput> {
  const stored = await session.openMessage(path);
  const isSigned = await stage(Status.unreadable, () => contentTypeOf(stored.ber) === ContentType.signedData);
  return stage(isSigned ? Status.unreadable : failed, async () => {
    const message = readSignedData(stored.ber);
    if (stored.format === 'smime' && stored.hasExtraParts)
      throw failure('signature-refused', { reason: finding('mail-unsigned-parts') });
    const given = path === undefined ? session.options.value('content') : undefined;
    const [first, ...others] =
      given === undefined
        ? ownForms(stored, message, session)
        : givenForms(await session.open(given), message, session);
    const content = first && (await chooseContent(message, [first, ...others]));
    return { message, content, senders: stored.format === 'smime' ? sendersOf(stored.entity) : [] };
  });
}

/** Refuses what is shown to be altered. Whom to trust is not asked. */
export async function refuseAltered({ message, content }: SignedInput): Promise<void> {
  const { certificates } = embeddedValidationData(message);
  for (const signer of message.signers) {
    const spki = certificates.find((one) => identifies(signer.id, one))?.spki;
    const { findings } = await checkIntegrity(signer, spki, { content, contentType: message.contentType });
    const fault: Finding | undefined = findings.filter(isError).find(({ verdict }) => verdict === 'invalid');
    if (fault) throw failure('cosign-broken', { reason: fault });
  }
}

/** Whichever form fits is the one that is given out, so trying several vouches for nothing more. */
function ownForms(stored: Stored, { content, contentType }: SignedData, { options }: Session): ByteSource[] {
  if (stored.format !== 'smime' || !stored.signedPart) return content ? [content] : [];
  const [canonical, ...asItStands] = stored.signedPart;
  const text = contentType === ASCII_TEXT_TYPE ? withLineEnds(canonical, 'ascii') : canonical;
  return options.has('binary') ? [...asItStands, text] : [text, ...asItStands];
}

/** `openssl smime` takes `-content` as it is, where `openssl cms` makes its line ends canonical. */
function givenForms(source: ByteSource, { contentType }: SignedData, { options }: Session): ByteSource[] {
  if (options.has('binary') || options.tool === 'smime') return [source];
  return [
    withLineEnds(source, contentType === ASCII_TEXT_TYPE || options.has('asciicrlf') ? 'ascii' : 'crlf'),
    source,
  ];
}
