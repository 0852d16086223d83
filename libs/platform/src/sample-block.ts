/** A sample's quality. Failed samples are stored but left out of every result; suspect ones are used. */
export const Quality = { good: 0, suspect: 1, failed: 2 } as const;

/** Evenly spaced samples. Times are Unix milliseconds and may have a fraction. */
export interface Series {
  readonly startMs: number;
  readonly periodMs: number;
  readonly values: Float64Array;
}

/** One channel's samples, in its kind's own unit. NaN is a missing sample. */
export interface SampleBlock extends Series {
  readonly channel: string;
  /** One `Quality` for each sample. Absent when all are good. */
  readonly flags?: Uint8Array;
  /** The readings as the sensor sent them. Present where a calibration changed them. */
  readonly readings?: Float64Array;
  /** A conflict, or held back: it is checked against the limits, and enters no coverage, average or ledger. */
  readonly isUncounted?: boolean;
  /** It was old when it arrived, and says nothing of the present. */
  readonly isOld?: boolean;
}

/** Sample indices from `from` up to, but not including, `to`. */
export type IndexRange = readonly [from: number, to: number];

export function timeAt(series: Series, index: number): number {
  return series.startMs + index * series.periodMs;
}

export function lastTimeOf(series: Series): number {
  return timeAt(series, series.values.length - 1);
}

/** How many of a series' samples lie before a time, which is the index of the first that does not. */
export function samplesBefore({ startMs, periodMs, values }: Series, timeMs: number): number {
  return Math.max(0, Math.min(values.length, Math.ceil((timeMs - startMs) / periodMs)));
}

/** A view of part of a series. The samples are not copied. */
export function sliceSeries(series: Series, from: number, to: number): Series {
  if (from === 0 && to === series.values.length) return series;
  return {
    startMs: timeAt(series, from),
    periodMs: series.periodMs,
    values: series.values.subarray(from, to),
  };
}

/** A view of part of a block. The samples are not copied. */
export function sliceBlock(block: SampleBlock, from: number, to: number): SampleBlock {
  if (from === 0 && to === block.values.length) return block;
  const { startMs, periodMs, values } = sliceSeries(block, from, to);
  return {
    channel: block.channel,
    startMs,
    periodMs,
    values,
    flags: block.flags?.subarray(from, to),
    readings: block.readings?.subarray(from, to),
    isUncounted: block.isUncounted,
    isOld: block.isOld,
  };
}

/** The unbroken runs of samples that are neither missing nor failed. */
export function acceptedRuns({ values, flags }: Pick<SampleBlock, 'values' | 'flags'>): IndexRange[] {
  const runs: IndexRange[] = [];
  let from = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i]) && (flags === undefined || flags[i] !== Quality.failed)) continue;
    if (i > from) runs.push([from, i]);
    from = i + 1;
  }
  if (values.length > from) runs.push([from, values.length]);
  return runs;
}
