// All that can be said of a batch before the PIN is asked for.
import { setImmediate } from 'node:timers/promises';
import type { FileCheck, SignCheck } from '../../../api/commands/sign.ts';
import { toFailure, unlessRefused } from '../../../api/errors.ts';
import { openFile } from '../../io/source.ts';
import { describePdf } from '../../pdf/signing/plan.ts';
import type { Context } from '../context.ts';
import { certificateOf } from '../keys/unlock.ts';
import { prepareLevel } from './level.ts';
import { Batch, type Job, type PartialPlan } from './prepare.ts';
import { loadTemplate } from './stamp.ts';
import type { Target } from './targets.ts';
import { warnOfCertificate, warnOfEarlierSignatures } from './warnings.ts';

export async function checkFiles(job: Job, context: Context): Promise<SignCheck> {
  const batch = new Batch(job, context);
  await loadTemplate(job, context);
  await prepareLevel(job, context);
  const files: FileCheck[] = [];
  for (const target of batch.targets) {
    await setImmediate(undefined, { signal: context.signal });
    files.push(await checkFile(batch, target, context));
  }
  const certificate = job.key && (await certificateOf(job.key, context));
  return {
    files,
    warnings: certificate ? await warnOfCertificate({ certificate, chain: [] }, job, context) : [],
  };
}

async function checkFile(batch: Batch, target: Target, context: Context): Promise<FileCheck> {
  using resources = new DisposableStack();
  const partial: PartialPlan = {};
  function known(): FileCheck {
    const { format, outputPath, document } = partial;
    const pdf = document && unlessRefused(() => describePdf(document));
    return { file: target.file, format, outputPath, pdf, warnings: [] };
  }
  try {
    const source = resources.use(openFile(context.files.pathOf(target.file)));
    const { pdf, warnings } = await batch.prepare(target, source, partial);
    const earlier = pdf?.plan.earlier.length ? await warnOfEarlierSignatures(pdf.document, context) : [];
    const check = known();
    return {
      ...check,
      pdf: check.pdf && { ...check.pdf, stamp: pdf?.plan.site },
      warnings: [...warnings, ...earlier],
    };
  } catch (error) {
    context.signal.throwIfAborted();
    return { ...known(), error: toFailure(error) };
  }
}
