import type { Offer } from '../column-targets';
import type { FileReading, ReadOptions } from '../read-options';
import type { RowScanner } from './row-scanner';
import type { RowTimes } from './row-times';
import type { Column, TableLayout } from './table-layout';

export type TableColumn = Column & Offer;

/** Columns of samples, and the times that they share. Without times, the rows are evenly spaced. */
export interface ColumnGroup {
  readonly times?: RowTimes;
  readonly columns: readonly TableColumn[];
}

/** What a format lays down, and its file therefore need not say. */
export interface KnownTable {
  readonly columns: readonly TableColumn[];
  readonly defaults?: Partial<ReadOptions>;
  /** Where the format says which times go with which columns. */
  readonly groups?: readonly ColumnGroup[];
  /** Sees each row of samples. False where the logger marks it as damaged: its samples are then missing. */
  isSound?(row: RowScanner): boolean;
}

/** Undefined where the table turns out to be an ordinary one. */
export type Dialect = (layout: TableLayout, file: string, reading: FileReading) => KnownTable | undefined;
