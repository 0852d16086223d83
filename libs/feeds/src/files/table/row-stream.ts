import { type FileSource, headBytes } from '../file-bytes';
import { RowScanner } from './row-scanner';

/** The beginning of a table. */
export type TableHead = Pick<FileSource, 'head' | 'isWhole' | 'decode'>;

/** Feeds a scanner from a file: `while (await stream.more()) while (stream.row.next()) …` */
export class RowStream {
  readonly row: RowScanner;
  private readonly chunks: AsyncIterator<Buffer>;
  private again: Buffer | undefined;
  private isOver = false;

  constructor(
    private readonly source: FileSource,
    delimiter: string,
  ) {
    this.row = new RowScanner(delimiter, source.decode);
    this.chunks = source.chunks[Symbol.asyncIterator]();
  }

  /** False once the scanner has had the whole file. */
  async more(): Promise<boolean> {
    if (this.isOver) return false;
    const chunk: Buffer | undefined = this.again ?? (await this.chunks.next()).value;
    this.again = undefined;
    this.isOver = chunk === undefined;
    this.row.feed(chunk);
    return true;
  }

  /** Goes back to the given rows, the last that were read, and shows what follows from there. */
  async rewind(rows: readonly Buffer[], firstLine: number): Promise<TableHead> {
    const parts = [...rows, this.row.rewind(firstLine)];
    let isWhole = false;
    for (let size = parts.at(-1)!.length; size < headBytes && !isWhole;) {
      const next = await this.chunks.next();
      if (next.done) isWhole = true;
      else size += parts[parts.push(next.value) - 1]!.length;
    }
    this.isOver = false;
    this.again = Buffer.concat(parts);
    return { head: this.again, isWhole, decode: this.source.decode };
  }
}
