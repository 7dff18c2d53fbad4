// Signs any file in CMS, detached or attached.
import type { SignJob } from '../../../api/commands/sign.ts';
import { encodeMessage } from '../../cms/encoding.ts';
import { ContentType } from '../../cms/oids.ts';
import { addSigner, contentFor } from '../../cms/sign.ts';
import type { SignedContent } from '../../cms/signed-content.ts';
import { emptyMessage, encodeSignedData, type SignedData } from '../../cms/signed-data.ts';
import type { ByteSource } from '../../io/source.ts';
import { planWithoutPdf, type Signing, type SigningPlan } from '../signing.ts';

export function plan(source: ByteSource, job: SignJob): SigningPlan {
  return planWithoutPdf(job, async (signing) => {
    const { signer, watch } = signing;
    const content = contentFor(signer, source, watch);
    const unsigned = emptyMessage({
      contentType: ContentType.data,
      content: job.format === 'attached' ? source : undefined,
    });
    const signed = await addSigner(unsigned, content, signer, { time: signing.now() });
    const message = await atLevel(signed, content, signing);
    return encodeMessage(encodeSignedData(message).bytes({ signal: watch.signal }), job.encoding ?? 'der');
  });
}

/** For level B nothing more is loaded. */
export async function atLevel(
  message: SignedData,
  content: SignedContent,
  { extending }: Signing,
): Promise<SignedData> {
  return extending ? (await import('./extend.ts')).extendMessage(message, content, extending) : message;
}
