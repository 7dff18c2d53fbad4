// A schema is code: its triggers and views run with every statement. So that of a file which others could
// write is compared with the one that Pechat makes.
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import type { DocumentType } from '../../../api/record.ts';
import { Connection } from '../connection.ts';
import { readTypes } from '../document-types.ts';
import { MIGRATIONS, versionOf } from '../migrations.ts';

/** SQLite words these itself, for FTS5 and for ANALYZE, and may reword them. */
const SQLITE_TABLES = /^(terms_[a-z]+|sqlite_stat\d)$/;

interface SchemaObject {
  type: string;
  name: string;
  sql: string | null;
}

/** The names of what was added or changed, and of missing tables. Reads nothing but the schema. */
export function alteredObjects(database: Database): string[] {
  using model = modelOf(database);
  const expected = objectsOf(model.database);
  const found = objectsOf(database);
  const strange = found.filter((object) => !isSqliteTable(object) && !isAmong(expected, object));
  const missing = expected.filter(
    ({ type, name }) => type === 'table' && !found.some((one) => one.name === name),
  );
  return [...strange, ...missing].map(({ name }) => name);
}

function isSqliteTable({ name, sql }: SchemaObject): boolean {
  return SQLITE_TABLES.test(name) && sql?.startsWith('CREATE TABLE') === true;
}

function isAmong(objects: SchemaObject[], { name, sql }: SchemaObject): boolean {
  return objects.some((one) => one.name === name && one.sql === sql);
}

/** The journal records the user's own types. The standard ones come with the schema, and are compared with it. */
export function alteredStandardTypes(db: Connection): DocumentType[] {
  using model = modelOf(db.database);
  const expected = readTypes(model);
  const found = readTypes(db).filter(({ standard }) => standard);
  const missing = expected.filter((type) => !found.some((one) => isDeepStrictEqual(one, type)));
  return [...missing, ...found.filter(({ name }) => !expected.some((one) => one.name === name))];
}

/** An empty archive of the same version. */
function modelOf(database: Database): Connection {
  const steps = MIGRATIONS.slice(0, versionOf(database));
  const model = new Connection(':memory:');
  for (const step of steps) model.database.exec(step);
  return model;
}

function objectsOf(database: Database): SchemaObject[] {
  return database.prepare<[], SchemaObject>('SELECT type, name, sql FROM sqlite_schema').all();
}
