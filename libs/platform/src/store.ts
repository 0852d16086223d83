export interface Row<T> {
  readonly timeMs: number;
  readonly value: T;
}

export interface RangeOptions {
  /** Inclusive. */
  readonly fromMs?: number;
  /** Exclusive. */
  readonly toMs?: number;
  readonly newestFirst?: boolean;
  readonly limit?: number;
}

/**
 * Records ordered by key, then time. A record that has no time of its own is kept at time 0.
 * Values are stored as JSON: no NaN, Infinity, Map or typed array, and a read gives a fresh copy.
 */
export interface Table<T> {
  get(key: string, timeMs?: number): T | undefined;
  put(key: string, timeMs: number, value: T): void;
  delete(key: string, timeMs?: number): void;
  range(key: string, options?: RangeOptions): Row<T>[];
  /** Deletes the key's records from `fromMs` (inclusive) to `toMs` (exclusive). */
  deleteRange(key: string, fromMs: number, toMs: number): void;
  keys(): string[];
}

/** Puts a key's records under another key, in place of any that it has at the same times. */
export function moveRows<T>(table: Table<T>, from: string, to: string): void {
  const rows = table.range(from);
  for (const { timeMs, value } of rows) table.put(to, timeMs, value);
  if (rows.length > 0) table.deleteRange(from, -Infinity, Infinity);
}

/** A table's name, the type of its values, and how they came to have that type. Make one with `defineTable`. */
export interface TableDefinition<T> {
  readonly name: string;
  /** The first makes a value of version 2 from one of version 1, and so on. Only ever append. */
  readonly upgrades: readonly ((older: never) => unknown)[];
  /** Its writes are sound without the rest of the state, and so may be committed before that is flushed. */
  readonly commitsAlone: boolean;
  /** For the compiler alone. */
  readonly value?: T;
}

export function defineTable<T>(
  name: string,
  {
    upgrades = [],
    commitsAlone = false,
  }: Partial<Pick<TableDefinition<T>, 'upgrades' | 'commitsAlone'>> = {},
): TableDefinition<T> {
  return { name, upgrades, commitsAlone };
}

/**
 * Where a state machine keeps what must outlive a restart. Writes are seen by later reads at once;
 * whoever owns the store decides when they are committed, all together.
 */
export interface Store {
  table<T>(definition: TableDefinition<T>): Table<T>;
}

/** By table name. A table without an entry has version 1. */
const versionTable = 'table-version';

/** A store over plain tables, which brings each to its definition's version when it is first opened. */
export class VersionedStore implements Store {
  private readonly opened = new Map<string, Table<unknown>>();

  constructor(private readonly plainTable: (name: string) => Table<unknown>) {}

  table<T>(definition: TableDefinition<T>): Table<T> {
    if (!this.opened.has(definition.name)) this.opened.set(definition.name, this.upgraded(definition));
    return this.opened.get(definition.name) as Table<T>;
  }

  private upgraded({ name, upgrades }: TableDefinition<unknown>): Table<unknown> {
    const [table, versions] = [this.plainTable(name), this.plainTable(versionTable)];
    const [stored, present] = [Number(versions.get(name) ?? 1), upgrades.length + 1];
    if (stored > present)
      throw new Error(
        `The stored table "${name}" has version ${stored}, and this Plimsoll knows up to ${present}. Run the newer Plimsoll, or restore a backup made before the upgrade.`,
      );
    if (stored === present) return table;
    const upgrade = (value: unknown): unknown =>
      upgrades.slice(stored - 1).reduce((older, step) => step(older as never), value);
    // All are worked out before one is written, so that a failure leaves no table half upgraded.
    const rows = table
      .keys()
      .flatMap((key) => table.range(key).map(({ timeMs, value }) => [key, timeMs, upgrade(value)] as const));
    for (const row of rows) table.put(...row);
    versions.put(name, 0, present);
    return table;
  }
}
