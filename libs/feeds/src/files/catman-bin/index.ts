import { BinaryFile, Fields, numberTypes } from '../binary-file';
import { catmanOverflow, isCatmanTime } from '../catman-ascii';
import type { FileBlock, FileFormat } from '../file-format';
import { LocalTimes } from '../local-time';
import { FileError, type FileReading } from '../read-options';
import { mapped, type SeriesGroup, storedBlocks, type StoredSeries } from '../stored-series';
import { dayMs, spreadsheetEpochMs } from '../years';

const { uint8, int16, uint16, int32, float32, float64 } = numberTypes;

interface CatmanChannel extends StoredSeries {
  readonly length: number;
  /** When it began, in local days since 1900; 0 where it does not say. */
  readonly startDays: number;
  readonly periodMs: number;
}

const oldestVersion = 5012;
/** By the byte at 140 of a channel's extended header. Two-byte numbers count from a least value to a greatest. */
const storedTypes = [float64, float32, uint16];

/** Reads the headers. Each channel's numbers follow those of the one before. */
function channelsOf(file: BinaryFile, { account, encoding = 'windows-1252' }: FileReading): CatmanChannel[] {
  const lead = new Fields(file.bytes(0, 6), true);
  const version = lead.number(int16);
  if (version < oldestVersion)
    throw new FileError(
      `is a catman file of the old format ${version}. Save it again from catman 5 or later, or export it as ASCII.`,
    );
  let position = lead.number(int32);
  const fields = new Fields(file.bytes(6, position - 6), true);
  const decoder = new TextDecoder(encoding);
  const text = (): string => decoder.decode(fields.counted(int16)).trim();
  // A comment, and 32 reserved texts.
  for (let i = 0; i < 33; i++) text();
  const count = fields.number(int16);
  fields.bytes(4 * count + 8);
  return Array.from({ length: count }).flatMap((): CatmanChannel[] => {
    fields.number(int16);
    const [length, name, unit] = [fields.number(int32), text(), text() || undefined, text()];
    const [isNumeric, width] = [fields.number(int16) === 0, fields.number(int16), fields.number(float64)];
    const extended = fields.counted(int32);
    // Its linearisation, thermocouple type, formula and sensor, none of which changes the stored numbers.
    fields.bytes(2);
    fields.bytes(8 * fields.number(uint8) + 2);
    text();
    fields.counted(int32);

    const type = storedTypes[extended.length === 148 ? extended[140]! : 0];
    if (type === undefined || length < 0)
      throw new FileError(`has a damaged header for the channel "${name.slice(0, 60)}".`);
    const scale = isNumeric && type === uint16 && length > 0 ? file.bytes(position, 16) : undefined;
    const run = { position: position + (scale?.length ?? 0), step: type.bytes, type, isLittleEndian: true };
    position = run.position + length * (isNumeric ? type.bytes : width);
    if (position > file.size)
      throw new FileError(`is cut short: the samples of "${name.slice(0, 60)}" are not all there.`);
    if (!isNumeric) account.skipColumn(name, 'hold no numbers');
    if (!isNumeric) return [];
    const stored = (from: number, rows: number): Float64Array =>
      file.numbers(run, from, new Float64Array(rows));
    const [least = 0, greatest = 0] = scale ? [scale.readDoubleLE(0), scale.readDoubleLE(8)] : [];
    const [startDays, periodMs] =
      extended.length >= 16 ? [extended.readDoubleLE(0), extended.readDoubleLE(8)] : [0, 0];
    const read = scale ? mapped(stored, (step) => least + (step * (greatest - least)) / 32_767) : stored;
    return [
      {
        name,
        heading: name,
        unit,
        isUnitSure: true,
        missingValues: [catmanOverflow],
        length,
        startDays,
        periodMs,
        read,
      },
    ];
  });
}

function blocksOf(file: BinaryFile, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const channels = channelsOf(file, reading);
  const clocks = channels.filter(isCatmanTime);
  const groups = new Map<CatmanChannel | string, SeriesGroup & { series: StoredSeries[] }>();
  for (const [i, channel] of channels.entries()) {
    if (clocks.includes(channel)) continue;
    // Each sample rate has a time channel, which is as long as the channels at that rate.
    const fitting = clocks.filter(({ length }) => length === channel.length);
    const clock = fitting.findLast((one) => channels.indexOf(one) < i) ?? fitting[0];
    const { length, startDays, periodMs } = clock ?? channel;
    const key = clock ?? `${length} ${startDays} ${periodMs}`;
    if (!groups.has(key)) {
      const isRelative = !(startDays > 1);
      const startMs = isRelative
        ? 0
        : new LocalTimes(reading).toUtc(spreadsheetEpochMs + Math.round(startDays * dayMs));
      groups.set(key, {
        series: [],
        length,
        isRelative,
        periodMs: periodMs > 0 ? periodMs : undefined,
        timesMs: clock && mapped(clock.read, (seconds) => startMs + 1000 * seconds),
        anchors: periodMs > 0 ? [{ from: 0, startMs }] : undefined,
      });
    }
    groups.get(key)!.series.push(channel);
  }
  for (const clock of clocks)
    if (groups.has(clock)) reading.account.useColumn(clock.name, 'time');
    else reading.account.skipColumn(clock.name, 'hold further times');
  return storedBlocks([...groups.values()], reading);
}

export const catmanBin: FileFormat = {
  name: 'HBM catman',
  recognises: ({ head }) => head.length > 6 && head.readInt16LE(0) >= 5000 && head.readInt16LE(0) < 5100,
  read: (source, reading) => BinaryFile.reading(source, reading, (file) => blocksOf(file, reading)),
};
