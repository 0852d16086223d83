/*
 * Numbers as base64 text, without loss. The first byte gives the form:
 * - 0 to 9: so many decimals. Each value, as a whole number of the last decimal, is given by its step from
 *   the one before: 2 × step + 2 for a rise and 1 − 2 × step for a fall, in LEB128. 0 is NaN, and 1 is −0.
 * - 32, 64: IEEE 754 numbers of so many bits, little-endian.
 * InfluxDB holds this for decades, so forms are only ever added.
 */

const scales = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
/** The code of any step between two such numbers fits 31 bits. */
const largestWhole = 2 ** 28;
const [nanCode, minusZeroCode, firstStepCode] = [0, 1, 2];

let scratch = Buffer.alloc(0);

function roomFor(bytes: number): Buffer {
  if (scratch.length < bytes) scratch = Buffer.alloc(2 * bytes);
  return scratch;
}

/** Undefined where no number of decimals holds every value. */
function asDecimals(values: Float64Array): string | undefined {
  const bytes = roomFor(1 + 5 * values.length);
  for (let decimals = 0; decimals < scales.length; decimals++) {
    const scale = scales[decimals]!;
    let [at, before, i] = [1, 0, 0];
    for (; i < values.length; i++) {
      const value = values[i]!;
      const whole = Math.round(value * scale);
      if (whole / scale !== value) {
        if (!Number.isNaN(value)) break;
        bytes[at++] = nanCode;
      } else if (whole === 0 && 1 / value < 0) bytes[at++] = minusZeroCode;
      else {
        if (!(Math.abs(whole) < largestWhole)) return undefined;
        const step = (whole | 0) - before;
        let code = ((step << 1) ^ (step >> 31)) + firstStepCode;
        for (; code > 127; code >>>= 7) bytes[at++] = (code & 127) | 128;
        bytes[at++] = code;
        before += step;
      }
    }
    bytes[0] = decimals;
    if (i === values.length) return bytes.toString('base64', 0, at);
  }
  return undefined;
}

function asFloats(values: Float64Array): string {
  const size = values.every((value) => Object.is(Math.fround(value), value)) ? 4 : 8;
  const bytes = roomFor(1 + size * values.length);
  bytes[0] = 8 * size;
  if (size === 4) values.forEach((value, i) => bytes.writeFloatLE(value, 1 + 4 * i));
  else values.forEach((value, i) => bytes.writeDoubleLE(value, 1 + 8 * i));
  return bytes.toString('base64', 0, 1 + size * values.length);
}

export function packValues(values: Float64Array): string {
  return asDecimals(values) ?? asFloats(values);
}

/** Throws unless the text holds exactly `count` values. */
export function unpackValues(text: string, count: number): Float64Array {
  const bytes = roomFor(text.length + 1);
  const length = bytes.write(text, 'base64');
  const form = bytes[0]!;
  const isFloats = form === 32 || form === 64;
  const fault = (): Error => new RangeError(`The text does not hold ${count} packed values.`);
  if (isFloats ? length !== 1 + (count * form) / 8 : form >= scales.length || !(count < length))
    throw fault();
  const values = new Float64Array(count);
  if (isFloats) {
    for (let i = 0; i < count; i++)
      values[i] = form === 32 ? bytes.readFloatLE(1 + 4 * i) : bytes.readDoubleLE(1 + 8 * i);
    return values;
  }
  const scale = scales[form]!;
  let [at, whole] = [1, 0];
  for (let i = 0; i < count; i++) {
    let code = 0;
    for (let shift = 0, byte = 128; byte > 127; shift += 7) code |= ((byte = bytes[at++]!) & 127) << shift;
    if (code < firstStepCode) values[i] = code === nanCode ? NaN : -0;
    else {
      code -= firstStepCode;
      values[i] = (whole += (code >>> 1) ^ -(code & 1)) / scale;
    }
  }
  if (at !== length) throw fault();
  return values;
}
