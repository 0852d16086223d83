import { InfluxError } from './influx-http';
import { type InfluxSeries, quoteString } from './influxql';
import { microsecondsOf, nanosecondsText, storedName, TIME_LIMIT_MS } from './line-protocol';

/** Runs a statement, and gives times in microseconds. */
export type Query = (statement: string) => Promise<InfluxSeries[]>;

export interface ChannelPeriod {
  readonly platform: string;
  readonly channel: string;
  /** Inclusive. */
  readonly fromMs: number;
  /** Exclusive. */
  readonly toMs: number;
}

type Select = (
  fromUs: number,
  toUs: number,
  limit: number,
  offset?: number,
) => Promise<InfluxSeries | undefined>;

/** InfluxDB 3 Core refuses a query that touches more than about 72 hours of files. */
const WINDOW_US = 48 * 3600e6;

const boundUs = (timeMs: number): number =>
  microsecondsOf(Math.min(TIME_LIMIT_MS, Math.max(-TIME_LIMIT_MS, timeMs)));

export function ofChannel({ platform, channel }: Pick<ChannelPeriod, 'platform' | 'channel'>): string {
  return `"platform" = ${quoteString(storedName(platform))} AND "channel" = ${quoteString(storedName(channel))}`;
}

const between = (fromUs: number, toUs: number): string =>
  `time >= ${nanosecondsText(fromUs)} AND time < ${nanosecondsText(toUs)}`;

export const inPeriod = ({ fromMs, toMs }: ChannelPeriod): string => between(boundUs(fromMs), boundUs(toMs));

/** Looks across any period for one row, narrowing only where the server finds the period too full. */
async function nextRowUs(select: Select, fromUs: number, toUs: number): Promise<number> {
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

/**
 * The rows of `SELECT … WHERE …` in a period, in time order, a page at a time.
 * `rowsAfter` gives the size of the page that follows another, or of the first.
 */
export async function* pagesOf(
  query: Query,
  statement: string,
  period: Pick<ChannelPeriod, 'fromMs' | 'toMs'>,
  rowsAfter: (page?: InfluxSeries) => number,
): AsyncGenerator<InfluxSeries> {
  const select: Select = async (fromUs, toUs, limit, offset = 0) => {
    const paging = `LIMIT ${limit}${offset > 0 ? ` OFFSET ${offset}` : ''}`;
    return (await query(`${statement} AND ${between(fromUs, toUs)} ORDER BY time ASC ${paging}`))[0];
  };
  const toUs = boundUs(period.toMs);
  // Rows may share a microsecond, so a page begins at the last one's, after those that have been read.
  for (let [fromUs, offset, limit] = [boundUs(period.fromMs), 0, rowsAfter()]; fromUs < toUs;) {
    const endUs = Math.min(toUs, fromUs + WINDOW_US);
    const page = await select(fromUs, endUs, limit, offset);
    if (page === undefined || page.values.length === 0) {
      [fromUs, offset] = [await nextRowUs(select, endUs, toUs), 0];
      continue;
    }
    yield page;
    const { values } = page;
    const lastUs = Number(values.at(-1)![0]);
    const atLast = values.length - 1 - values.findLastIndex(([timeUs]) => timeUs !== lastUs);
    const isCut = page.partial || values.length === limit;
    [fromUs, offset] = isCut ? [lastUs, atLast + (lastUs === fromUs ? offset : 0)] : [endUs, 0];
    limit = rowsAfter(page);
  }
}
