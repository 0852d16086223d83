import { type Store, type Table, VersionedStore } from '@plimsoll/platform';
import { IN_RANGE, OF_KEY, RECORD_TABLE, recordReads, type RecordReads } from './record-table';
import { SqliteDatabase, type SqliteOptions, type SqlWriter } from './sqlite-database';

export interface SqliteStoreOptions extends Omit<SqliteOptions, 'migrations'> {
  /** The owner's own tables, oldest first. Only ever append. */
  readonly migrations?: readonly string[];
}

/** Durable `Store`s that share one file and one transaction with their owner's own tables. */
export class SqliteStore extends SqliteDatabase {
  private readonly put: SqlWriter;
  private readonly deleteOne: SqlWriter;
  private readonly deleteRange: SqlWriter;
  private readonly reads: RecordReads;

  constructor(options: SqliteStoreOptions) {
    super({ ...options, migrations: [RECORD_TABLE, ...(options.migrations ?? [])] });
    this.put = this.writer('INSERT OR REPLACE INTO record VALUES (?, ?, ?, ?, ?)', 4);
    this.deleteOne = this.writer(`DELETE ${OF_KEY} AND time = ?`, 4);
    this.deleteRange = this.writer(`DELETE ${IN_RANGE}`);
    this.reads = recordReads(this);
  }

  /** The tables of one platform, or of a service-wide concern. */
  scope(scope: string): Store {
    return new VersionedStore((name) => this.table(scope, name));
  }

  private table(scope: string, name: string): Table<unknown> {
    return {
      ...this.reads(scope, name),
      put: (key, timeMs, value) => void this.put(scope, name, key, timeMs, JSON.stringify(value) ?? 'null'),
      delete: (key, timeMs = 0) => void this.deleteOne(scope, name, key, timeMs),
      deleteRange: (key, fromMs, toMs) => void this.deleteRange(scope, name, key, fromMs, toMs),
    };
  }
}
