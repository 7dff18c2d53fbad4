// A schema is code: its triggers and views run with every statement. So that of a file which others could
// write is compared with the one that Pechat makes.
import Sqlite, { type Database } from 'better-sqlite3';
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
  const expected = schemaAt(versionOf(database));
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

function schemaAt(version: number): SchemaObject[] {
  const model = new Sqlite(':memory:');
  try {
    for (const step of MIGRATIONS.slice(0, version)) model.exec(step);
    return objectsOf(model);
  } finally {
    model.close();
  }
}

function objectsOf(database: Database): SchemaObject[] {
  return database.prepare<[], SchemaObject>('SELECT type, name, sql FROM sqlite_schema').all();
}
