import type { CheckedInput } from '../../../api/contract.ts';
import { previewStamp } from '../../pdf/drawing/stamp.ts';
import { summarise } from '../../pki/describe.ts';
import type { Context } from '../context.ts';
import { certificateOf } from '../keys/unlock.ts';
import { loadTemplate, specimen } from './stamp.ts';

export async function makePreview(request: CheckedInput<'sign.preview'>, context: Context): Promise<Buffer> {
  const certificate = request.key && (await certificateOf(request.key, context));
  const signer = certificate ? summarise(certificate) : specimen(context);
  const makeStamp = await loadTemplate(request, context);
  return previewStamp(makeStamp({ ...request, signer, time: context.now() }), request);
}
