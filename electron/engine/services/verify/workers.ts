// Spreads jobs over the processor's cores. The engine's own thread takes its share, since it is warm.
import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate } from 'node:timers/promises';
import { toFailure } from '../../../api/errors.ts';
import { Opener } from '../../containers/located.ts';
import { entryPath } from '../../io/installation.ts';
import type { Watch } from '../../io/source.ts';
import {
  packValidationContext,
  type PackedValidationContext,
  type UserValidationContext,
} from '../trust/validation-context.ts';
import { verifyJob, type Verifier, type VerifyOptions } from './file.ts';
import type { Outcome } from './outcomes.ts';
import type { Job } from './plan.ts';

const MAX_WORKERS = 7;
/** Starting a thread costs about as much as verifying this many ordinary files. */
const JOBS_PER_WORKER = 24;
/** Sent ahead, so that a worker need not wait while the engine's thread is busy with a file. */
const JOBS_IN_HAND = 4;

export interface WorkerSetup {
  validationContext: PackedValidationContext;
  options: VerifyOptions;
}

export interface Run extends Watch {
  validationContext: UserValidationContext;
  options: VerifyOptions;
  signal: AbortSignal;
  finish(job: Job, outcome: Outcome): Promise<void>;
}

export async function runJobs(jobs: Job[], run: Run): Promise<void> {
  const waiting = jobs.toReversed();
  const count = Math.min(availableParallelism() - 1, MAX_WORKERS, Math.floor(jobs.length / JOBS_PER_WORKER));
  const setup =
    count > 0
      ? { validationContext: packValidationContext(run.validationContext), options: run.options }
      : undefined;
  const workers = Array.from({ length: count }, async () => {
    while (setup && waiting.length > 0) await serveWorker(waiting, setup, run);
  });
  await Promise.all([workHere(waiting, run), ...workers]);
}

async function workHere(waiting: Job[], run: Run): Promise<void> {
  const verifier = verifierOf(run);
  for (let job = waiting.pop(); job; job = waiting.pop()) {
    run.signal.throwIfAborted();
    await run.finish(job, await verifyJob(job, verifier));
    await setImmediate();
  }
}

/** Returns when no work is left, or when the worker dies, which costs only the file that it was on. */
async function serveWorker(waiting: Job[], setup: WorkerSetup, run: Run): Promise<void> {
  const { Worker } = await import('node:worker_threads');
  const worker = new Worker(entryPath('engine/services/verify/worker'), { workerData: setup });
  const inHand: Job[] = [];
  function supply(): void {
    for (const job of waiting.splice(inHand.length - JOBS_IN_HAND).reverse()) {
      inHand.push(job);
      worker.postMessage(job);
    }
  }
  try {
    supply();
    for await (const [outcome] of on(worker, 'message', { signal: run.signal })) {
      const job = inHand.shift();
      if (job) await run.finish(job, outcome as Outcome);
      supply();
      if (inHand.length === 0) return;
    }
  } catch (error) {
    run.signal.throwIfAborted();
    const [job, ...untouched] = inHand;
    waiting.push(...untouched);
    if (job) await run.finish(job, await verifyJob({ ...job, error: toFailure(error) }, verifierOf(run)));
  } finally {
    void worker.terminate();
  }
}

function verifierOf({ options, validationContext, signal }: Run): Verifier {
  return { options, validationContext, opener: new Opener(), watch: { signal } };
}
