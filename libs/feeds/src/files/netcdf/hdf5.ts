import { resolve } from 'node:path';
import { createContext, Script } from 'node:vm';
import type { Dataset, Group } from 'h5wasm/node';
import { limits } from '../../limits';
import type { BinaryFile } from '../binary-file';
import { FileError } from '../read-options';
import type { Variable } from './variable';

const patienceMs = 20_000;
/** No compression that NetCDF uses packs tighter. */
const greatestPacking = 2000;
const [wholeNumbers, floats, texts] = [0, 1, 3];

const call = new Script('work()');
const context = createContext({});

/** HDF5 can go round for ever in a damaged file, and a script's time limit is the one thing that can stop it. */
function guarded<T>(work: () => T): T {
  try {
    return call.runInContext(Object.assign(context, { work }), { timeout: patienceMs }) as T;
  } catch (error) {
    if (error instanceof FileError) throw error;
    const cause =
      /minor: ([^\n]*)\s*$/.exec(String((error as Error).message))?.[1] ??
      String((error as Error).message).slice(0, 100);
    throw new FileError(
      `is a damaged NetCDF 4 file, or packed in a way that Plimsoll cannot unpack (${cause}).`,
    );
  }
}

function variableOf(dataset: Dataset, fileBytes: number): Variable | undefined {
  const name = dataset.path.slice(1);
  const attributes = new Map<string, string | number[]>();
  for (const [key, attribute] of Object.entries(dataset.attrs)) {
    if (
      ![wholeNumbers, floats, texts].includes(attribute.metadata.type) ||
      attribute.metadata.total_size > 1000
    )
      continue;
    const { value } = attribute;
    const list = typeof value === 'object' ? Array.from((value ?? []) as ArrayLike<unknown>) : [value];
    attributes.set(key, attribute.metadata.type === texts ? list.join(' ') : list.map(Number));
  }
  if (String(attributes.get('NAME')).startsWith('This is a netCDF dimension but not')) return undefined;
  const { type, size: bytes, signed: isSigned, chunks, shape: stated } = dataset.metadata;
  const shape = stated ?? [];
  const sizeOf = (lengths: readonly number[]): number =>
    lengths.reduce((product, length) => product * length, bytes);
  if (sizeOf(chunks ?? []) > limits.netcdfChunkBytes)
    throw new FileError(
      `stores "${name}" in chunks of more than ${limits.netcdfChunkBytes / 2 ** 20} MiB. Cut them smaller with "nccopy -c".`,
    );
  if (sizeOf(shape) > greatestPacking * fileBytes)
    throw new FileError(
      `is damaged, or mostly unwritten: "${name}" is more than ${greatestPacking} times as large as the file.`,
    );
  const isScale = attributes.get('CLASS') === 'DIMENSION_SCALE';
  return {
    name,
    dimensions: shape.map((_, axis) =>
      isScale && axis === 0 ? name : (dataset.get_attached_scales(axis)[0]?.slice(1) ?? `${name} ${axis}`),
    ),
    shape,
    attributes,
    type:
      type === wholeNumbers || type === floats ? { bytes, isFloat: type === floats, isSigned } : undefined,
    along(axis, place) {
      // A chunk is unpacked whole however little is read of it, so more is read than is asked for, and kept.
      const ahead = Math.min(2 ** 17, chunks?.[axis] ?? 0);
      let held = { from: 0, values: new Float64Array(0) };
      return (from, count) => {
        if (from < held.from || from + count > held.from + held.values.length) {
          const to = Math.min(shape[axis]!, from + Math.max(count, ahead));
          const ranges = place.map((index, i): [number, number] =>
            i === axis ? [from, to] : [index, index + 1],
          );
          held = {
            from,
            values: guarded(() =>
              Float64Array.from(dataset.slice(ranges) as ArrayLike<number | bigint>, Number),
            ),
          };
        }
        const values = new Float64Array(count).fill(NaN);
        values.set(held.values.subarray(from - held.from, from - held.from + count));
        return values;
      };
    },
  };
}

/** Runs a reader on the variables of a NetCDF 4 file, in all of its groups. */
export async function* withHdf5Variables<T>(
  file: BinaryFile,
  read: (variables: Variable[]) => AsyncIterable<T>,
): AsyncGenerator<T> {
  const hdf5 = await import('h5wasm/node');
  (await hdf5.ready).activate_throwing_error_handler();
  const root = guarded(() => new hdf5.File(resolve(file.path), 'r'));
  let seen = 0;
  function variablesIn(group: Group, depth: number): Variable[] {
    if (depth > limits.nesting) throw new FileError(`has groups nested more than ${limits.nesting} deep.`);
    return group.keys().flatMap((key) => {
      if (++seen > limits.fileColumns) throw new FileError(`has more than ${limits.fileColumns} variables.`);
      const item = group.get(key);
      if (item instanceof hdf5.Group) return variablesIn(item, depth + 1);
      return (item instanceof hdf5.Dataset && variableOf(item, file.size)) || [];
    });
  }
  try {
    yield* read(guarded(() => variablesIn(root, 0)));
  } finally {
    guarded(() => root.close());
  }
}
