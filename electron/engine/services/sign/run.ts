// Signs a batch of files under one login.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { SignedFile, SignEvent, SignJob } from '../../../api/commands/sign.ts';
import type { CheckedInput, Result } from '../../../api/contract.ts';
import { toFailure, type Failure } from '../../../api/errors.ts';
import type { Signing } from '../../formats/signing.ts';
import { writeFile } from '../../io/output.ts';
import { openFile } from '../../io/source.ts';
import { onFile } from '../../io/system-errors.ts';
import type { Signer } from '../../pki/signer.ts';
import type { Context } from '../context.ts';
import { withSigner } from '../keys/unlock.ts';
import { watchProgress } from '../progress.ts';
import { passwordFor } from './file-job.ts';
import { prepareLevel } from './level.ts';
import { Batch } from './prepare.ts';
import { loadTemplate } from './stamp.ts';
import type { Target } from './targets.ts';
import { warnOfCertificate } from './warnings.ts';

export async function signFiles(
  job: CheckedInput<'sign.run'>,
  context: Context,
  emit: (event: SignEvent) => void,
): Promise<Result<'sign.run'>> {
  const { language, now } = context;
  const batch = new Batch(job, context);
  const makeStamp = await loadTemplate(job, context);
  const extending = await prepareLevel(job, context);
  const fileResult = job.archive ? await prepareFilingEach(job, context) : undefined;
  const enclosures = job.powers?.length
    ? await (await import('./enclosures.ts')).prepareEnclosures(job, context)
    : undefined;
  const results: SignedFile[] = [];
  const total = batch.targets.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  const report = (ahead = 0, result?: SignedFile): void =>
    emit({ done: done + ahead, total, files: { done: results.length, total: batch.targets.length }, result });

  return withSigner(job, context, async (unlocked) => {
    const warnings = [
      ...(await warnOfCertificate(unlocked, job, context)),
      ...(enclosures?.warningsFor(unlocked.certificate) ?? []),
    ];
    // Trying a refused PIN on every file would lock the token.
    let keyFailure: Failure | undefined;
    const signer = onKeyFailure(unlocked, (error) => (keyFailure = toFailure(error)));

    report();
    for (const target of batch.targets) {
      const watch = watchProgress(target.size, context, (within) => report(within.done));
      const outage = extending?.service.outage;
      const obstacle = keyFailure ?? (outage && toFailure(outage));
      const own = { ...job, pdfPassword: passwordFor(job, target.file) };
      const signing = { job: own, signer, makeStamp, extending, language, now, watch };
      const signed: SignedFile = obstacle
        ? { file: target.file, status: 'skipped', error: obstacle, warnings: [] }
        : await signFile(batch, target, signing, context);
      const whole = (await enclosures?.enclose(signed)) ?? signed;
      const result = (await fileResult?.(whole)) ?? whole;
      results.push(result);
      done += target.size;
      report(0, result);
    }
    return { files: results, warnings };
  });
}

/** The archive verifies what it files, so it needs each PDF's own password. */
async function prepareFilingEach(
  job: SignJob,
  context: Context,
): Promise<(signed: SignedFile) => Promise<SignedFile>> {
  const { prepareFiling } = await import('../archive/intake/after-signing.ts');
  const byPassword = new Map([[job.pdfPassword, prepareFiling(job, context)]]);
  return (signed) => {
    const pdfPassword = passwordFor(job, signed.file);
    const file = byPassword.get(pdfPassword) ?? prepareFiling({ ...job, pdfPassword }, context);
    byPassword.set(pdfPassword, file);
    return file(signed);
  };
}

/** Rejects only when cancelled. */
async function signFile(
  batch: Batch,
  target: Target,
  signing: Signing,
  context: Context,
): Promise<SignedFile> {
  const { job } = signing;
  const { file } = target;
  // Nothing below waits for the system, so a request to cancel needs a turn of its own.
  await setImmediate(undefined, { signal: context.signal });
  try {
    using source = openFile(context.files.pathOf(file));
    const filePlan = await batch.prepare(target, source);
    const { destination, format, pdf, warnings } = filePlan;
    const content = await filePlan.sign(signing);
    const folder = dirname(destination.path);
    if (job.outDir) onFile(folder, () => mkdirSync(folder, { recursive: true }));
    await writeFile(destination, content, [source]);
    const output = context.files.refer(destination.path);
    return {
      file,
      status: 'signed',
      output,
      format,
      level: job.level ?? 'B',
      field: pdf?.plan.fieldName,
      warnings,
    };
  } catch (error) {
    context.signal.throwIfAborted();
    return { file, status: 'failed', error: toFailure(error), warnings: [] };
  }
}

function onKeyFailure(signer: Signer, note: (error: unknown) => void): Signer {
  const { publicKey, sign } = signer.key;
  function noteAndThrow(error: unknown): never {
    note(error);
    throw error;
  }
  return {
    ...signer,
    key: { publicKey, sign: (scheme, message) => sign(scheme, message).catch(noteAndThrow) },
  };
}
