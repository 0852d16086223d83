import { type Store, type Table, VersionedStore } from '@plimsoll/platform';
import { SqliteDatabase, type SqliteOptions, type SqlReader, type SqlWriter } from './sqlite-database';

/** Always the first migration, so it never changes: a change to this table is a migration of its owner. */
const RECORD_TABLE = `CREATE TABLE record (
  scope TEXT NOT NULL, name TEXT NOT NULL, key TEXT NOT NULL, time REAL NOT NULL, value TEXT NOT NULL,
  PRIMARY KEY (scope, name, key, time)
) WITHOUT ROWID`;

const OF_KEY = 'FROM record WHERE scope = ? AND name = ? AND key = ?';
const IN_RANGE = `${OF_KEY} AND time >= ? AND time < ?`;

export interface SqliteStoreOptions extends Omit<SqliteOptions, 'migrations'> {
  /** The owner's own tables, oldest first. Only ever append. */
  readonly migrations?: readonly string[];
}

/** Durable `Store`s that share one file and one transaction with their owner's own tables. */
export class SqliteStore extends SqliteDatabase {
  private readonly put: SqlWriter;
  private readonly deleteOne: SqlWriter;
  private readonly deleteRange: SqlWriter;
  private readonly one: SqlReader<[json: string]>;
  private readonly oldestFirst: SqlReader<[timeMs: number, json: string]>;
  private readonly newestFirst: SqlReader<[timeMs: number, json: string]>;
  private readonly keys: SqlReader<[key: string]>;

  constructor(options: SqliteStoreOptions) {
    super({ ...options, migrations: [RECORD_TABLE, ...(options.migrations ?? [])] });
    this.put = this.writer('INSERT OR REPLACE INTO record VALUES (?, ?, ?, ?, ?)', 4);
    this.deleteOne = this.writer(`DELETE ${OF_KEY} AND time = ?`, 4);
    this.deleteRange = this.writer(`DELETE ${IN_RANGE}`);
    this.one = this.reader(`SELECT value ${OF_KEY} AND time = ?`);
    this.oldestFirst = this.reader(`SELECT time, value ${IN_RANGE} ORDER BY time LIMIT ?`);
    this.newestFirst = this.reader(`SELECT time, value ${IN_RANGE} ORDER BY time DESC LIMIT ?`);
    // Hops from key to key, where DISTINCT might read every record of a long history.
    this.keys = this.reader(`WITH RECURSIVE found(key) AS (
      SELECT min(key) FROM record WHERE scope = ?1 AND name = ?2
      UNION ALL
      SELECT (SELECT min(key) FROM record WHERE scope = ?1 AND name = ?2 AND key > found.key)
      FROM found WHERE found.key IS NOT NULL
    ) SELECT key FROM found WHERE key IS NOT NULL`);
  }

  /** The tables of one platform, or of a service-wide concern. */
  scope(scope: string): Store {
    return new VersionedStore((name) => this.table(scope, name));
  }

  private table<T>(scope: string, name: string): Table<T> {
    return {
      get: (key, timeMs = 0) => {
        const row = this.one.get(scope, name, key, timeMs);
        return row && (JSON.parse(row[0]) as T);
      },
      put: (key, timeMs, value) => void this.put(scope, name, key, timeMs, JSON.stringify(value) ?? 'null'),
      delete: (key, timeMs = 0) => void this.deleteOne(scope, name, key, timeMs),
      range: (key, { fromMs = -Infinity, toMs = Infinity, newestFirst = false, limit = Infinity } = {}) =>
        (newestFirst ? this.newestFirst : this.oldestFirst)
          .all(scope, name, key, fromMs, toMs, Math.max(0, Math.min(Math.floor(limit), 2 ** 52)))
          .map(([timeMs, json]) => ({ timeMs, value: JSON.parse(json) as T })),
      deleteRange: (key, fromMs, toMs) => void this.deleteRange(scope, name, key, fromMs, toMs),
      keys: () => this.keys.all(scope, name).flat().toSorted(),
    };
  }
}
