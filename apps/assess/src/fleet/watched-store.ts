import type { Store, Table, TableDefinition } from '@plimsoll/platform';

/** The same store, which also tells of each write before it is made. */
export function watchedStore(store: Store, onWrite: (definition: TableDefinition<unknown>) => void): Store {
  return {
    table<T>(definition: TableDefinition<T>): Table<T> {
      const table = store.table(definition);
      const watched =
        <A extends unknown[]>(write: (...parameters: A) => void) =>
        (...parameters: A): void => {
          onWrite(definition);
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
