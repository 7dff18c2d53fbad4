// Reads an Excel workbook in a process with a cap on its memory. The library fills in every cell up to the
// farthest one, so a file of a few hundred bytes can ask for billions. A thread's cap would not do: one large
// array past it ends the whole process.
import { fork } from 'node:child_process';
import { failure } from '../../../../api/errors.ts';
import { entryPath } from '../../../io/installation.ts';
import { listZip } from '../../../io/zip.ts';

const MAX_WORKBOOK_SIZE = 256 * 1024 * 1024;
const MAX_MEMORY = { mebibytes: 256, timesUnpacked: 8 };

/** A number is one that the spreadsheet itself held as a number, so its point is not in doubt. */
export type Cell = string | { number: string };

export interface Worksheet {
  name: string;
  grid: Cell[][];
}

/** The sheets, or why they cannot be read. */
export type Answer = Worksheet[] | string;

export async function readWorksheets(bytes: Buffer, path: string): Promise<Worksheet[]> {
  const unpacked = (await listZip(bytes)).reduce((sum, { size }) => sum + size, 0);
  if (unpacked > MAX_WORKBOOK_SIZE) throw failure('zip-too-large', { limit: MAX_WORKBOOK_SIZE });
  const cap = Math.ceil(MAX_MEMORY.mebibytes + (MAX_MEMORY.timesUnpacked * unpacked) / 2 ** 20);
  using reader = fork(entryPath('engine/services/archive/register/workbook'), {
    execArgv: [`--max-old-space-size=${cap}`],
    env: { SystemRoot: process.env.SystemRoot, TZ: process.env.TZ },
    serialization: 'advanced',
    stdio: 'ignore',
  });
  const answer = await new Promise<Answer | undefined>((resolve, reject) => {
    reader
      .on('message', resolve)
      .on('close', () => resolve(undefined))
      .on('error', reject);
    reader.send(bytes);
  });
  if (answer === undefined) throw failure('register-too-wide', { path });
  if (typeof answer === 'string') throw failure('register-unreadable', { path }).because(answer);
  return answer;
}
