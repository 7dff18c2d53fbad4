// Filing straight after signing.
import { resolve } from 'node:path';
import type { Reading } from '../../../../api/commands/archive.ts';
import type { SignedFile } from '../../../../api/commands/sign.ts';
import { toFailure } from '../../../../api/errors.ts';
import { notice } from '../../../../api/messages/index.ts';
import type { Context } from '../../context.ts';
import { archiveOf } from '../open.ts';
import { prepareVerifying } from '../reports.ts';
import { fileBundle } from './add.ts';
import { planBundles, type Bundle } from './bundles.ts';
import { powerRelater } from './powers.ts';

/** Opens the archive at once, so that one which cannot be used is refused before the PIN is asked for. */
export function prepareFiling(
  reading: Partial<Reading>,
  context: Context,
): (signed: SignedFile) => Promise<SignedFile> {
  archiveOf(context);
  const verifying = prepareVerifying(reading, context);
  const relateToPowers = powerRelater(verifying, context);
  return async (signed) => {
    if (!signed.output) return signed;
    try {
      const output = resolve(context.files.pathOf(signed.output));
      const bundle: Bundle =
        signed.format === 'detached' ? [resolve(context.files.pathOf(signed.file)), output] : [output];
      const { document, warnings } = await fileBundle(bundle, { origin: 'signing' }, verifying, context);
      const enclosed = signed.enclosed?.map(context.files.pathOf) ?? [];
      for (const power of enclosed.length > 0 ? await planBundles(enclosed, context) : [])
        await fileBundle(power, { origin: 'signing' }, verifying, context);
      const all = [...signed.warnings, ...warnings, ...(await relateToPowers(document.id))];
      return { ...signed, documentId: document.id, warnings: all };
    } catch (error) {
      // The signed file is there whatever happens here, and the user must be told so.
      return {
        ...signed,
        warnings: [...signed.warnings, notice('intake-after-signing', { reason: toFailure(error) })],
      };
    }
  };
}
