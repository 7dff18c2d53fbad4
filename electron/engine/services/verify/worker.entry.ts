// A thread that verifies the files it is sent, one after another.
import { parentPort, workerData } from 'node:worker_threads';
import { Opener } from '../../containers/located.ts';
import { unpackValidationContext } from '../trust/validation-context.ts';
import { verifyJob } from './file.ts';
import type { Job } from './plan.ts';
import type { WorkerSetup } from './workers.ts';

const setup = workerData as WorkerSetup;
const validationContext = unpackValidationContext(setup.validationContext);

const verifier = { options: setup.options, validationContext, opener: new Opener(), watch: {} };

let previous = Promise.resolve();
parentPort?.on('message', (job: Job) => {
  previous = previous.then(async () => parentPort?.postMessage(await verifyJob(job, verifier)));
});
