// SQLite, with URI file names, by which a database can be read on a disk that takes no writes. The library reads
// this variable once, when the first database is opened. A path that is given to it must not begin with “file:”.
process.env.SQLITE_USE_URI = '1';

export { default as Sqlite } from 'better-sqlite3';
