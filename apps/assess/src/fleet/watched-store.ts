import type { Store, Table } from '@plimsoll/platform';

/** The same store, which also names the table before each write. */
export function watchedStore(store: Store, onWrite: (table: string) => void): Store {
  return {
    table<T>(name: string): Table<T> {
      const table = store.table<T>(name);
      const watched =
        <A extends unknown[]>(write: (...parameters: A) => void) =>
        (...parameters: A): void => {
          onWrite(name);
          write.apply(table, parameters);
        };
      return {
        get: (key, timeMs) => table.get(key, timeMs),
        range: (key, options) => table.range(key, options),
        keys: () => table.keys(),
        put: watched(table.put),
        delete: watched(table.delete),
        deleteRange: watched(table.deleteRange),
      };
    },
  };
}
