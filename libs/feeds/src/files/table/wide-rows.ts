import { batchRows } from '../blocks';
import { FileError, type FileReading, type RowBatch } from '../read-options';
import { isMissingText, plainNumber } from './cell-number';
import { explainMissing, numberIn } from './cell-reader';
import type { ColumnGroup, KnownTable, TableColumn } from './dialect';
import type { RowScanner } from './row-scanner';
import type { RowTimes } from './row-times';
import type { TableLayout } from './table-layout';
import { isRemark, refuseStrayCells, type RowTaker, unreadableTime } from './table-rows';

/** Rows with a column for each series. Without a time column, the times are row numbers. */
export class WideRows implements RowTaker {
  count = 0;
  private readonly capacity: number;
  private readonly columns: readonly TableColumn[];
  private readonly clocks: readonly RowTimes[];
  /** One for each group. */
  private readonly timesMs: Float64Array[];
  private readonly values: Float64Array[];
  private readonly indices: Int32Array;
  private readonly marks: Uint8Array;
  private readonly hasUnitsInCells: boolean;
  private rowsRead = 0;

  constructor(
    private readonly groups: readonly ColumnGroup[],
    private readonly layout: TableLayout,
    private readonly isSound: KnownTable['isSound'],
    private readonly reading: FileReading,
  ) {
    const columns = (this.columns = groups.flatMap((group) => group.columns));
    this.clocks = groups.flatMap(({ times }) => times ?? []);
    this.capacity = Math.max(1024, batchRows(columns.length || 1));
    this.timesMs = groups.map(() => new Float64Array(this.capacity));
    this.values = columns.map(() => new Float64Array(this.capacity));
    this.hasUnitsInCells = columns.some(({ hasUnitInCells }) => hasUnitInCells);
    this.indices = Int32Array.from(columns, ({ index }) => index);
    this.marks = Uint8Array.from(columns, ({ decimalComma }) => (decimalComma ? 0x2c : 0x2e));
  }

  get isFull(): boolean {
    return this.count === this.capacity;
  }

  takePlain(row: RowScanner): boolean {
    const { indices, marks, values, clocks, timesMs, count } = this;
    const { bytes, starts, ends, numbers, cells } = row;
    const isTimed = clocks.length > 0;
    let isPlain = cells <= this.layout.columns.length && (isTimed || indices.length > 0);
    if (!isTimed) timesMs[0]![count] = this.rowsRead;
    for (let g = 0; g < clocks.length; g++)
      if (Number.isNaN((timesMs[g]![count] = clocks[g]!.read(row)))) isPlain = false;
    for (let c = 0; c < indices.length; c++) {
      const index = indices[c]!;
      let value = index < cells && marks[c] === 0x2e ? numbers[index]! : NaN;
      if (Number.isNaN(value) && index < cells)
        value = plainNumber(bytes, starts[index]!, ends[index]!, marks[c]!);
      values[c]![count] = value;
      if (Number.isNaN(value) && !(isTimed && index < cells && starts[index] === ends[index]))
        isPlain = false;
    }
    if (!isPlain || (cells < this.layout.width && row.isCutShort) || this.hasUnitsInCells) return false;
    this.advance(row);
    return true;
  }

  kindOf(row: RowScanner): 'samples' | 'remark' | undefined {
    const { clocks, columns, timesMs, count } = this;
    if (clocks.some((_, g) => !Number.isNaN(timesMs[g]![count]))) return 'samples';
    const hasNumbers = columns.some((column) => !Number.isNaN(numberIn(row.text(column.index), column)));
    if (clocks.length > 0) return isRemark(row, clocks[0]!, hasNumbers) ? 'remark' : undefined;
    const isMissing =
      columns.every(({ index }) => isMissingText(row.text(index))) && row.texts().some(Boolean);
    if (hasNumbers || (isMissing && columns.length > 0)) return 'samples';
    return row.cells < this.layout.width ? 'remark' : undefined;
  }

  take(row: RowScanner): void {
    const { layout, reading, count } = this;
    const isCut = row.isCutShort && row.cells < layout.width;
    let c = 0;
    for (const [g, { times, columns }] of this.groups.entries()) {
      const isAbsent = (cells: readonly { index: number }[]): boolean =>
        this.groups.length > 1 && cells.every(({ index }) => isMissingText(row.text(index)));
      if (
        times &&
        Number.isNaN(this.timesMs[g]![count]) &&
        !isAbsent([...times.columns, ...columns]) &&
        !isCut
      )
        throw unreadableTime(row, times);
    }
    refuseStrayCells(row, layout);
    if (
      layout.delimiter === ' ' &&
      row.cells < layout.width &&
      !isCut &&
      row.cells > (this.clocks[0]?.columns.length ?? 0)
    )
      throw new FileError(
        `the row has ${row.cells} of ${layout.width} columns, and blanks do not show which are missing. Write NaN for them.`,
        row.line,
      );
    for (const column of this.columns) {
      const text = row.text(column.index);
      const isCutOff = isCut && column.index === row.cells - 1 && text !== '';
      const value = isCutOff ? NaN : numberIn(text, column);
      this.values[c++]![count] = value;
      if (isCutOff)
        reading.note(
          `The file ends in the middle of line ${row.line}, so its last number, ${text.slice(0, 40)}, was taken as missing.`,
        );
      else if (Number.isNaN(value))
        explainMissing(
          text,
          column.name,
          row.line,
          reading,
          reading.platform !== undefined && !row.isCutShort,
        );
    }
    this.advance(row);
  }

  /** The rows since the last call, for each group. A group's time is NaN in a row that has nothing for it. */
  batches(): RowBatch[] {
    const { count } = this;
    const columns = this.values.map((column) => column.slice(0, count));
    this.count = 0;
    return this.groups.map((group, g) => ({
      timesMs: this.timesMs[g]!.slice(0, count),
      columns: columns.splice(0, group.columns.length),
    }));
  }

  private advance(row: RowScanner): void {
    if (this.isSound?.(row) === false) for (const column of this.values) column[this.count] = NaN;
    this.count++;
    this.rowsRead++;
  }
}
