import { limits } from '../../limits';
import { type BinaryFile, type NumberType, numberTypes } from '../binary-file';
import { FileError } from '../read-options';
import type { Variable } from './variable';

const { int8, int16, int32, float32, float64 } = numberTypes;
const types = new Map<string, NumberType>(
  Object.entries({ byte: int8, short: int16, int: int32, float: float32, double: float64 }),
);

/** The library gives each byte of a text as one letter. */
const utf8 = (text: string): string => Buffer.from(text, 'latin1').toString().replace(/\0+$/, '');

/** The library reads the header. It would hold all values in memory, so those are read here, as they are needed. */
export async function classicVariables(file: BinaryFile): Promise<Variable[]> {
  const { NetCDFReader } = await import('netcdfjs');
  let header;
  try {
    header = new NetCDFReader(new Uint8Array(file.bytes(0, Math.min(file.size, limits.headerBytes)))).header;
  } catch (error) {
    throw new FileError(
      `has a NetCDF header that is damaged, or over ${limits.headerBytes / 2 ** 20} MiB (${(error as Error).message}).`,
    );
  }
  const { dimensions = [], variables = [], recordDimension } = header;
  const records = variables.filter(({ record }) => record);
  return variables.map(({ name, dimensions: ids, attributes, type: typeName, offset, record }): Variable => {
    if (ids.length > limits.nesting || ids.some((id) => dimensions[id] === undefined))
      throw new FileError(`is damaged: "${name.slice(0, 60)}" has dimensions that the file lacks.`);
    const type = types.get(typeName);
    const shape = ids.map((id) => dimensions[id]!.size);
    const steps = shape.map((_, axis) =>
      shape.slice(axis + 1).reduce((bytes, size) => bytes * size, type?.bytes ?? 1),
    );
    // The records of a single variable are not padded.
    if (record && records.length > 1) steps[0] = recordDimension.recordStep!;
    // A file that is still being written does not say how many records it has.
    if (record)
      shape[0] =
        recordDimension.length === 0xff_ff_ff_ff
          ? Math.floor((file.size - records[0]!.offset) / steps[0]!)
          : recordDimension.length;
    const lastAt = shape.reduce((position, size, axis) => position + (size - 1) * steps[axis]!, offset);
    if (!shape.includes(0) && !(lastAt < file.size && !steps.includes(0)))
      throw new FileError(`is cut short or damaged: the values of "${name.slice(0, 60)}" are not all there.`);
    return {
      name: utf8(name),
      dimensions: ids.map((id) => utf8(dimensions[id]!.name)),
      shape,
      attributes: new Map(
        (attributes as { name: string; type: string; value: string | number | number[] }[]).map(
          ({ name: key, type: kind, value }) => [
            key,
            typeof value === 'string'
              ? utf8(value)
              : [value].flat().map((one) => (kind === 'byte' ? (one << 24) >> 24 : one)),
          ],
        ),
      ),
      type: type && { bytes: type.bytes, isFloat: type === float32 || type === float64, isSigned: true },
      along(axis, place) {
        const position = place.reduce((sum, index, i) => sum + (i === axis ? 0 : index * steps[i]!), offset);
        const run = { position, step: steps[axis]!, type: type!, isLittleEndian: false };
        return (from, count) => file.numbers(run, from, new Float64Array(count));
      },
    };
  });
}
