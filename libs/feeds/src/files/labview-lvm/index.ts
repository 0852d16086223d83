import { ordinaryRows } from '../account';
import { type Offer, targetsOf } from '../column-targets';
import type { FileSource } from '../file-bytes';
import type { FileBlock, FileFormat } from '../file-format';
import { FileError, type FileReading } from '../read-options';
import { SeriesSpool, type SpooledSeries } from '../series-spool';
import { explainMissing } from '../table/cell-reader';
import type { RowScanner } from '../table/row-scanner';
import { RowStream } from '../table/row-stream';
import { labviewEpochMs } from '../years';
import { channelsOf, type Header, type LvmChannel, lvmNumber } from './segment';

/** One channel through all of a file's segments. */
interface Recorded extends Offer {
  readonly series: SpooledSeries;
  /** The start that its last segment stated, and the time of X = 0 that follows from it. */
  startMs?: number;
  zeroMs: number;
  startX?: number;
  /** Samples since the first one at `startX`. */
  count: number;
}

/** An X value above this counts seconds since 1904. */
const absoluteFromS = 1e9;
const mostSettings = 100;

const numberAt = (row: RowScanner, index: number): number =>
  index < row.cells && !Number.isNaN(row.numbers[index]) ? row.numbers[index]! : lvmNumber(row.text(index));

/** A file is a header, and then segments: each a header, a row of names that begins with X_Value, and rows of samples. */
class LvmReader {
  readonly spool = new SeriesSpool();
  readonly recorded = new Map<string, Recorded>();
  isDated = false;
  private readonly header: Header = new Map();
  private channels: (readonly [LvmChannel, Recorded])[] | undefined;
  private width = 0;
  private isSpecial = false;

  constructor(private readonly reading: FileReading) {}

  take(row: RowScanner): void {
    const { account } = this.reading;
    const first = Number.isNaN(row.numbers[0]) ? row.text(0) : '0';
    const isEmpty = first === '' && !row.texts().some(Boolean);
    const isSamples = !this.isSpecial && !isEmpty && (first === '' || !Number.isNaN(lvmNumber(first)));
    if (isSamples && this.channels) return this.takeSamples(row, this.channels);
    const cells = row.texts();
    const reason = isEmpty
      ? ordinaryRows.empty
      : isSamples
        ? 'numbers under no row of names'
        : ordinaryRows.header;
    const isRemark =
      this.channels &&
      !this.isSpecial &&
      !isEmpty &&
      !/^(\*\*\*|Channels$|Notes$|Test_|UUT_|X_Value$|LabVIEW )/.test(first);
    account.skipRows(isRemark ? 'words, not samples' : reason, 1, row.line, cells.join(' '));
    if (first.endsWith('_Special***')) this.isSpecial = first.startsWith('***Start');
    if (this.isSpecial || isEmpty || isSamples || isRemark || first.startsWith('***')) return;
    if (first === 'X_Value') return this.begin(cells, row.line);
    this.channels = undefined;
    if (first === 'Channels') this.header.delete('Y_Unit_Label');
    if (this.header.size < mostSettings || this.header.has(first)) this.header.set(first, cells);
  }

  private begin(names: readonly string[], line: number): void {
    const { account } = this.reading;
    account.useColumn('X_Value', 'time');
    if (names.includes('Comment')) account.skipColumn('Comment', 'hold no numbers');
    this.width = names.findLastIndex((name) => name !== '' && name !== 'Comment') + 1;
    const seen = new Map<string, number>();
    this.channels = channelsOf(names, this.header, line, this.reading).map((channel) => {
      const { name, heading, unit, startMs, startX, periodMs } = channel;
      seen.set(heading, (seen.get(heading) ?? 0) + 1);
      const key = `${heading}\n${unit}\n${seen.get(heading)}`;
      if (!this.recorded.has(key))
        this.recorded.set(key, {
          name,
          heading,
          unit,
          isUnitSure: true,
          series: this.spool.open(),
          zeroMs: 0,
          count: 0,
        });
      const recorded = this.recorded.get(key)!;
      const isNewStart = !Object.is(recorded.startMs, startMs);
      if (isNewStart) recorded.zeroMs = Number.isNaN(startMs) ? 0 : startMs - 1000 * startX;
      if (isNewStart || recorded.startX !== startX) recorded.count = 0;
      Object.assign(recorded, { startMs, startX });
      recorded.series.periodMs ??= periodMs > 0 ? periodMs : undefined;
      this.isDated ||= !Number.isNaN(startMs);
      return [channel, recorded];
    });
  }

  private takeSamples(row: RowScanner, channels: readonly (readonly [LvmChannel, Recorded])[]): void {
    const { reading } = this;
    if (row.isCutShort && row.cells < this.width)
      return reading.account.skipRows('cut short', 1, row.line, row.texts().join(' '));
    reading.account.rowsUsed++;
    for (const [{ name, index, xIndex, startX, periodMs }, recorded] of channels) {
      // A channel with fewer samples than the others has empty cells.
      if (index >= row.cells || row.starts[index] === row.ends[index]) continue;
      const value = numberAt(row, index);
      if (Number.isNaN(value)) explainMissing(row.text(index), name, row.line, reading, false);
      const x = xIndex === undefined ? startX : numberAt(row, xIndex);
      if (!Number.isFinite(x)) throw new FileError(`the sample of "${name}" has no X value.`, row.line);
      this.isDated ||= x > absoluteFromS;
      const timeMs = (x > absoluteFromS ? labviewEpochMs : recorded.zeroMs) + 1000 * x;
      this.spool.add(
        recorded.series,
        xIndex === undefined ? timeMs + recorded.count++ * periodMs : timeMs,
        value,
      );
    }
  }
}

async function* readLvm(source: FileSource, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const stream = new RowStream(source, /Writer_Version"?([\t,;|])/.exec(source.opening)?.[1] ?? '\t');
  const reader = new LvmReader(reading);
  try {
    while (await stream.more()) while (stream.row.next()) reader.take(stream.row);
    const all = [...reader.recorded.values()];
    for (const { name, series } of all)
      if (series.samples === 0) reading.account.skipColumn(name, 'hold no samples');
    const targets = targetsOf(
      all.filter(({ series }) => series.samples > 0),
      reading,
    );
    yield* reader.spool.blocks(
      targets.map((target) => [target, target.offer.series] as const),
      !reader.isDated,
      reading,
    );
  } finally {
    reader.spool.close();
  }
}

export const lvm: FileFormat = {
  name: 'LabVIEW measurement',
  recognises: ({ opening }) => /^\W*LabVIEW Measurement\b/m.test(opening),
  read: readLvm,
};
