// Statements that go through the whole file. They run on a thread of their own, so the engine keeps answering.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { entryPath } from '../io/installation.ts';

export interface MaintenanceTask {
  path: string;
  onlyReads?: boolean;
  statements: [sql: string, ...parameters: string[]][];
}

export type MaintenanceResult = { values: unknown[] } | { code: string; message: string };

/** Gives the first column of the last statement's rows. Errors are SQLite's own. */
export async function runMaintenanceTask(task: MaintenanceTask): Promise<unknown[]> {
  const worker = new Worker(entryPath('engine/archive/maintenance'), { workerData: task });
  // The thread must be gone before the caller goes on, perhaps to end the process.
  const [[result]] = (await Promise.all([once(worker, 'message'), once(worker, 'exit')])) as [
    [MaintenanceResult],
    unknown,
  ];
  if ('values' in result) return result.values;
  throw Object.assign(new Error(result.message), { code: result.code });
}
