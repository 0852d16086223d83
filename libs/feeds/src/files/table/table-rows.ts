import { isMissingText, plainNumber, writtenNumber } from './cell-number';
import type { FileSource } from '../file-bytes';
import type { TableColumn } from './dialect';
import { FileError, type ReadOptions, type RowBatch } from '../read-options';
import { RowScanner } from './row-scanner';
import { numberAt, type RowTimes } from './row-times';
import { type Column, isComment, type TableLayout } from './table-layout';
import { writtenTime } from './written-time';

const batchValues = 2 ** 16;

/** The scanner, each time that it has more rows to give. */
async function* fed({ chunks, decode }: FileSource, { delimiter }: TableLayout): AsyncGenerator<RowScanner> {
  const scanner = new RowScanner(delimiter, decode);
  for await (const chunk of chunks) {
    scanner.feed(chunk);
    yield scanner;
  }
  scanner.feed();
  yield scanner;
}

/** Whether the day or the month comes first, from the first date in the file that can be read only one way. */
export async function dateOrderOf(
  open: () => Promise<FileSource>,
  layout: TableLayout,
  { index }: Column,
): Promise<'dmy' | 'mdy'> {
  let example: string | undefined;
  for await (const row of fed(await open(), layout)) {
    while (row.next()) {
      const [dmyMs = 0, mdyMs = 0] =
        (row.line >= layout.firstDataLine && writtenTime(row.text(index))?.date) || [];
      if (Number.isNaN(dmyMs + mdyMs)) return Number.isNaN(dmyMs) ? 'mdy' : 'dmy';
      if (dmyMs !== mdyMs) example ??= row.text(index);
    }
  }
  if (example === undefined) return 'dmy';
  throw new FileError(
    `no date in it, such as "${example}", shows whether the day or the month comes first. Give --date-order dmy or mdy.`,
  );
}

interface Reading {
  readonly layout: TableLayout;
  readonly times: RowTimes | undefined;
  readonly columns: readonly TableColumn[];
  readonly status: Column | undefined;
}

class RowParser {
  count = 0;
  private readonly capacity: number;
  private timesMs: Float64Array;
  private values: Float64Array[];
  private readonly missing: { readonly texts: string[]; readonly values: number[] }[];
  private readonly indices: Int32Array;
  private readonly marks: Uint8Array;
  private readonly width: number;
  private rowsRead = 0;
  private passedOver = 0;

  constructor(
    private readonly reading: Reading,
    private readonly options: ReadOptions,
  ) {
    const { columns, layout } = reading;
    this.capacity = Math.max(1024, Math.floor(batchValues / columns.length));
    this.timesMs = new Float64Array(this.capacity);
    this.values = columns.map(() => new Float64Array(this.capacity));
    this.indices = Int32Array.from(columns, ({ index }) => index);
    this.marks = Uint8Array.from(columns, ({ decimalComma }) => (decimalComma ? 0x2c : 0x2e));
    this.width = layout.columns.length;
    this.missing = columns.map(({ name, missingValues = [] }) => {
      const texts = (options.missing ?? []).flatMap((entry) =>
        !entry.includes('=')
          ? [entry]
          : entry.toLowerCase().startsWith(`${name.toLowerCase()}=`)
            ? [entry.slice(name.length + 1)]
            : [],
      );
      return { texts, values: [...missingValues, ...texts.map(Number).filter(Number.isFinite)] };
    });
  }

  /** Reads rows until the batch is full (true) or the scanner has no more. */
  fill(row: RowScanner): boolean {
    const { layout, times, status } = this.reading;
    const { indices, marks, values } = this;
    while (this.count < this.capacity) {
      if (!row.next()) return false;
      if (row.line < layout.firstDataLine) continue;
      const { bytes, starts, ends, numbers, cells } = row;
      const timeMs = times ? times.read(row) : this.rowsRead;
      let isPlain = !Number.isNaN(timeMs) && cells <= this.width;
      for (let c = 0; c < indices.length; c++) {
        const index = indices[c]!;
        let value = index < cells && marks[c] === 0x2e ? numbers[index]! : NaN;
        if (Number.isNaN(value) && index < cells)
          value = plainNumber(bytes, starts[index]!, ends[index]!, marks[c]!);
        values[c]![this.count] = value;
        if (Number.isNaN(value) && !(times && index < cells && starts[index] === ends[index]))
          isPlain = false;
      }
      if (!isPlain && !this.mend(row, timeMs)) continue;
      if (status && numberAt(row, status) > 1) for (const column of values) column[this.count] = NaN;
      this.timesMs[this.count++] = timeMs;
      this.rowsRead++;
    }
    return true;
  }

