import type { Offer } from '../column-targets';
import type { ReadOptions } from '../read-options';
import type { Column, TableLayout } from './table-layout';

export type TableColumn = Column & Offer & { readonly missingValues?: readonly number[] };

/** What a format lays down, and its file therefore need not say. */
export interface KnownTable {
  readonly columns: readonly TableColumn[];
  readonly defaults?: Partial<ReadOptions>;
  /** A column whose value, above 1, marks the row as damaged. */
  readonly status?: Column;
}

/** Undefined where the table turns out to be an ordinary one. */
export type Dialect = (layout: TableLayout, file: string, options: ReadOptions) => KnownTable | undefined;
