import { ordinaryRows } from '../account';
import { BlockMaker } from '../blocks';
import { targetsOf } from '../column-targets';
import { timeInName } from '../datawell-raw';
import type { FileSource } from '../file-bytes';
import type { FileBlock, FileFormat } from '../file-format';
import { FileError, type FileReading } from '../read-options';
import { noSpectrumChannel, spectrumBlocks, spectrumChannel } from '../spectra';
import { writtenNumber } from '../table/cell-number';
import { RowStream } from '../table/row-stream';

/** Twelve lines of one number each come first. The second is Hm0 in cm, and the fourth the greatest density. */
const systemLines = 12;
const bands = 64;
const columnNames = ['frequency', 'relative density', 'direction', 'spread', 'skewness', 'kurtosis'];

async function rowsOf(source: FileSource, { account }: FileReading): Promise<number[][]> {
  const stream = new RowStream(
    source,
    [';', '\t', '|', ','].find((one) => source.opening.split(one).length > bands) ?? ' ',
  );
  const { row } = stream;
  const rows: number[][] = [];
  while (await stream.more())
    while (row.next()) {
      const all = row.texts();
      const cells = all.slice(0, all.findLastIndex(Boolean) + 1);
      const numbers = cells.map((cell) => writtenNumber(cell.replace(',', '.'), false));
      if (numbers.every(Number.isNaN)) {
        account.skipRows(
          cells.length === 0 ? ordinaryRows.empty : 'words, not samples',
          1,
          row.line,
          cells.join(' '),
        );
        continue;
      }
      const width = rows.length < systemLines ? 1 : columnNames.length;
      if (numbers.length !== width || rows.length === systemLines + bands)
        throw new FileError(
          `is not laid out as a Datawell spectrum is: ${systemLines} lines of one number, and ${bands} of six.`,
          row.line,
        );
      rows.push(numbers);
    }
  if (rows.length < systemLines + bands)
    throw new FileError(`is cut short: it has fewer than its ${bands} bands.`);
  return rows;
}

/** One spectrum of a Waverider, with its time in the file's name. */
async function* readSpt(source: FileSource, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const rows = await rowsOf(source, reading);
  const columns = columnNames.map((_, i) => rows.slice(systemLines).map((row) => row[i]!));
  const [frequenciesHz = [], relative = [], directionsDeg, spreadsDeg] = columns;
  const channel = spectrumChannel('spectrum', reading);
  if (channel === undefined) throw noSpectrumChannel();
  const timeMs = reading.start ?? timeInName(source.file);
  if (timeMs === undefined && reading.platform)
    throw new FileError('has no time in its name. Give it with --start.');
  reading.note("A Waverider's directions are from magnetic north, and were not corrected.");
  const spectrum = {
    timeMs: timeMs ?? 0,
    frequenciesHz,
    densitiesM2PerHz: relative.map((share) => share * rows[3]![0]!),
    directionsDeg,
    spreadsDeg,
  };
  yield* spectrumBlocks(channel, [spectrum], reading, { isDated: timeMs !== undefined, rows: rows.length });
  if (reading.platform)
    return columnNames.slice(4).forEach((name) => reading.account.skipColumn(name, 'are not needed'));
  // Without a platform file, the table's columns are shown too.
  const targets = targetsOf(
    columnNames.map((name) => ({ name, heading: name })),
    reading,
  );
  yield new BlockMaker(targets, { isRelative: timeMs === undefined }, reading).even({
    startMs: spectrum.timeMs,
    periodMs: 1,
    columns: columns.map((column) => Float64Array.from(column)),
  });
}

export const datawellSpt: FileFormat = {
  name: 'Datawell spectrum',
  recognises: ({ file }) => /\.spt(\.gz)?$/i.test(file),
  read: readSpt,
};
