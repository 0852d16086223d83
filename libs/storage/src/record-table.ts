import type { Table } from '@plimsoll/platform';
import type { SqlReader } from './sqlite-database';

/** Always the first migration, so it never changes: a change to this table is a migration of its owner. */
export const RECORD_TABLE = `CREATE TABLE record (
  scope TEXT NOT NULL, name TEXT NOT NULL, key TEXT NOT NULL, time REAL NOT NULL, value TEXT NOT NULL,
  PRIMARY KEY (scope, name, key, time)
) WITHOUT ROWID`;

export const OF_KEY = 'FROM record WHERE scope = ? AND name = ? AND key = ?';
export const IN_RANGE = `${OF_KEY} AND time >= ? AND time < ?`;

export interface SqlSource {
  reader<Row extends unknown[]>(sql: string): SqlReader<Row>;
}

export type RecordReads = (scope: string, name: string) => Pick<Table<unknown>, 'get' | 'range' | 'keys'>;

/** The reading half of every table, all of which lie in the one SQL table `record`. */
export function recordReads(source: SqlSource): RecordReads {
  const one = source.reader<[json: string]>(`SELECT value ${OF_KEY} AND time = ?`);
  const inOrder = (order: string) =>
    source.reader<[timeMs: number, json: string]>(
      `SELECT time, value ${IN_RANGE} ORDER BY time ${order} LIMIT ?`,
    );
  const [rising, falling] = [inOrder('ASC'), inOrder('DESC')];
  // Hops from key to key, where DISTINCT might read every record of a long history.
  const keys = source.reader<[key: string]>(`WITH RECURSIVE found(key) AS (
    SELECT min(key) FROM record WHERE scope = ?1 AND name = ?2
    UNION ALL
    SELECT (SELECT min(key) FROM record WHERE scope = ?1 AND name = ?2 AND key > found.key)
    FROM found WHERE found.key IS NOT NULL
  ) SELECT key FROM found WHERE key IS NOT NULL`);
  return (scope, name) => ({
    get: (key, timeMs = 0) => {
      const row = one.get(scope, name, key, timeMs);
      return row && (JSON.parse(row[0]) as unknown);
    },
    range: (key, { fromMs = -Infinity, toMs = Infinity, newestFirst = false, limit = Infinity } = {}) =>
      (newestFirst ? falling : rising)
        .all(scope, name, key, fromMs, toMs, Math.max(0, Math.min(Math.floor(limit), 2 ** 52)))
        .map(([timeMs, json]) => ({ timeMs, value: JSON.parse(json) as unknown })),
    keys: () => keys.all(scope, name).flat().toSorted(),
  });
}
