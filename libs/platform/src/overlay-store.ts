import { MemoryStore } from './memory-store';
import type { Store, Table, TableDefinition } from './store';

/** Reads through to another store, and keeps its own writes in memory. For trying out what a change would do. */
export class OverlayStore implements Store {
  private readonly memory = new MemoryStore();
  /** By table: the keys that have been written to, whose rows are all in memory. */
  private readonly copied = new Map<string, Set<string>>();

  constructor(private readonly base: Store) {}

  table<T>(definition: TableDefinition<T>): Table<T> {
    const [below, own] = [this.base.table(definition), this.memory.table(definition)];
    const copied = this.copied.get(definition.name) ?? new Set();
    this.copied.set(definition.name, copied);
    const toRead = (key: string): Table<T> => (copied.has(key) ? own : below);
    const toWrite = (key: string): Table<T> => {
      if (!copied.has(key)) for (const { timeMs, value } of below.range(key)) own.put(key, timeMs, value);
      copied.add(key);
      return own;
    };
    return {
      get: (key, timeMs) => toRead(key).get(key, timeMs),
      range: (key, options) => toRead(key).range(key, options),
      keys: () => [...below.keys().filter((key) => !copied.has(key)), ...own.keys()].toSorted(),
      put: (key, timeMs, value) => toWrite(key).put(key, timeMs, value),
      delete: (key, timeMs) => toWrite(key).delete(key, timeMs),
      deleteRange: (key, fromMs, toMs) => toWrite(key).deleteRange(key, fromMs, toMs),
    };
  }
}
