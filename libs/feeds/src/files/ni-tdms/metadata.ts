import { limits } from '../../limits';
import { type Fields, type NumberType, numberTypes } from '../binary-file';
import { FileError } from '../read-options';
import { labviewEpochMs } from '../years';

const { int8, uint8, int16, uint16, int32, uint32, int64, uint64, float32, float64 } = numberTypes;

/** Whole seconds since 1904 and 2⁻⁶⁴ of a second, read as Unix milliseconds. */
export const timestamp: NumberType = {
  bytes: 16,
  read: (view, at, little) =>
    labviewEpochMs +
    1000 * int64.read(view, at + (little ? 8 : 0), little) +
    Math.round((1e6 * uint64.read(view, at + (little ? 0 : 8), little)) / 2 ** 64) / 1000,
};

// prettier-ignore
const dataTypes = new Map<number, NumberType>([
  [1, int8], [2, int16], [3, int32], [4, int64], [5, uint8], [6, uint16], [7, uint32], [8, uint64],
  [9, float32], [10, float64], [0x19, float32], [0x1a, float64], [0x21, uint8], [0x44, timestamp],
]);
/** The bytes of the types that are not read: extended floats and complex numbers. */
const otherTypes = new Map([
  [11, 16],
  [0x1b, 16],
  [0x08_00_0c, 8],
  [0x10_00_0d, 16],
]);
/** DAQmx has codes of its own. */
const daqmxTypes = [uint8, int8, uint16, int16, uint32, int32, uint64, int64, float32, float64];
const text = 0x20;
const [noData, sameIndex, daqmxIndex, digitalIndex] = [0xff_ff_ff_ff, 0, 0x12_69, 0x12_6a];

/** How one channel's values lie in each chunk of a segment. */
export interface RawIndex {
  /** Undefined where they are no numbers. */
  readonly type?: NumberType;
  readonly count: number;
  readonly bytes: number;
  /** DAQmx writes each device's readings as rows of a buffer of its own. */
  readonly daqmx?: {
    readonly buffers: readonly number[];
    readonly offset: number;
    readonly widths: readonly number[];
  };
}

export type Properties = Map<string, number | string>;

export interface ObjectEntry {
  readonly path: string;
  /** `same` as in the segment before, or `none` where it has no values in this one. */
  readonly index: RawIndex | 'same' | 'none';
  readonly properties: Properties;
}

const unknownType = (code: number): FileError =>
  new FileError(`is damaged, or has values of the TDMS type ${code}, which is not known.`);

function listOf<T>(fields: Fields, read: () => T): T[] {
  const items: T[] = [];
  // The count is not trusted with memory: reading past the end of the fields ends the list.
  for (let left = fields.number(uint32); left > 0; left--) items.push(read());
  return items;
}

function rawIndexOf(fields: Fields): ObjectEntry['index'] {
  const kind = fields.number(uint32);
  if (kind === noData || kind === sameIndex) return kind === noData ? 'none' : 'same';
  const [code, dimensions, count] = [fields.number(uint32), fields.number(uint32), fields.number(uint64)];
  if (dimensions !== 1) throw new FileError(`is damaged: it gives a channel ${dimensions} dimensions.`);
  if (kind === daqmxIndex || kind === digitalIndex) {
    const scalers = listOf(fields, () => {
      const [type, buffer, offset] = [
        daqmxTypes[fields.number(uint32)],
        fields.number(uint32),
        fields.number(uint32),
      ];
      fields.bytes(kind === digitalIndex ? 5 : 8);
      return { type, buffer, offset };
    });
    const widths = listOf(fields, () => fields.number(uint32));
    const only = scalers.length === 1 && kind === daqmxIndex ? scalers[0] : undefined;
    if (
      scalers.some(({ buffer }) => buffer >= widths.length) ||
      (only?.type && only.offset + only.type.bytes > widths[only.buffer]!)
    )
      throw new FileError('is damaged: a DAQmx channel lies outside its buffer.');
    return {
      type: only?.type,
      count,
      bytes: 0,
      daqmx: { buffers: scalers.map(({ buffer }) => buffer), offset: only?.offset ?? 0, widths },
    };
  }
  if (code === text) return { count, bytes: fields.number(uint64) };
  const type = dataTypes.get(code);
  const size = type?.bytes ?? otherTypes.get(code);
  if (size === undefined) throw unknownType(code);
  return { type, count, bytes: count * size };
}

/** The objects that a segment's metadata lists: the file, its groups and their channels. */
export function objectsOf(fields: Fields): ObjectEntry[] {
  const name = (): string => fields.counted(uint32).toString();
  let count = 0;
  return listOf(fields, () => {
    if (++count > limits.fileColumns) throw new FileError(`has more than ${limits.fileColumns} channels.`);
    const [path, index] = [name(), rawIndexOf(fields)];
    const properties = listOf(fields, (): [string, number | string] => {
      const [key, code] = [name(), fields.number(uint32)];
      const type = dataTypes.get(code);
      if (code === text || type) return [key, type ? fields.number(type) : name()];
      if (!otherTypes.has(code)) throw unknownType(code);
      fields.bytes(otherTypes.get(code)!);
      return [key, NaN];
    });
    return { path, index, properties: new Map(properties) };
  });
}
