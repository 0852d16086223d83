import { readFile } from '@plimsoll/feeds';
import fc from 'fast-check';
import { tempDir } from './services';
import { writeFile } from './system';

const dir = tempDir();

/** Reads a file whole: `{series: {id: [[timeMs, value], …]}, units, blocks, notes, account}`. */
export async function readPath(file, options = {}) {
  const result = { series: Object.create(null), units: Object.create(null), blocks: [], notes: '' };
  const hooks = { note: (text) => (result.notes += `${text}\n`), onAccount: (one) => (result.account = one) };
  for await (const blocks of readFile(file, { ...hooks, ...options }))
    for (const block of blocks) {
      result.blocks.push(block);
      result.units[block.channel] = block.unit;
      const samples = (result.series[block.channel] ??= []);
      block.values.forEach((value, i) => samples.push([block.startMs + i * block.periodMs, value]));
    }
  return result;
}

export const readContent = (content, options, name = 'a.dat') =>
  readPath(writeFile(name, content, dir), options);

export const valuesOf = (samples) => samples.map(([, value]) => value);

/** Numbers as bytes, by the name of a DataView's type. */
export function packed(type, values, isLittleEndian = true) {
  const size = Number(/\d+/.exec(type)[0]) / 8;
  const view = new DataView(new ArrayBuffer(size * values.length));
  values.forEach((value, i) =>
    view[`set${type}`](size * i, type.startsWith('Big') ? BigInt(value) : value, isLittleEndian),
  );
  return Buffer.from(view.buffer);
}

/**
 * One segment, as NI's "TDMS File Format Internal Structure" lays it out. An object is
 * `[path, index, properties]`, and an index is `[typeCode, count]`, 'same' or nothing.
 */
export function tdmsSegment({
  objects,
  data = Buffer.alloc(0),
  newList = true,
  interleaved,
  bigEndian,
  unclosed,
}) {
  const number = (type, ...values) => packed(type, values, !bigEndian);
  const text = (value) => Buffer.concat([number('Uint32', Buffer.byteLength(value)), Buffer.from(value)]);
  const property = (value) => {
    if (typeof value === 'string') return [number('Uint32', 0x20), text(value)];
    if (typeof value === 'number') return [number('Uint32', 10), number('Float64', value)];
    return [number('Uint32', 0x44), tdmsTime(value.getTime(), bigEndian)];
  };
  const indexOf = (index) =>
    Array.isArray(index)
      ? [number('Uint32', 20, index[0], 1), number('BigUint64', index[1])]
      : [number('Uint32', index === 'same' ? 0 : 0xffffffff)];
  const metadata = Buffer.concat(
    objects
      ? [
          number('Uint32', objects.length),
          ...objects.flatMap(([path, index, properties = {}]) => [
            text(path),
            ...indexOf(index),
            number('Uint32', Object.keys(properties).length),
            ...Object.entries(properties).flatMap(([name, value]) => [text(name), ...property(value)]),
          ]),
        ]
      : [],
  );
  const contents =
    (objects ? (newList ? 6 : 2) : 0) +
    (data.length > 0 ? 8 : 0) +
    (interleaved ? 32 : 0) +
    (bigEndian ? 64 : 0);
  const lengths = number(
    'BigUint64',
    unclosed ? 2n ** 64n - 1n : metadata.length + data.length,
    metadata.length,
  );
  return Buffer.concat([
    Buffer.from('TDSm'),
    packed('Uint32', [contents]),
    number('Uint32', 4713),
    lengths,
    metadata,
    data,
  ]);
}

export function tdmsTime(timeMs, bigEndian) {
  const parts = [(BigInt(timeMs % 1000) << 64n) / 1000n, Math.floor(timeMs / 1000) + 2_082_844_800];
  return packed('BigUint64', bigEndian ? parts.reverse() : parts, !bigEndian);
}

/** Cuts a file short, or alters up to four of its bytes. */
export function damaged(content) {
  const bytes = Buffer.from(content);
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const byte = fc.oneof(fc.constantFrom(0, 1, 9, 10, 0x2c, 0x39, 0x7f, 0x80, 0xff), fc.nat(255));
  return fc.oneof(
    place.map((end) => bytes.subarray(0, end)),
    {
      weight: 4,
      arbitrary: fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
        const copy = Buffer.from(bytes);
        for (const [i, value] of changes) copy[i] = value;
        return copy;
      }),
    },
  );
}
