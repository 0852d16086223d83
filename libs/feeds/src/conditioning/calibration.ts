import { type Channel, convertInPlace, type SampleBlock, timeAt } from '@plimsoll/platform';

/** Readings in the channel's declared unit become samples in its kind's own. It reuses the block's array. */
export function calibrate(
  block: SampleBlock,
  { missingValues, calibration, conversion }: Channel,
): SampleBlock {
  const { channel, startMs, periodMs, values, flags } = block;
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) values[i] = NaN;
  for (const sentinel of missingValues)
    for (let i = 0; i < values.length; i++) if (values[i] === sentinel) values[i] = NaN;
  const readings = calibration.length > 0 ? values.slice() : undefined;
  if (readings !== undefined) {
    let next = 0;
    for (let i = 0; i < values.length; i++) {
      while (next < calibration.length && (calibration[next]!.from ?? -Infinity) <= timeAt(block, i)) next++;
      const inForce = calibration[next - 1];
      if (inForce !== undefined) values[i] = (values[i]! - inForce.zero) * inForce.gain + inForce.offset;
    }
  }
  convertInPlace(values, conversion);
  return { channel, startMs, periodMs, values, flags, readings };
}

/** The readings behind stored samples, in the channel's declared unit. */
export function readingsOf(stored: SampleBlock, { conversion: { factor, offset } }: Channel): Float64Array {
  return stored.values.map((value, i) =>
    Number.isFinite(stored.readings?.[i]) ? stored.readings![i]! : (value - offset) / factor,
  );
}
