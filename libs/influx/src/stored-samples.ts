import { Quality, type SampleBlock } from '@plimsoll/platform';
import { InfluxError } from './influx-http';
import { type InfluxSeries, quoteString } from './influxql';
import { microsecondsOf, nanosecondsText, storedName, TIME_LIMIT_MS } from './line-protocol';

export interface SampleRange {
  readonly platform: string;
  readonly channel: string;
  /** Inclusive. */
  readonly fromMs: number;
  /** Exclusive. */
  readonly toMs: number;
  readonly nominalPeriodMs: number;
}

type Select = (fromUs: number, toUs: number, limit: number) => Promise<InfluxSeries | undefined>;

/** InfluxDB 3 Core refuses a query that touches more than about 72 hours of files. */
const WINDOW_US = 48 * 3600e6;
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

/** Looks across any span for one row, narrowing only where the server finds the span too full. */
async function nextSampleUs(select: Select, fromUs: number, toUs: number): Promise<number> {
  let spanUs = toUs - fromUs;
  while (fromUs < toUs) {
    const endUs = Math.min(toUs, fromUs + spanUs);
    try {
      const first = (await select(fromUs, endUs, 1))?.values[0];
      if (first) return Number(first[0]);
      fromUs = endUs;
    } catch (error) {
      if (!(error instanceof InfluxError && /file.limit|parquet files/i.test(error.message))) throw error;
      if (spanUs <= WINDOW_US) throw error;
      spanUs = Math.ceil(spanUs / 2);
    }
  }
  return toUs;
}

/** A channel's stored samples in time order, a page at a time. `query` gives times in microseconds. */
export async function* readStoredSamples(
  query: (statement: string) => Promise<InfluxSeries[]>,
  range: SampleRange,
): AsyncGenerator<SampleBlock> {
  if (!(range.nominalPeriodMs > 0) || Number.isNaN(range.fromMs) || Number.isNaN(range.toMs)) {
    throw new RangeError(`Reading ${range.channel} needs a span of time and a positive sample period.`);
  }
  const [platform, channel] = [range.platform, range.channel].map((name) => quoteString(storedName(name)));
  const select: Select = async (fromUs, toUs, limit) => {
    const [series] = await query(
      `SELECT "value", "rejected", "flag", "reading" FROM "sample" WHERE "platform" = ${platform} AND "channel" = ${channel} ` +
        `AND time >= ${nanosecondsText(fromUs)} AND time < ${nanosecondsText(toUs)} ORDER BY time ASC LIMIT ${limit}`,
    );
    return series;
  };
  const boundUs = (timeMs: number): number =>
    microsecondsOf(Math.min(TIME_LIMIT_MS, Math.max(-TIME_LIMIT_MS, timeMs)));
  const toUs = boundUs(range.toMs);
  for (let fromUs = boundUs(range.fromMs); fromUs < toUs;) {
    const endUs = Math.min(toUs, fromUs + WINDOW_US);
    const page = await select(fromUs, endUs, PAGE_ROWS);
    const last = page?.values.at(-1);
    if (page && last) {
      yield* blocksOf(page, range);
      fromUs = page.partial || page.values.length === PAGE_ROWS ? Number(last[0]) + 1 : endUs;
    } else fromUs = await nextSampleUs(select, endUs, toUs);
  }
}
