// Makes the signed form of one file, in each format.
import type { SignJob } from '../../../api/commands/sign.ts';
import { notice, translate } from '../../../api/messages/index.ts';
import { encodeMessage } from '../../cms/encoding.ts';
import { ContentType } from '../../cms/oids.ts';
import { addSigner, contentFor, estimateSignatureSize, signContent } from '../../cms/sign.ts';
import { emptyMessage, encodeSignedData } from '../../cms/signed-data.ts';
import { fleetingChunks, collect, type Content, type Watch } from '../../io/source.ts';
import { appendSignature } from '../../pdf/signing/sign.ts';
import { summarise } from '../../pki/describe.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import type { LevelSteps } from './level.ts';
import type { FilePlan } from './prepare.ts';
import type { StampMaker } from './stamp.ts';

/** What all the files of a batch are signed with. */
export interface Signing {
  job: SignJob;
  signer: Signer;
  makeStamp: StampMaker;
  steps: LevelSteps;
  context: Context;
  watch: Watch;
}

export async function signedForm({ source, format, pdf }: FilePlan, signing: Signing): Promise<Content> {
  if (pdf) return signPdf(pdf, signing);
  if (format === 'smime') return (await import('./mail.ts')).signMail(source, signing);
  const { job, signer, steps, context, watch } = signing;
  const content = contentFor(signer, source, watch);
  const unsigned = emptyMessage({
    contentType: ContentType.data,
    content: format === 'attached' ? source : undefined,
  });
  const message = await steps.extendMessage(
    await addSigner(unsigned, content, signer, { time: context.now() }),
    content,
  );
  return encodeMessage(encodeSignedData(message).bytes({ signal: context.signal }), job.encoding ?? 'der');
}

export async function signPdf(
  { document, plan }: NonNullable<FilePlan['pdf']>,
  signing: Signing,
): Promise<Content> {
  const { job, signer, makeStamp, steps, context, watch } = signing;
  const { reason, location, contact } = job;
  const summary = summarise(signer.certificate);
  const time = context.now();
  const details = {
    time,
    name: summary.name,
    description: translate(notice('stamp-description', { name: summary.name }), context.language),
    reason,
    location,
    contact,
    stamp: plan.site && makeStamp({ signer: summary, time, reason, location }),
  };
  const signed = await appendSignature(document, plan, details, {
    size: estimateSignatureSize(signer) + steps.room,
    async signValue(signedBytes) {
      const message = await steps.stampMessage(await signContent(signedBytes, signer, { watch }));
      return collect(encodeSignedData(message).bytes());
    },
  });
  return fleetingChunks(await steps.extendPdf(signed), { signal: context.signal });
}
