import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'libsql';

export interface DatabaseFileOptions {
  readonly file: string;
  /** A positive 32-bit number that marks the file as this kind of database. */
  readonly applicationId: number;
  /** SQL scripts, oldest first. The schema version is their count, so only ever append. */
  readonly migrations: readonly string[];
  /** What to do about a damaged file, where restoring a backup is not the whole answer. */
  readonly wayBack?: string;
}

export type DatabaseRefusal = 'in-use' | 'damaged' | 'foreign' | 'newer';

/** A database file that must not be used as it is. */
export class DatabaseRefusedError extends Error {
  constructor(
    readonly refusal: DatabaseRefusal,
    message: string,
  ) {
    super(message);
  }
}

export interface DatabaseFile {
  readonly connection: Database.Database;
  close(): void;
}

/** Reading every page of a larger file would hold up the start. SQLite still notices truncation. */
const FULL_CHECK_LIMIT_BYTES = 512 * 2 ** 20;

export function sqliteCodeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function sizeOf(file: string): number | undefined {
  return statSync(file, { throwIfNoEntry: false })?.size;
}

function pragma(connection: Database.Database, name: string): unknown {
  return (connection.prepare(`PRAGMA ${name}`).raw().all([]) as unknown[][])[0]?.[0];
}

function damaged({ file, wayBack }: DatabaseFileOptions, finding: string): DatabaseRefusedError {
  const advice =
    wayBack ??
    'Restore it from a backup. To start again without what it held, move it and its -wal and -shm files aside.';
  return new DatabaseRefusedError('damaged', `${file} is damaged: ${finding}. ${advice}`);
}

/** The system drops this lock when the process dies. It is on a side file so that backups can read the data. */
export function lockDatabase(file: string): () => void {
  mkdirSync(dirname(file), { recursive: true });
  const side = new Database(`${file}.lock`);
  try {
    side.exec('PRAGMA journal_mode = OFF');
    side.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    side.close();
    if (!sqliteCodeOf(error).startsWith('SQLITE_BUSY')) throw error;
    throw new DatabaseRefusedError(
      'in-use',
      `${file} is in use by another running instance. Stop that one, or give this one its own data folder.`,
    );
  }
  return () => {
    side.exec('COMMIT');
    side.close();
  };
}

/** Built aside and renamed, so that a crash never leaves an empty file under the real name. */
function create({ file, applicationId }: DatabaseFileOptions): void {
  const draft = `${file}.new`;
  for (const stale of [draft, `${draft}-journal`, `${file}-wal`, `${file}-shm`])
    rmSync(stale, { force: true });
  const connection = new Database(draft);
  try {
    connection.exec(`PRAGMA auto_vacuum = INCREMENTAL; PRAGMA application_id = ${applicationId}`);
  } finally {
    connection.close();
  }
  renameSync(draft, file);
  if (process.platform === 'win32') return;
  const folder = openSync(dirname(file), 'r');
  fsyncSync(folder);
  closeSync(folder);
}

function check(connection: Database.Database, options: DatabaseFileOptions): void {
  const { file, applicationId, migrations } = options;
  if (pragma(connection, 'application_id') !== applicationId) {
    throw new DatabaseRefusedError(
      'foreign',
      `${file} is a database of another program or service. Choose another data folder, or move the file aside.`,
    );
  }
  const version = Number(pragma(connection, 'user_version'));
  if (version > migrations.length) {
    throw new DatabaseRefusedError(
      'newer',
      `${file} has schema version ${version}, and this Plimsoll knows up to ${migrations.length}. ` +
        'Run the newer Plimsoll, or restore a backup made before the upgrade.',
    );
  }
  const bytes = sizeOf(file) ?? 0;
  // A checkpoint that met a full disk may leave part of a page, which the log then still holds.
  if (!sizeOf(`${file}-wal`) && bytes % Number(pragma(connection, 'page_size')) !== 0) {
    throw damaged(options, 'it is cut short');
  }
  const verdict = bytes > FULL_CHECK_LIMIT_BYTES ? 'ok' : String(pragma(connection, 'quick_check(1)'));
  if (verdict !== 'ok') throw damaged(options, verdict.replaceAll('\n', ' '));
}

function migrate(connection: Database.Database, { file, migrations }: DatabaseFileOptions): void {
  const version = Number(pragma(connection, 'user_version'));
  if (version === migrations.length) return;
  connection.exec('BEGIN IMMEDIATE');
  try {
    for (const script of migrations.slice(version)) connection.exec(script);
    connection.exec(`PRAGMA user_version = ${migrations.length}; COMMIT`);
  } catch (cause) {
    if (connection.inTransaction) connection.exec('ROLLBACK');
    throw new Error(`${file} stays at schema version ${version}: its upgrade failed (${cause}).`, { cause });
  }
}

function connect(options: DatabaseFileOptions): Database.Database {
  const bytes = sizeOf(options.file);
  if (bytes === 0) throw damaged(options, 'it is empty');
  if (bytes === undefined) {
    if (sizeOf(`${options.file}-wal`)) throw damaged(options, 'it is missing, though its -wal file is there');
    create(options);
  }
  const connection = new Database(options.file);
  try {
    connection.exec('PRAGMA busy_timeout = 2000');
    check(connection, options);
    // Without spilling, a transaction touches the disk only at its commit, so a full disk shows there.
    connection.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA cache_spill = OFF;
      PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = ${64 * 2 ** 20}`);
    // A journal's pages are soon used again. With 24 MB between checkpoints, each is copied far less often.
    connection.exec('PRAGMA wal_autocheckpoint = 6000; PRAGMA cache_size = -8000');
    migrate(connection, options);
    return connection;
  } catch (error) {
    connection.close();
    if (!/^SQLITE_(CORRUPT|NOTADB)/.test(sqliteCodeOf(error))) throw error;
    throw damaged(options, (error as Error).message);
  }
}

/** Locks, checks and upgrades a database file, creating it only where there is none. */
export function openDatabaseFile(options: DatabaseFileOptions): DatabaseFile {
  const unlock = lockDatabase(options.file);
  try {
    const connection = connect(options);
    const close = (): void => {
      try {
        // libsql closes the file only once its statements are collected, so the log is folded in here.
        connection.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
      } catch {
        // On a full disk the log stays, and the next start reads it.
      }
      connection.close();
      unlock();
    };
    return { connection, close };
  } catch (error) {
    unlock();
    throw error;
  }
}
