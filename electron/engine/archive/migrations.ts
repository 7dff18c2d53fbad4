// The schema, as the steps that build it. A database's user_version counts the steps that it has had.
// A released step never changes: a change is a new step, with a fixture of the version before it.
// On a disk that takes no writes an older archive is read as it is, so reading must do without later tables.
import type { Database } from 'better-sqlite3';
import { failure } from '../../api/errors.ts';
import { FIRST_SCHEMA } from './schema/first.ts';
import { SECOND_SCHEMA } from './schema/second.ts';

/** “Pech”, in the header of every archive. */
const APPLICATION_ID = 0x50656368;

export const MIGRATIONS: readonly string[] = [FIRST_SCHEMA, SECOND_SCHEMA];

/** Only reads. Refuses a database that is not an archive, or is from a later release. */
export function versionOf(database: Database, steps = MIGRATIONS): number {
  const { version, application, objects } = database
    .prepare(
      `SELECT user_version AS version, application_id AS application, (SELECT count(*) FROM sqlite_schema) AS objects
       FROM pragma_user_version, pragma_application_id`,
    )
    .get() as { version: number; application: number; objects: number };
  if (objects > 0 && application !== APPLICATION_ID)
    throw failure('archive-foreign', { path: database.name });
  if (version > steps.length) throw failure('store-newer', { path: database.name });
  return version;
}

/** All the missing steps, or none. */
export function migrate(database: Database, steps = MIGRATIONS): void {
  const upgrade = database.transaction(() => {
    // Another process may have done it while this one waited for the lock.
    for (const step of steps.slice(versionOf(database, steps))) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${steps.length}`);
  });
  if (versionOf(database, steps) < steps.length) upgrade.immediate();
}
