import { ordinaryRows } from '../account';
import { FileError, type FileReading } from '../read-options';
import { filled, headingsOf, isComment, isUnitsRow, isValue, KnownNames } from './row-kinds';
import type { RowScanner } from './row-scanner';
import type { RowStream } from './row-stream';
import type { RowTimes } from './row-times';
import type { TableLayout } from './table-layout';

/** Where a table's rows of samples go. */
export interface RowTaker {
  /** Takes a row that holds nothing but a time and plain numbers. The others come to the two below. */
  takePlain(row: RowScanner): boolean;
  /** A row that is neither is a header or a fault. */
  kindOf(row: RowScanner): 'samples' | 'remark' | undefined;
  /** Throws where the row cannot be read. */
  take(row: RowScanner): void;
  /** Whether the rows taken should be passed on before there are more. */
  readonly isFull: boolean;
}

/** Whether a row whose time cannot be read is words, and not a row of samples with a bad time. */
export function isRemark(row: RowScanner, times: RowTimes, hasNumbers: boolean): boolean {
  const index = times.columns[0]?.index ?? 0;
  return (
    row.isCutShort ||
    (!/^\d/.test(row.text(index)) && (!hasNumbers || (/^\p{L}{3,}/u.test(row.text(0)) && index === 0)))
  );
}

export function unreadableTime(row: RowScanner, { columns }: RowTimes): FileError {
  const text = columns.map(({ index }) => row.text(index)).join(' ');
  return new FileError(`"${text.slice(0, 60)}" is not a time that can be read.`, row.line);
}

export function refuseStrayCells(row: RowScanner, { columns, delimiter }: TableLayout): void {
  if (row.cells <= columns.length) return;
  const stray = row.texts().slice(columns.length);
  if (stray.some((cell) => cell !== '' && !isComment(cell)))
    throw new FileError(
      `the row has ${row.cells} columns, but the others have ${columns.length}.${delimiter === ',' ? ' Is there a decimal comma in it?' : ''}`,
      row.line,
    );
}

interface OtherRow {
  readonly reason: string;
  readonly line: number;
  readonly raw: Buffer;
  readonly text: string;
}

/** So many rows above a header can belong to it. */
const rowsOfAHeader = 50;

/** Goes through the rows under one header, and accounts for those that hold no samples. */
export class TableRows {
  /** The rows since the last samples, where they end in a header that differs. */
  nextHeader: { readonly rows: readonly Buffer[]; readonly line: number } | undefined;
  private readonly names: KnownNames;
  private readonly preamble: Set<string>;
  private others: OtherRow[] = [];
  private hasPassedHeader = false;
  private taken = 0;

  constructor(
    private readonly layout: TableLayout,
    private readonly reading: FileReading,
    /** Where all its rows are to be skipped, why. */
    private readonly unwanted?: string,
  ) {
    this.names = new KnownNames(reading.platform);
    this.names.add(layout.headings ?? []);
    // Another header among them is one that had no rows, and means a change when it comes again.
    const isOtherHeader = (cells: readonly string[]): boolean =>
      cells.join() !== layout.headings?.join() &&
      !cells.some(isValue) &&
      this.names.isHeader(cells, layout.delimiter, layout.width);
    this.preamble = new Set(
      layout.preamble.filter((cells) => !isOtherHeader(cells)).map((cells) => cells.join('\n')),
    );
  }

  /** Yields each time that the taker is full. */
  async *into(taker: RowTaker, stream: RowStream): AsyncGenerator<void> {
    while (this.nextHeader === undefined && (await stream.more())) while (this.fill(taker, stream.row)) yield;
    if (this.nextHeader === undefined) this.settle();
    const { account } = this.reading;
    if (this.unwanted === undefined) account.rowsUsed += this.taken;
    else account.skipRows(this.unwanted, this.taken, this.layout.firstDataLine);
  }

  private fill(taker: RowTaker, row: RowScanner): boolean {
    const { firstDataLine } = this.layout;
    while (row.next()) {
      if (row.line < firstDataLine) {
        this.skipPreamble(row);
        continue;
      }
      if (!taker.takePlain(row)) {
        const kind = isComment(row.text(0)) ? 'remark' : taker.kindOf(row);
        if (kind !== 'samples' && this.holdsBack(row, kind === 'remark')) {
          if (this.nextHeader) return false;
          continue;
        }
        taker.take(row);
      }
      this.taken++;
      if (this.others.length > 0) this.settle();
      if (taker.isFull) return true;
    }
    return false;
  }

  private skipPreamble(row: RowScanner): void {
    const cells = row.texts();
    const { delimiter, width, headings, firstDataLine } = this.layout;
    const values = isComment(cells[0] ?? '') ? 0 : cells.filter(isValue).length;
    const isUnderHeader = headings ? this.hasPassedHeader : row.line === firstDataLine - 1;
    const looksLikeSamples =
      (isUnderHeader && values > 0 && cells.length >= width) ||
      (isValue(cells[0] ?? '') && values >= Math.min(2, width));
    this.hasPassedHeader ||=
      headingsOf(cells, delimiter).every((heading) => headings?.includes(heading)) && filled(cells) > 0;
    const reason =
      filled(cells) === 0
        ? ordinaryRows.empty
        : looksLikeSamples
          ? 'numbers above the table, not laid out as its rows are'
          : ordinaryRows.header;
    this.reading.account.skipRows(reason, 1, row.line, cells.join(' '));
  }

  /** False where the row is no blank, header, comment or remark. */
  private holdsBack(row: RowScanner, isWords: boolean): boolean {
    const { delimiter, width } = this.layout;
    const cells = row.texts();
    const hold = (reason: string): true => {
      if (this.others.length === rowsOfAHeader) this.settle(1);
      this.others.push({ reason, line: row.line, raw: Buffer.from(row.raw), text: cells.join(' ') });
      return true;
    };
    if (filled(cells) === 0) return hold(ordinaryRows.empty);
    const headings = headingsOf(cells, delimiter);
    if (this.preamble.has(headings.join('\n'))) return hold(ordinaryRows.header);
    const hasOtherUnits =
      this.others.at(-1)?.reason === ordinaryRows.header && !cells.some(isValue) && isUnitsRow(headings);
    if (this.taken > 0 && (hasOtherUnits || this.names.isHeader(cells, delimiter, width))) {
      hold(ordinaryRows.header);
      this.nextHeader = { rows: this.others.map(({ raw }) => raw), line: this.others[0]!.line };
      return true;
    }
    if (isComment(cells[0]!)) return hold(ordinaryRows.comment);
    return isWords && hold(row.isCutShort && /^\d/.test(cells[0]!) ? 'cut short' : 'words, not samples');
  }

  private settle(count = Infinity): void {
    for (const { reason, line, text } of this.others.splice(0, count))
      this.reading.account.skipRows(reason, 1, line, text);
  }
}
