import {
  type Doubt,
  lastTimeOf,
  longestPackedMs,
  type PackedBlock,
  type RecordedBlock,
  type Standing,
  unpackBlock,
} from '@plimsoll/platform';
import type { InfluxSeries, InfluxValue } from './influxql';
import { checkTime, escapeName, microsecondsOf, stringField } from './line-protocol';
import { type ChannelPeriod, ofChannel, pagesOf, type Query } from './pages';

/** docs/record.md describes them. */
// prettier-ignore
const fields = [
  'count', 'values', 'flags', 'source', 'unit', 'stampMs', 'periodMs', 'receivedMs', 'serial',
  'placedMs', 'placedPeriodMs', 'doubt',
] as const;

const samplesInPage = 50_000;
const rowsInPage = { first: 32, most: 2000 };

const padded = (whole: number, digits: number): string => String(whole).padStart(digits, '0');

/**
 * InfluxDB keeps one point for each series and time, so the last digits of the time tell blocks apart.
 * Counted blocks begin at different times, unless ingest has lost its memory of them. Any number of others
 * may share a stamp, and they are numbered within its second.
 */
function nanosecondsOf({ standing, startMs, serial, values }: PackedBlock): string {
  if (standing !== 'counted')
    return String(BigInt(Math.floor(startMs / 1000)) * 10n ** 9n + BigInt(serial % 1e9));
  let hash = values.length;
  for (let i = 0; i < Math.min(values.length, 24); i++) hash = (31 * hash + values.charCodeAt(i)) % 997;
  return `${microsecondsOf(startMs)}${padded(hash, 3)}`;
}

/** The line of one block. Writing it twice stores it once. */
export function readingLine(platform: string, block: PackedBlock): string {
  const { stampMs, statedPeriodMs, startMs, periodMs, flags, doubt } = block;
  checkTime(startMs);
  return (
    `reading,channel=${escapeName(block.channel)},platform=${escapeName(platform)},standing=${block.standing} ` +
    `count=${block.count},values="${block.values}",source=${stringField(block.source)},unit=${stringField(block.unit)},` +
    `stampMs=${stampMs},periodMs=${statedPeriodMs},receivedMs=${block.receivedMs},serial=${block.serial}` +
    (flags === undefined ? '' : `,flags="${flags}"`) +
    (startMs === stampMs ? '' : `,placedMs=${startMs}`) +
    (periodMs === statedPeriodMs ? '' : `,placedPeriodMs=${periodMs}`) +
    (doubt === undefined ? '' : `,doubt="${doubt}"`) +
    ` ${nanosecondsOf(block)}\n`
  );
}

function packedOf({ columns, values }: InfluxSeries, channel: string, standing: Standing): PackedBlock[] {
  const at = Object.fromEntries(fields.map((name) => [name, columns.indexOf(name)])) as Record<
    (typeof fields)[number],
    number
  >;
  const text = (value: InfluxValue | undefined): string | undefined =>
    (value ?? undefined) as string | undefined;
  return values.map((row) => ({
    channel,
    source: text(row[at.source]) ?? '',
    unit: text(row[at.unit]) ?? '',
    stampMs: Number(row[at.stampMs]),
    statedPeriodMs: Number(row[at.periodMs]),
    receivedMs: Number(row[at.receivedMs]),
    serial: Number(row[at.serial]),
    startMs: Number(row[at.placedMs] ?? row[at.stampMs]),
    periodMs: Number(row[at.placedPeriodMs] ?? row[at.periodMs]),
    standing,
    doubt: text(row[at.doubt]) as Doubt | undefined,
    count: Number(row[at.count]),
    values: text(row[at.values]) ?? '',
    flags: text(row[at.flags]),
  }));
}

function rowsAfter(page?: InfluxSeries): number {
  if (page === undefined) return rowsInPage.first;
  const column = page.columns.indexOf('count');
  const samples = page.values.reduce((sum, row) => sum + Number(row[column]), 0);
  return Math.min(rowsInPage.most, Math.ceil((samplesInPage * page.values.length) / samples));
}

/** The blocks of one standing that reach into a period, whole, in the order of their starts. */
export async function* readRecordedBlocks(
  query: Query,
  period: ChannelPeriod,
  standing: Standing,
): AsyncGenerator<RecordedBlock> {
  const { channel, fromMs, toMs } = period;
  const statement = `SELECT ${fields.map((name) => `"${name}"`).join(', ')} FROM "reading" WHERE ${ofChannel(period)} AND "standing" = '${standing}'`;
  const wider = { fromMs: fromMs - longestPackedMs - 1000, toMs: toMs + 1000 };
  function* within(blocks: readonly PackedBlock[]): Generator<RecordedBlock> {
    for (const packed of blocks) {
      if (packed.startMs >= toMs || packed.startMs + packed.count * packed.periodMs < fromMs) continue;
      const block = unpackBlock(packed);
      if (lastTimeOf(block) >= fromMs) yield block;
    }
  }
  // Within one second the points' order is not the blocks', and the next page may go on with that second.
  let waiting: PackedBlock[] = [];
  for await (const page of pagesOf(query, statement, wider, rowsAfter)) {
    waiting = waiting.concat(packedOf(page, channel, standing)).sort((a, b) => a.startMs - b.startMs);
    const lastSecondMs = 1000 * Math.floor(waiting.at(-1)!.startMs / 1000);
    const settled = waiting.findIndex(({ startMs }) => startMs >= lastSecondMs);
    yield* within(waiting.splice(0, settled));
  }
  yield* within(waiting);
}
