import { PbfReader, PbfWriter } from 'pbf';
import { limits } from '../../limits';
import { Refusal } from '../decoder';

export interface Metric {
  name?: string;
  alias?: string;
  timestampMs?: number;
  datatype?: number;
  historical?: boolean;
  isNull?: boolean;
  /** 0 is bad, 192 good and 500 stale. */
  quality?: number;
  /** Unsigned, as it travels. */
  integer?: bigint;
  real?: number;
  bytes?: Uint8Array;
  /** Those of a template. */
  members?: Metric[];
  /** It only defines a template, and is no instance of one. */
  isDefinition?: boolean;
  dataset?: Dataset;
}

export type Value = Pick<Metric, 'isNull' | 'integer' | 'real' | 'bytes'>;

export interface Dataset {
  readonly columns: string[];
  readonly datatypes: number[];
  readonly rows: Value[][];
}

export interface Payload {
  timestampMs?: number;
  seq?: number;
  readonly metrics: Metric[];
}

/** All 64 bits, which a number would round. */
function readInteger(reader: PbfReader): bigint {
  const from = reader.pos;
  reader.readVarint();
  return reader.buf
    .subarray(from, reader.pos)
    .reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
}

function readFields(reader: PbfReader, end: number, read: (field: number) => void): void {
  if (end > reader.length) throw new RangeError('it is cut short');
  reader.readFields(read, undefined, end);
  if (reader.pos !== end) throw new RangeError('it is cut short');
}

const readNested = (reader: PbfReader, read: (field: number) => void): void =>
  readFields(reader, reader.readVarint() + reader.pos, read);

function readQuality(reader: PbfReader): number | undefined {
  const [keys, values]: [string[], (number | undefined)[]] = [[], []];
  readNested(reader, (field) => {
    if (field === 1) keys.push(reader.readString());
    if (field !== 2) return;
    const index = values.push(undefined) - 1;
    readNested(reader, (inner) => void (inner === 3 && (values[index] = reader.readVarint())));
  });
  return values[keys.indexOf('Quality')];
}

/** Counts the metrics and cells of one payload. */
type Count = () => void;

function readDataset(reader: PbfReader, count: Count): Dataset {
  const dataset: Dataset = { columns: [], datatypes: [], rows: [] };
  function readCell(): Value {
    count();
    const cell: Value = {};
    readNested(reader, (field) => {
      if (field === 1 || field === 2) cell.integer = readInteger(reader);
      else if (field === 3) cell.real = reader.readFloat();
      else if (field === 4) cell.real = reader.readDouble();
    });
    return cell;
  }
  function readDatatypes(): void {
    // They may come packed, or one by one.
    const end =
      reader.type === 2 ? Math.min(reader.length, reader.readVarint() + reader.pos) : reader.pos + 1;
    for (; reader.pos < end; count()) dataset.datatypes.push(reader.readVarint());
  }
  readNested(reader, (field) => {
    count();
    if (field === 2) dataset.columns.push(reader.readString());
    else if (field === 3) readDatatypes();
    else if (field === 4) {
      const row: Value[] = [];
      readNested(reader, (inner) => void (inner === 1 && row.push(readCell())));
      dataset.rows.push(row);
    }
  });
  return dataset;
}

function readTemplate(reader: PbfReader, metric: Metric, count: Count, depth: number): void {
  if (depth > limits.nesting)
    throw new RangeError(`its templates are nested more than ${limits.nesting} deep`);
  const members: Metric[] = (metric.members = []);
  readNested(reader, (field) => {
    if (field === 2) members.push(readMetric(reader, count, depth));
    else if (field === 5) metric.isDefinition = reader.readBoolean();
  });
}

function readMetric(reader: PbfReader, count: Count, depth = 0): Metric {
  count();
  const metric: Metric = {};
  readNested(reader, (field) => {
    if (field === 1) metric.name = reader.readString();
    else if (field === 2) metric.alias = String(readInteger(reader));
    else if (field === 3) metric.timestampMs = reader.readVarint();
    else if (field === 4) metric.datatype = reader.readVarint();
    else if (field === 5) metric.historical = reader.readBoolean();
    else if (field === 7) metric.isNull = reader.readBoolean();
    else if (field === 9) metric.quality = readQuality(reader);
    else if (field === 10 || field === 11 || field === 14) metric.integer = readInteger(reader);
    else if (field === 12) metric.real = reader.readFloat();
    else if (field === 13) metric.real = reader.readDouble();
    else if (field === 16) metric.bytes = reader.readBytes();
    else if (field === 17) metric.dataset = readDataset(reader, count);
    else if (field === 18) readTemplate(reader, metric, count, depth + 1);
  });
  return metric;
}

export function readPayload(bytes: Uint8Array): Payload {
  const reader = new PbfReader(bytes);
  const payload: Payload = { metrics: [] };
  let parts = 0;
  function count(): void {
    if (++parts > limits.recordsInMessage)
      throw new RangeError(`it has more than ${limits.recordsInMessage} metrics and cells`);
  }
  try {
    readFields(reader, bytes.length, (field) => {
      if (field === 1) payload.timestampMs = reader.readVarint();
      else if (field === 3) payload.seq = reader.readVarint();
      else if (field === 2) payload.metrics.push(readMetric(reader, count));
    });
  } catch (error) {
    throw new Refusal(`The message is not a Sparkplug B payload: ${(error as Error).message}.`);
  }
  return payload;
}

/** Datatypes 1 to 10; their arrays are 22 to 31. */
const numberTypes = [
  'Int8',
  'Int16',
  'Int32',
  'BigInt64',
  'Uint8',
  'Uint16',
  'Uint32',
  'BigUint64',
  'Float32',
  'Float64',
] as const;
const bitsOf = (type: string): number => Number(/\d+/.exec(type)![0]);

/** A metric's number or numbers, or undefined where its datatype is not numeric. */
export function numbersOf(
  { isNull, integer, real, bytes }: Value,
  datatype: number,
): Float64Array | undefined {
  const type = numberTypes[datatype > 21 ? datatype - 22 : datatype - 1];
  if (type === undefined) return undefined;
  if (isNull) return Float64Array.of(NaN);
  const bits = bitsOf(type);
  if (datatype > 21) {
    if (bytes === undefined || bytes.length % (bits / 8) !== 0) return undefined;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return Float64Array.from({ length: bytes.length / (bits / 8) }, (_, i) =>
      Number(view[`get${type}`]((i * bits) / 8, true)),
    );
  }
  if (integer === undefined) return Float64Array.of(real ?? NaN);
  // Encoders differ in how far they extend a negative number's sign, so it is cut to its width first.
  return Float64Array.of(
    Number(datatype <= 4 ? BigInt.asIntN(bits, integer) : BigInt.asUintN(bits, integer)),
  );
}

export function rebirthRequest(nowMs: number): Uint8Array {
  const writer = new PbfWriter();
  writer.writeVarintField(1, Math.round(nowMs));
  writer.writeMessage(
    2,
    () => {
      writer.writeStringField(1, 'Node Control/Rebirth');
      writer.writeVarintField(3, Math.round(nowMs));
      writer.writeVarintField(4, 11);
      writer.writeBooleanField(14, true);
    },
    undefined,
  );
  return writer.finish();
}
