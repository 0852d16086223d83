import { firstIndexWhere } from './search';
import { type RangeOptions, type Row, type Table, VersionedStore } from './store';

type Rows = Row<string>[];

function indexFrom(rows: Rows, timeMs: number): number {
  return firstIndexWhere(rows, (row) => row.timeMs >= timeMs);
}

// Values go through JSON here too, so that code tested on this store behaves alike on disk.
class MemoryTable<T> implements Table<T> {
  private readonly rowsByKey = new Map<string, Rows>();

  get(key: string, timeMs = 0): T | undefined {
    const [row] = this.range(key, { fromMs: timeMs, limit: 1 });
    return row?.timeMs === timeMs ? row.value : undefined;
  }

  put(key: string, timeMs: number, value: T): void {
    const rows = this.rowsByKey.get(key) ?? [];
    this.rowsByKey.set(key, rows);
    const index = indexFrom(rows, timeMs);
    rows.splice(index, rows[index]?.timeMs === timeMs ? 1 : 0, { timeMs, value: JSON.stringify(value) });
  }

  delete(key: string, timeMs = 0): void {
    const rows = this.rowsByKey.get(key) ?? [];
    const index = indexFrom(rows, timeMs);
    if (rows[index]?.timeMs === timeMs) rows.splice(index, 1);
  }

  range(key: string, options: RangeOptions = {}): Row<T>[] {
    const { fromMs = -Infinity, toMs = Infinity, newestFirst = false, limit = Infinity } = options;
    const rows = this.rowsByKey.get(key) ?? [];
    const from = indexFrom(rows, fromMs);
    const to = indexFrom(rows, toMs);
    const found = newestFirst
      ? rows.slice(Math.max(from, to - limit), to).toReversed()
      : rows.slice(from, Math.min(to, from + limit));
    return found.map(({ timeMs, value }) => ({ timeMs, value: JSON.parse(value) as T }));
  }

  deleteRange(key: string, fromMs: number, toMs: number): void {
    const rows = this.rowsByKey.get(key) ?? [];
    const from = indexFrom(rows, fromMs);
    rows.splice(from, indexFrom(rows, toMs) - from);
  }

  keys(): string[] {
    return [...this.rowsByKey].flatMap(([key, rows]) => (rows.length > 0 ? [key] : [])).toSorted();
  }
}

/** A store that lasts as long as the process: for `analyze`, dry runs and tests. */
export class MemoryStore extends VersionedStore {
  constructor() {
    const tables = new Map<string, Table<unknown>>();
    super((name) => tables.get(name) ?? tables.set(name, new MemoryTable()).get(name)!);
  }
}
