// Strong authentication as Rutoken's plug-in does it: the response is attached CMS over the challenge's salt
// followed by random characters of the signer's own.
import { randomBytes } from 'node:crypto';
import { MAX_RESPONSE_SIZE } from '../../../api/commands/auth.ts';
import type { CheckedInput } from '../../../api/contract.ts';
import { failure, unlessRefused } from '../../../api/errors.ts';
import { findMessage } from '../../cms/encoding.ts';
import { ContentType } from '../../cms/oids.ts';
import { signContent } from '../../cms/sign.ts';
import { signedContent } from '../../cms/signed-content.ts';
import { encodeSignedData, readSignedData, type SignedData } from '../../cms/signed-data.ts';
import { verifyMessage } from '../../formats/cms/signatures.ts';
import { bufferSource, collect, readSmallFile } from '../../io/source.ts';
import { describeCertificate } from '../../pki/describe.ts';
import { prepareOutput } from '../certificates/output.ts';
import type { Context, Handlers } from '../context.ts';
import { keyFilesOf, withSigner } from '../keys/unlock.ts';
import { readValidationContext } from '../trust/validation-context.ts';
import { Challenges } from './challenges.ts';

const SUFFIX_LENGTH = 32;

export const handlers: Handlers<'auth'> = {
  'auth.challenge': ({ seconds }, context) => new Challenges(context.home).give(seconds, context.now()),

  async 'auth.respond'(input, context) {
    const deliver = prepareOutput(input, context, keyFilesOf(input.key, context));
    const suffix = randomBytes(SUFFIX_LENGTH).toString('base64url').slice(0, SUFFIX_LENGTH);
    const content = bufferSource(Buffer.from(input.salt + suffix));
    const message = await withSigner(input, context, (signer) =>
      signContent(content, signer, { attached: true, time: context.now() }),
    );
    return { pem: await deliver('CMS', await collect(encodeSignedData(message).bytes())) };
  },

  async 'auth.check'(input, context) {
    const { message, content } = readResponse(input.response, context);
    const salt = content.subarray(0, -SUFFIX_LENGTH);
    if (input.salt !== undefined && !salt.equals(Buffer.from(input.salt))) throw failure('auth-salt-wrong');
    const challenges = new Challenges(context.home);
    challenges.check(salt, context.now());

    const [verified] = await verifyMessage(
      message,
      signedContent(bufferSource(content)),
      readValidationContext(input, context),
    );
    if (!verified) throw failure('auth-not-response');
    const { verdict, findings } = verified.report;
    const signer = verified.path?.links[0].certificate;
    const fault = findings.find(({ severity }) => severity === 'error');
    if (verdict !== 'valid' || !signer) throw failure('auth-unproven', { reason: fault ?? '' });
    // A time-stamp can vouch for an old signature, but logging in needs a certificate that is good today.
    if (verified.report.timestamps.length > 0) throw failure('auth-not-response');

    // Only a good response spends the salt, or anyone could cancel another's challenge.
    await challenges.spend(salt, context.now());
    return {
      signer: describeCertificate(signer),
      warnings: findings.filter(({ severity }) => severity === 'warning'),
    };
  },
};

function readResponse(
  response: CheckedInput<'auth.check'>['response'],
  { files }: Context,
): { message: SignedData; content: Buffer } {
  const file =
    typeof response === 'string'
      ? Buffer.from(response)
      : readSmallFile(files.pathOf(response), MAX_RESPONSE_SIZE);
  const message = unlessRefused(() => {
    const stored = findMessage(bufferSource(file));
    return stored && readSignedData(stored.ber);
  });
  if (!message?.content || message.signers.length !== 1 || message.contentType !== ContentType.data)
    throw failure('auth-not-response');
  return { message, content: message.content.read(0, message.content.size) };
}
