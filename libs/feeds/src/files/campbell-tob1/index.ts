import { limits } from '../../limits';
import { BinaryFile, type NumberType, numberTypes } from '../binary-file';
import { outOfRange } from '../campbell-toa5';
import { encodingOf, type FileSource } from '../file-bytes';
import type { FileBlock, FileFormat } from '../file-format';
import { LocalTimes } from '../local-time';
import { FileError, type FileReading } from '../read-options';
import { type ReadNumbers, storedBlocks, type StoredSeries } from '../stored-series';

const { int16, uint16, int32, uint32, float32, float64 } = numberTypes;

/** Campbell's two-byte decimal: a sign, up to three decimals, and 13 bits of digits, of which those over 7999 are no number. */
const fp2: NumberType = {
  bytes: 2,
  read(view, at) {
    const bits = view.getUint16(at);
    const digits = bits & 0x1fff;
    return digits > 7999 ? NaN : ((bits & 0x8000 ? -1 : 1) * digits) / 10 ** ((bits >> 13) & 3);
  },
};

// prettier-ignore
const fieldTypes = new Map(Object.entries<readonly [NumberType, isLittleEndian: boolean]>({
  IEEE4: [float32, true], IEEE4L: [float32, true], IEEE4B: [float32, false],
  IEEE8: [float64, true], IEEE8L: [float64, true], IEEE8B: [float64, false], FP2: [fp2, false],
  ULONG: [uint32, true], LONG: [int32, true], USHORT: [uint16, true], SHORT: [int16, true],
  UINT4: [uint32, false], INT4: [int32, false], UINT2: [uint16, false], INT2: [int16, false],
}));
/** The bytes of the types that are not read. */
const otherTypes = new Map(Object.entries({ SECNANO: 8, NSEC: 8, BOOL: 1, BOOL8: 1, BOOL2: 2, BOOL4: 4 }));

const epochMs = Date.UTC(1990, 0, 1);
/** `"TOB`, read as a count of seconds. */
const headerAsSeconds = 0x42_4f_54_22;

function headerOf({ head }: FileSource, { encoding }: FileReading): { rows: string[][]; bytes: number } {
  let bytes = 0;
  for (let line = 0; line < 5; line++)
    if ((bytes = head.indexOf('\n', bytes) + 1) === 0)
      throw new FileError(`has no whole header of five lines in its first ${limits.fileLineBytes} bytes.`);
  const text = new TextDecoder(encoding ?? encodingOf(head.subarray(0, bytes))).decode(
    head.subarray(0, bytes),
  );
  return { bytes, rows: text.split('\n', 5).map((line) => line.trim().slice(1, -1).split('","')) };
}

function timesOf(
  seconds: ReadNumbers,
  nanoseconds: ReadNumbers | undefined,
  reading: FileReading,
): ReadNumbers {
  const local = new LocalTimes(reading);
  return (from, count) => {
    const fractions = nanoseconds?.(from, count);
    return seconds(from, count).map((whole, i) => {
      const fraction = fractions?.[i] ?? 0;
      if (fraction >= 1e9 || (whole === headerAsSeconds && fraction === 0x22_2c_22_31))
        throw new FileError(
          `has no time in record ${from + i + 1}. It is damaged, or several files were joined: give them one by one.`,
        );
      return local.toUtc(epochMs + 1000 * whole + fraction / 1e6);
    });
  };
}

function blocksOf(file: BinaryFile, source: FileSource, reading: FileReading): AsyncGenerator<FileBlock[]> {
  const { account } = reading;
  const { rows, bytes } = headerOf(source, reading);
  const [, names = [], units = [], , types = []] = rows;
  if (types.length !== names.length)
    throw new FileError(`names ${names.length} fields, but ${types.length} types.`, 5);
  let step = 0;
  const fields = names.flatMap((name, i): StoredSeries[] => {
    const code = types[i]!.toUpperCase();
    const [type, isLittleEndian = true] = fieldTypes.get(code) ?? [];
    const size = type?.bytes ?? otherTypes.get(code) ?? Number(/^ASCII\((\d{1,5})\)$/.exec(code)?.[1]);
    if (!(size > 0))
      throw new FileError(
        `has a field of the type "${code.slice(0, 20)}", which is not known. Convert it to TOA5.`,
        5,
      );
    const position = bytes + step;
    step += size;
    if (type === undefined) account.skipColumn(name, 'hold times, flags or text');
    if (type === undefined) return [];
    const read: ReadNumbers = (from, count) =>
      file.numbers({ position, step, type, isLittleEndian }, from, new Float64Array(count));
    return [
      {
        name,
        heading: name,
        unit: units[i] || undefined,
        missingValues: name === 'RECORD' ? [] : outOfRange,
        read,
      },
    ];
  });
  const length = Math.floor((file.size - bytes) / step);
  account.skipRows('cut short', Math.ceil((file.size - bytes) / step) - length);
  const [seconds, nanoseconds] = ['SECONDS', 'NANOSECONDS'].map((wanted) =>
    fields.find(({ name }) => name === wanted),
  );
  for (const field of [seconds, nanoseconds]) if (field) account.useColumn(field.name, 'time');
  const series = fields.filter((field) => field !== seconds && field !== nanoseconds);
  const timesMs = seconds && timesOf(seconds.read, nanoseconds?.read, reading);
  return storedBlocks([{ series, length, timesMs, isRelative: timesMs === undefined }], reading);
}

export const tob1: FileFormat = {
  name: 'Campbell TOB1',
  recognises: ({ opening }) => opening.startsWith('"TOB1"'),
  read: (source, reading) => BinaryFile.reading(source, reading, (file) => blocksOf(file, source, reading)),
};
