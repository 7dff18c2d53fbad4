// An empty archive for the running test, and short ways to work with it.
import { readdirSync, readFileSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import type { Input } from '../../electron/api/contract.ts';
import { engineForTest, file, scratchForTest } from './fixtures.ts';
import { LAUNCHER, run } from './programs.ts';

export function archiveForTest(now?: () => Date) {
  const scratch = scratchForTest();
  const home = scratch.path('home');
  const path = scratch.path('home', 'archive.sqlite');
  const call = engineForTest(home, now);

  const offer = (paths: string | string[], options: Partial<Input<'archive.add'>> = {}) =>
    call('archive.add', { files: [paths].flat().map(file), ...options });

  async function add(paths: string | string[], options?: Partial<Input<'archive.add'>>) {
    const { documents, failures } = await offer(paths, options);
    if (failures[0]) throw failures[0].error;
    return documents[0]!;
  }

  let count = 0;
  const addText = (text: string, reference: Record<string, string> = {}, type?: string) =>
    add(scratch.write(`note-${++count}.txt`, text), { reference, type });

  const titles = async (query: string | Input<'archive.search'>) =>
    (await call('archive.search', typeof query === 'string' ? { text: query } : query)).documents.map(
      ({ reference }) => reference.title,
    );

  /** As someone with an SQLite shell would, behind Pechat's back. */
  function tamper(sql: string) {
    const database = new Sqlite(path);
    const triggers = database.prepare(`SELECT name FROM sqlite_schema WHERE type = 'trigger'`).pluck().all();
    for (const name of triggers) database.exec(`DROP TRIGGER ${name}`);
    database.exec(sql).close();
  }

  const problems = async (seals: string[] = []) =>
    (await call('archive.check', { seals: seals.map(file) })).problems;

  return { scratch, home, path, call, offer, add, addText, titles, tamper, problems };
}

/** The command, where no file may grow past 8 KiB. That is less than SQLite needs for the index of its log. */
export function pechatOnFullDisk(home: string, args: string[]) {
  return run('sh', ['-c', 'ulimit -f 16; exec "$@"', 'sh', process.execPath, LAUNCHER, ...args], {
    env: { PECHAT_HOME: home, PECHAT_LANG: 'en' },
  });
}

/** Every file of a folder, end to end. */
export function bytesIn(folder: string) {
  const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Buffer.concat(files.map(({ name }) => readFileSync(`${folder}/${name}`)));
}

export const refusal = (code: string, params = {}) => ({ code, params });
