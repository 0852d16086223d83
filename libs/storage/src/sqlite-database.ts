import type Database from 'libsql';
import { type DatabaseFile, type DatabaseFileOptions, openDatabaseFile, sqliteCodeOf } from './database-file';

/** Numbers are bound as REAL; a column of INTEGER affinity stores whole ones as integers. */
export type SqlValue = string | number | bigint | Buffer | null;

/** Runs a statement in the open transaction, and gives the number of rows changed. */
export type SqlWriter = (...parameters: SqlValue[]) => number;

/** Rows are arrays, in the order of the selected columns. */
export interface SqlReader<Row> {
  get(...parameters: SqlValue[]): Row | undefined;
  all(...parameters: SqlValue[]): Row[];
}

export interface SqliteOptions extends DatabaseFileOptions {
  /** How much to keep for another try while commits fail. 64 MB by default. */
  readonly maxUncommittedBytes?: number;
}

export class CommitError extends Error {
  constructor(
    message: string,
    /** True: the next commit tries the writes again. False: they are gone, and the owner must restart. */
    readonly writesKept: boolean,
    cause: unknown,
  ) {
    super(message, { cause });
  }
}

interface Write {
  readonly statement: Database.Statement<unknown[]>;
  readonly parameters: SqlValue[];
  readonly keyParameters: number;
}

const STORAGE_FAULT = /^SQLITE_(FULL|IOERR|BUSY|CANTOPEN|READONLY|NOMEM)/;
const WRITE_OVERHEAD_BYTES = 100;

function bytesOf({ parameters }: Write): number {
  let bytes = WRITE_OVERHEAD_BYTES;
  for (const value of parameters)
    bytes += typeof value === 'string' || Buffer.isBuffer(value) ? value.length : 8;
  return bytes;
}

function withoutSuperseded(writes: readonly Write[]): Write[] {
  const seen = new Map<Write['statement'], Set<string>>();
  const isLast = ({ statement, parameters, keyParameters }: Write): boolean => {
    if (keyParameters === 0) return true;
    const keys = seen.get(statement) ?? new Set();
    seen.set(statement, keys);
    const key = JSON.stringify(parameters.slice(0, keyParameters));
    if (keys.has(key)) return false;
    keys.add(key);
    return true;
  };
  return writes.toReversed().filter(isLast).toReversed();
}

/** One writer's database. Writes gather in one transaction, which reads see and `commit` makes durable. */
export class SqliteDatabase {
  readonly file: string;
  private readonly opened: DatabaseFile;
  private readonly maxUncommittedBytes: number;
  private writes: Write[] = [];
  /** SQLite undid the transaction, so `writes` must be run again before anything is read. */
  private undone = false;
  private unusable?: Error;
  private closed = false;

  constructor(options: SqliteOptions) {
    this.file = options.file;
    this.maxUncommittedBytes = options.maxUncommittedBytes ?? 64 * 2 ** 20;
    this.opened = openDatabaseFile(options);
  }

  get hasUncommittedWrites(): boolean {
    return this.writes.length > 0;
  }

  /**
   * Prepares a statement that changes the database. A fault of the disk is left for `commit` to report.
   * @param keyParameters For a statement that replaces a whole row: how many leading parameters name
   * the row. Only the last write to each row is then kept while commits fail.
   */
  writer(sql: string, keyParameters = 0): SqlWriter {
    const statement = this.opened.connection.prepare(sql);
    return (...parameters) => {
      if (this.unusable) throw this.unusable;
      let changes = 0;
      try {
        if (!this.undone) {
          this.begin();
          changes = statement.run(parameters).changes;
        }
      } catch (error) {
        this.undo();
        if (!STORAGE_FAULT.test(sqliteCodeOf(error))) {
          this.redo();
          throw error;
        }
      }
      this.writes.push({ statement, parameters, keyParameters });
      return changes;
    };
  }

  reader<Row extends unknown[]>(sql: string): SqlReader<Row> {
    const statement = this.opened.connection.prepare(sql).raw();
    const read = <Result>(method: 'get' | 'all', parameters: SqlValue[]): Result => {
      this.redo();
      try {
        return statement[method](parameters) as Result;
      } catch (error) {
        if (this.hasUncommittedWrites) this.undo();
        throw error;
      }
    };
    return {
      get: (...parameters) => read('get', parameters),
      all: (...parameters) => read('all', parameters),
    };
  }

  /** Makes every write since the last commit durable, or throws a `CommitError`. */
  commit(): void {
    if (this.unusable) throw this.unusable;
    try {
      this.redo();
      if (this.opened.connection.inTransaction) this.opened.connection.exec('COMMIT');
      this.writes = [];
    } catch (cause) {
      this.undo();
      this.writes = withoutSuperseded(this.writes);
      const failure = `Cannot write ${this.file}: ${cause instanceof Error ? cause.message : cause}.`;
      if (this.writes.reduce((bytes, write) => bytes + bytesOf(write), 0) <= this.maxUncommittedBytes) {
        throw new CommitError(
          `${failure} Check the disk's free space; the changes wait in memory.`,
          true,
          cause,
        );
      }
      this.writes = [];
      this.unusable = new CommitError(
        `${failure} Too many changes wait in memory. Free some disk space and restart from the last commit.`,
        false,
        cause,
      );
      throw this.unusable;
    }
  }

  /** Forgets every write since the last commit. The caller must forget them too. */
  rollback(): void {
    if (this.closed) return;
    this.undo();
    this.writes = [];
    this.undone = false;
    this.unusable = undefined;
  }

  /** Drops uncommitted writes and releases the lock. */
  close(): void {
    if (this.closed) return;
    this.rollback();
    this.closed = true;
    this.unusable = new Error(`${this.file} is closed.`);
    this.opened.close();
  }

  private begin(): void {
    if (!this.opened.connection.inTransaction) this.opened.connection.exec('BEGIN IMMEDIATE');
  }

  private undo(): void {
    if (this.opened.connection.inTransaction) this.opened.connection.exec('ROLLBACK');
    this.undone = true;
  }

  private redo(): void {
    if (this.unusable) throw this.unusable;
    if (!this.undone) return;
    try {
      if (this.hasUncommittedWrites) this.begin();
      for (const { statement, parameters } of this.writes) statement.run(parameters);
      this.undone = false;
    } catch (error) {
      this.undo();
      throw error;
    }
  }
}
