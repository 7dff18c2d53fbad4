// All that can be said of a batch before the PIN is asked for.
import { setImmediate } from 'node:timers/promises';
import type { FileCheck, SignCheck } from '../../../api/commands/sign.ts';
import { toFailure, unlessRefused } from '../../../api/errors.ts';
import { openFile } from '../../io/source.ts';
import type { Stamp } from '../../pdf/drawing/stamp.ts';
import { describePdf } from '../../pdf/signing/plan.ts';
import type { Certificate } from '../../pki/certificate.ts';
import { summarise } from '../../pki/describe.ts';
import type { Context } from '../context.ts';
import { certificateOf } from '../keys/unlock.ts';
import { prepareLevel } from './level.ts';
import { Batch, type Job, type PartialPlan } from './prepare.ts';
import { loadTemplate, specimen } from './stamp.ts';
import type { Target } from './targets.ts';
import { warnOfCertificate, warnOfEarlierSignatures, warnOfWorsening } from './warnings.ts';

/** What is known of the signature before the key is opened. */
interface Foresight {
  certificate: Certificate | undefined;
  stamp: Stamp;
}

export async function checkFiles(job: Job, context: Context): Promise<SignCheck> {
  const batch = new Batch(job, context);
  const makeStamp = await loadTemplate(job, context);
  await prepareLevel(job, context);
  const certificate = job.key && (await certificateOf(job.key, context));
  const signer = certificate ? summarise(certificate) : specimen(context);
  const foresight = { certificate, stamp: makeStamp({ ...job, signer, time: context.now() }) };
  const enclosures = job.powers?.length
    ? await (await import('./enclosures.ts')).prepareEnclosures(job, context)
    : undefined;
  const files: FileCheck[] = [];
  for (const target of batch.targets) {
    await setImmediate(undefined, { signal: context.signal });
    files.push(await checkFile(batch, target, foresight, context));
  }
  return {
    files,
    warnings: certificate
      ? [
          ...(await warnOfCertificate({ certificate, chain: [] }, job, context)),
          ...(enclosures?.warningsFor(certificate) ?? []),
        ]
      : [],
  };
}

async function checkFile(
  batch: Batch,
  target: Target,
  { certificate, stamp }: Foresight,
  context: Context,
): Promise<FileCheck> {
  using resources = new DisposableStack();
  const partial: PartialPlan = {};
  function known(): FileCheck {
    const { format, outputPath, document, site } = partial;
    const pdf = document && unlessRefused(() => describePdf(document));
    return { file: target.file, format, outputPath, pdf: pdf && { ...pdf, stamp: site }, warnings: [] };
  }
  try {
    const source = resources.use(openFile(context.files.pathOf(target.file)));
    const { pdf, warnings } = await batch.prepare(target, source, partial);
    if (certificate) pdf?.plan.seedValues?.schemeFor(certificate);
    const earlier = pdf?.plan.earlier.length
      ? [
          ...(await warnOfEarlierSignatures(pdf.document, context)),
          ...(await warnOfWorsening(pdf.document, pdf.plan, stamp)),
        ]
      : [];
    return { ...known(), warnings: [...warnings, ...earlier] };
  } catch (error) {
    context.signal.throwIfAborted();
    return { ...known(), error: toFailure(error) };
  }
}
