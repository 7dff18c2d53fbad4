import { parentPort, workerData } from 'node:worker_threads';
import { connectForReading, Connection } from './connection.ts';
import type { MaintenanceTask, MaintenanceResult } from './maintenance.ts';

function perform({ path, onlyReads, statements }: MaintenanceTask): MaintenanceResult {
  try {
    using db = onlyReads ? connectForReading(path) : new Connection(path, { waitMs: 5000 });
    let values: unknown[] = [];
    for (const [sql, ...parameters] of statements) {
      const statement = db.database.prepare(sql);
      if (statement.reader) values = statement.pluck().all(...parameters);
      else statement.run(...parameters);
    }
    return { values };
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    return { code, message };
  }
}

parentPort?.postMessage(perform(workerData as MaintenanceTask));
