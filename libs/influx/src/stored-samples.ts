import { Quality, type SampleBlock } from '@plimsoll/platform';
import type { InfluxSeries } from './influxql';
import { type ChannelPeriod, ofChannel, pagesOf, type Query } from './pages';

export interface SampleRange extends ChannelPeriod {
  readonly nominalPeriodMs: number;
}

const PAGE_ROWS = 20_000;
/** Two times, each rounded to the microsecond, may be this much further apart or closer than they were. */
const ROUNDING_US = 1.25;
/** A step longer than this many nominal periods is a hole, however regularly it comes. */
const LONGEST_STEP_PERIODS = 1.5;

/** The longest evenly spaced run that begins at `from`: its end, and its period. */
function evenRun(timesUs: Float64Array, from: number, nominalUs: number): [to: number, periodUs: number] {
  let [shortestUs, longestUs] = [0, nominalUs * LONGEST_STEP_PERIODS];
  let to = from + 1;
  const spanTo = (index: number): number => Number(timesUs[index]) - Number(timesUs[from]);
  for (; to < timesUs.length; to++) {
    const lowUs = Math.max(shortestUs, (spanTo(to) - ROUNDING_US) / (to - from));
    const highUs = Math.min(longestUs, (spanTo(to) + ROUNDING_US) / (to - from));
    if (lowUs > highUs) break;
    [shortestUs, longestUs] = [lowUs, highUs];
  }
  if (shortestUs <= nominalUs && nominalUs <= longestUs) return [to, nominalUs];
  return [to, Math.min(longestUs, Math.max(shortestUs, spanTo(to - 1) / (to - 1 - from)))];
}

function* blocksOf(page: InfluxSeries, { channel, nominalPeriodMs }: SampleRange): Generator<SampleBlock> {
  const column = (name: string): Float64Array => {
    const index = page.columns.indexOf(name);
    return new Float64Array(page.values.map((row) => Number(row[index] ?? NaN)));
  };
  const [timesUs, values, rejected, stored] = [
    column('time'),
    column('value'),
    column('rejected'),
    column('flag'),
  ];
  const readings = column('reading');
  const flags = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    // Fields written at one time merge, so a sample that was ever accepted has its value.
    if (Number.isNaN(values[i])) [values[i], flags[i]] = [Number(rejected[i]), Quality.failed];
    else if (stored[i] === Quality.suspect) flags[i] = Quality.suspect;
  }
  const nominalUs = nominalPeriodMs * 1000;
  for (let from = 0; from < values.length;) {
    const [to, periodUs] = evenRun(timesUs, from, nominalUs);
    const runFlags = flags.subarray(from, to);
    yield {
      channel,
      startMs: Number(timesUs[from]) / 1000,
      periodMs: periodUs === nominalUs ? nominalPeriodMs : periodUs / 1000,
      values: values.subarray(from, to),
      flags: runFlags.some(Boolean) ? runFlags : undefined,
      readings: readings.subarray(from, to).some(Number.isFinite) ? readings.subarray(from, to) : undefined,
    };
    from = to;
  }
}

/** A channel's `sample` points in time order, a page at a time. */
export async function* readStoredSamples(query: Query, range: SampleRange): AsyncGenerator<SampleBlock> {
  if (!(range.nominalPeriodMs > 0) || Number.isNaN(range.fromMs) || Number.isNaN(range.toMs)) {
    throw new RangeError(`Reading ${range.channel} needs a span of time and a positive sample period.`);
  }
  const statement = `SELECT "value", "rejected", "flag", "reading" FROM "sample" WHERE ${ofChannel(range)}`;
  for await (const page of pagesOf(query, statement, range, () => PAGE_ROWS)) yield* blocksOf(page, range);
}
