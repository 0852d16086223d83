import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { spreadDegOf } from '@plimsoll/platform';
import { Account } from '../account';
import { BlockMaker, sideBySide } from '../blocks';
import { targetsOf } from '../column-targets';
import { type FileSource, openFile } from '../file-bytes';
import type { FileBlock, FileFormat } from '../file-format';
import { FileError, type FileReading } from '../read-options';
import { noSpectrumChannel, spectrumBlocks, spectrumChannel } from '../spectra';
import { type BandRow, bandRows } from './band-rows';

/** NDBC keeps each quantity in a file of its own, and only the name tells which: 41010w2019.txt, or 41010.data_spec. */
const quantities = {
  density: ['w', 'data_spec'],
  alpha1: ['d', 'swdir'],
  alpha2: ['i', 'swdir2'],
  r1: ['j', 'swr1'],
  r2: ['k', 'swr2'],
} as const;
type Quantity = keyof typeof quantities;

const archiveName = /^([a-z\d]{5})([wdijk])(?=[a-z\d]?\d{4})/i;
const recentName = /\.(data_spec|swdir2?|swr[12])\b/;

function quantityOf(file: string): Quantity | undefined {
  const mark = recentName.exec(basename(file))?.[1] ?? archiveName.exec(basename(file))?.[2]?.toLowerCase();
  return (Object.keys(quantities) as Quantity[]).find((one) =>
    (quantities[one] as readonly unknown[]).includes(mark),
  );
}

/** By time, the rows of the file beside this one that holds another quantity. */
async function companion(
  file: string,
  quantity: Quantity,
  reading: FileReading,
): Promise<Map<number, BandRow> | undefined> {
  const [letter, ending] = quantities[quantity];
  const name = basename(file);
  const other = recentName.test(name)
    ? name.replace(recentName, `.${ending}`)
    : name.replace(archiveName, `$1${letter}`);
  const path = [other, other.replace(/\.gz$/, ''), `${other}.gz`]
    .map((one) => join(dirname(file), one))
    .find(existsSync);
  if (quantityOf(file) !== 'density' || path === undefined) return undefined;
  const source = await openFile(path, { ...reading, onBytes: undefined });
  try {
    const rows = await bandRows(source, new Account());
    reading.note(`Its ${quantity === 'r1' ? 'spreads' : 'directions'} were read from ${basename(path)}.`);
    return new Map(rows.map((row) => [row.timeMs, row]));
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    throw new FileError(
      `${basename(path)}, which goes with it, cannot be read at line ${error.line}: ${error.message}`,
    );
  } finally {
    await source.close();
  }
}

/** Without a platform file, each band is shown as a column too. */
function bandColumns(rows: readonly BandRow[], reading: FileReading): AsyncGenerator<FileBlock[]> {
  const { names } = rows[0]!;
  const alike = rows.filter((row) => row.names === names && row.values.length === names.length);
  const targets = targetsOf(
    names.map((name) => ({ name, heading: name })),
    reading,
  );
  return new BlockMaker(targets, { isRelative: false }, reading).allStamped([
    {
      timesMs: Float64Array.from(alike, ({ timeMs }) => timeMs),
      columns: names.map((_, band) => Float64Array.from(alike, ({ values }) => values[band]!)),
    },
  ]);
}

async function* readSpectra(source: FileSource, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const { account, platform } = reading;
  const rows = await bandRows(source, account);
  if (rows.length === 0) throw new FileError('holds no rows of numbers.');
  const quantity =
    quantityOf(source.file) ?? (/\b(alpha[12]|r[12])_1\b/.exec(source.opening)?.[1] as Quantity | undefined);
  if (quantity === undefined && !rows.some(({ hasDecimals }) => hasDecimals))
    throw new FileError(
      "holds whole numbers, as NDBC's files of directions do. Give it the name that NDBC gave it, such as 41010d2019.txt.",
    );
  if (quantity !== undefined && quantity !== 'density') {
    const isUsed = quantity === 'alpha1' || quantity === 'r1';
    return account.skipRows(
      isUsed
        ? `${quantity}, which is read with the file of densities beside it`
        : `${quantity}, which is not used`,
      rows.length,
    );
  }
  const channel = spectrumChannel('spectrum', reading);
  if (channel === undefined) throw noSpectrumChannel();
  const [directions, r1s] = [
    await companion(source.file, 'alpha1', reading),
    await companion(source.file, 'r1', reading),
  ];
  function* spectra() {
    for (const { timeMs, line, frequenciesHz, values } of rows) {
      const [direction, r1] = [directions, r1s]
        .map((all) => all?.get(timeMs))
        .map((row) => (row?.values.length === values.length ? row : undefined));
      // The archives give r1 in hundredths.
      const spreadsDeg = r1?.values.map((value) => spreadDegOf(r1.hasDecimals ? value : value / 100));
      yield {
        timeMs,
        line,
        frequenciesHz,
        densitiesM2PerHz: values,
        directionsDeg: direction?.values,
        spreadsDeg,
      };
    }
  }
  yield* sideBySide([
    spectrumBlocks(channel, spectra(), reading),
    ...(platform ? [] : [bandColumns(rows, reading)]),
  ]);
}

export const ndbcSpectra: FileFormat = {
  name: 'NDBC spectra',
  recognises: ({ opening }) =>
    /\bYY(YY)?\W+MM\W+DD\W+hh(\W+mm)?\W+?(0?[.,]\d+\W+?0?[.,]\d|Sep_Freq|(spec|alpha[12]|r[12])_1)/.test(
      opening,
    ),
  read: readSpectra,
};