  take(): RowBatch {
    const { count } = this;
    const batch = {
      timesMs: this.timesMs.slice(0, count),
      columns: this.values.map((column) => column.slice(0, count)),
    };
    batch.columns.forEach((column, c) => {
      for (const sentinel of this.missing[c]!.values)
        for (let i = 0; i < count; i++) if (column[i] === sentinel) column[i] = NaN;
    });
    this.count = 0;
    return batch;
  }

  /** The slow way, for a row with anything but plain numbers. False where it is no row of samples. */
  private mend(row: RowScanner, timeMs: number): boolean {
    const { columns, times, layout } = this.reading;
    const first = row.text(0);
    const all = (): string[] => Array.from({ length: row.cells }, (_, i) => row.text(i));
    if (isComment(first) || (first === '' && all().every((cell) => cell === ''))) return false;
    const texts = columns.map(({ index }) => row.text(index));
    const numbers = texts.map((text, c) => writtenNumber(text, columns[c]!.decimalComma));
    const isHeader = (): boolean =>
      layout.preamble.some((cells) => cells[0] === first && cells[1] === all()[1]);
    if (Number.isNaN(timeMs) || (!times && numbers.every(Number.isNaN) && !texts.every(isMissingText))) {
      if (isHeader()) return false;
      const isRemark = times
        ? !/^\d/.test(row.text(times.columns[0]!.index)) &&
          (numbers.every(Number.isNaN) || /^\p{L}{3,}/u.test(first))
        : row.cells < this.width;
      if (isRemark || (row.isCutShort && times)) {
        if (this.passedOver++ < 3)
          this.options.note(
            `Line ${row.line} is no row of samples, and was passed over: ${all().join(' ').slice(0, 60)}`,
          );
        return false;
      }
      if (times)
        throw new FileError(
          `"${times.columns
            .map(({ index }) => row.text(index))
            .join(' ')
            .slice(0, 60)}" is not a time that can be read.`,
          row.line,
        );
    }
    if (
      row.cells > this.width &&
      all()
        .slice(this.width)
        .some((cell) => cell !== '' && !isComment(cell))
    )
      throw new FileError(
        `the row has ${row.cells} columns, but the others have ${this.width}.${layout.delimiter === ',' ? ' Is there a decimal comma in it?' : ''}`,
        row.line,
      );
    if (
      layout.delimiter === ' ' &&
      row.cells < this.width &&
      !row.isCutShort &&
      row.cells > (times?.columns.length ?? 0)
    )
      throw new FileError(
        `the row has ${row.cells} of ${this.width} columns, and blanks do not show which are missing. Write NaN for them.`,
        row.line,
      );
    numbers.forEach((value, c) => {
      this.values[c]![this.count] = value;
      const text = texts[c]!;
      if (
        !Number.isNaN(value) ||
        isMissingText(text) ||
        this.missing[c]!.texts.includes(text) ||
        row.isCutShort
      )
        return;
      const fault = `"${text.slice(0, 40)}" in the column "${columns[c]!.name}" is not a number.`;
      if (this.options.platform)
        throw new FileError(`${fault} If it stands for "no sample", give it to --missing.`, row.line);
      if (this.passedOver++ < 3) this.options.note(`Line ${row.line}: ${fault} It counts as missing.`);
    });
    return true;
  }
}

/** The table's rows in the file's order. Without a time column, the times are row numbers. */
export async function* tableRows(
  source: FileSource,
  reading: Reading,
  options: ReadOptions,
): AsyncGenerator<RowBatch> {
  const parser = new RowParser(reading, options);
  for await (const row of fed(source, reading.layout)) while (parser.fill(row)) yield parser.take();
  if (parser.count > 0) yield parser.take();
}
