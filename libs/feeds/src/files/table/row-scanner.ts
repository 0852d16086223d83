import { exactDigits, powersOfTen } from '../../decoders/exact-decimals';
import { limits } from '../../limits';
import { FileError } from '../read-options';

const tab = 0x09;
const lineFeed = 0x0a;
const carriageReturn = 0x0d;
const space = 0x20;
const quote = 0x22;
const minus = 0x2d;
const point = 0x2e;

/** Splits bytes into rows and cells without making a string. A space as the delimiter stands for any run of blanks. */
export class RowScanner {
  bytes: Buffer = Buffer.alloc(0);
  view = new DataView(this.bytes.buffer, 0, 0);
  readonly starts = new Int32Array(limits.fileColumns);
  readonly ends = new Int32Array(limits.fileColumns);
  /** The value of each cell that was read as a number in passing. NaN says nothing about a cell. */
  readonly numbers = new Float64Array(limits.fileColumns);
  cells = 0;
  /** The number of the row's line, from 1. */
  line = 0;
  private at = 0;
  private rowAt = 0;
  private isLast = false;
  private isSimple = false;
  private readonly delimiter: number;

  constructor(
    delimiter: string,
    private readonly decode: (bytes: Uint8Array) => string,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  /** Whether the row ends the file without a line end, as when a logger loses power. */
  get isCutShort(): boolean {
    return this.at > this.bytes.length;
  }

  /** Without a chunk, the input is over. */
  feed(chunk?: Buffer): void {
    const rest = this.bytes.subarray(this.at);
    if (rest.length > limits.fileLineBytes)
      throw new FileError(`the line is longer than ${limits.fileLineBytes} bytes.`, this.line + 1);
    this.bytes = chunk === undefined ? rest : rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.at = 0;
    this.isLast = chunk === undefined;
    this.isSimple = this.delimiter !== space;
  }

  /** The row as the file has it, with its line end. */
  get raw(): Buffer {
    return this.bytes.subarray(this.rowAt, this.at);
  }

  /** Gives up the bytes after the row. Those that are fed next begin with the given line. */
  rewind(line: number): Buffer {
    const rest = this.bytes.subarray(this.at);
    this.at = this.bytes.length;
    this.line = line - 1;
    return rest;
  }

  texts(): string[] {
    return Array.from({ length: this.cells }, (_, i) => this.text(i));
  }

  text(cell: number): string {
    return cell < this.cells
      ? this.decode(this.bytes.subarray(this.starts[cell], this.ends[cell])).replaceAll('""', '"').trim()
      : '';
  }

  /** Moves to the next whole row. */
  next(): boolean {
    return (this.isSimple && this.nextSimple()) || this.nextOfAnyKind();
  }

  /**
   * The usual row, whose numbers are read while it is split. It leaves a chunk's last row to the other
   * way, and after a quote or a padded cell the rest of the chunk too.
   */
  private nextSimple(): boolean {
    const { bytes, starts, ends, numbers, delimiter } = this;
    const last = bytes.length - 1;
    for (let i = this.at, cells = 0; i < last && cells < starts.length; i++) {
      const start = i;
      const signs = +(bytes[i] === minus);
      let byte = bytes[(i += signs)]!;
      let mantissa = 0;
      let decimals = 0;
      for (; byte >= 0x30 && byte <= 0x39 && i < last; byte = bytes[++i]!)
        mantissa = 10 * mantissa + (byte - 0x30);
      let digits = i - start - signs;
      if (byte === point && i < last) {
        for (byte = bytes[++i]!; byte >= 0x30 && byte <= 0x39 && i < last; byte = bytes[++i]!, decimals++)
          mantissa = 10 * mantissa + (byte - 0x30);
        digits += decimals;
      }
      if (byte !== delimiter && byte >= space) {
        digits = 0;
        while (byte !== delimiter && byte >= space && i < last) byte = bytes[++i]!;
        if (bytes[start] === quote || bytes[start] === space || bytes[i - 1] === space) this.isSimple = false;
      }
      const endsRow = byte === lineFeed || byte === carriageReturn;
      if (!endsRow && byte !== delimiter) this.isSimple = false;
      if (i === last || !this.isSimple) return false;
      starts[cells] = start;
      ends[cells] = i;
      numbers[cells++] =
        digits > 0 && digits <= exactDigits ? ((1 - 2 * signs) * mantissa) / powersOfTen[decimals]! : NaN;
      if (endsRow) return this.endRow(i, byte, cells);
    }
    return false;
  }

  private nextOfAnyKind(): boolean {
    const { bytes, starts, ends, numbers, delimiter } = this;
    const { length } = bytes;
    const blankDelimited = delimiter === space;
    let i = this.at;
    if (i >= length) return false;
    let cells = 0;
    let byte = 0;
    for (; ; i++) {
      while (i < length && (bytes[i] === space || (bytes[i] === tab && delimiter !== tab))) i++;
      let start = i;
      let end = -1;
      if (bytes[i] === quote) {
        const closing = this.closingQuote(i);
        if (closing === length && !this.isLast) return false;
        if (closing < length && closing > i) {
          start = i + 1;
          end = closing;
          i = closing + 1;
        }
      }
      for (; i < length; i++) {
        byte = bytes[i]!;
        if (
          byte === delimiter ||
          (byte < space && (byte === lineFeed || byte === carriageReturn || (blankDelimited && byte === tab)))
        )
          break;
      }
      // Text after a closing quote shows that the quotes were not round the cell.
      for (let k = end + 1; end >= 0 && k < i; k++) if (bytes[k]! > space) [start, end] = [start - 1, -1];
      const endsRow = i >= length || byte === lineFeed || byte === carriageReturn;
      if (end < 0) for (end = i; end > start && bytes[end - 1]! <= space;) end--;
      if (cells === starts.length)
        throw new FileError(`the row has more than ${starts.length} columns.`, this.line + 1);
      starts[cells] = start;
      ends[cells] = end;
      numbers[cells] = NaN;
      if (!(blankDelimited && endsRow && start === i)) cells++;
      if (endsRow) break;
    }
    // A carriage return at the end of a chunk may be half of a line end.
    if (!this.isLast && i >= length - (byte === carriageReturn ? 1 : 0)) return false;
    return this.endRow(i, byte, cells);
  }

  private endRow(at: number, byte: number, cells: number): true {
    this.rowAt = this.at;
    this.at = at + (byte === carriageReturn && this.bytes[at + 1] === lineFeed ? 2 : 1);
    this.cells = cells;
    this.line++;
    return true;
  }

  /** A quote that is not closed within a few lines is only a character: -1. */
  private closingQuote(opening: number): number {
    const { bytes } = this;
    for (let i = opening + 1, lines = 0; i < bytes.length; i++) {
      if (bytes[i] === lineFeed && ++lines > 20) return -1;
      if (bytes[i] !== quote) continue;
      if (bytes[i + 1] !== quote) return i;
      i++;
    }
    return bytes.length;
  }
}
