import type { Readings } from '@plimsoll/feeds';
import type { Doubt, PackedBlock, Standing } from '@plimsoll/platform';

/** Journals hold this layout: changing it takes a migration. A counted block at its own stamp ends after its values. */
type Row = [
  channel: string,
  source: string,
  unit: string,
  stampMs: number,
  statedPeriodMs: number,
  receivedMs: number,
  serial: number,
  count: number,
  values: string,
  startMs?: number,
  periodMs?: number,
  standing?: Standing,
  doubt?: Doubt | null,
  flags?: string | null,
];

export const noReadings = (): Readings => ({ recorded: [], unverified: [], cameAgain: [] });

export const isEmpty = ({ recorded, unverified, cameAgain }: Readings): boolean =>
  recorded.length + unverified.length + cameAgain.length === 0;

function rowOf(block: PackedBlock): Row {
  const { channel, source, unit, stampMs, statedPeriodMs, receivedMs, serial, count, values } = block;
  const { startMs, periodMs, standing, doubt, flags } = block;
  const row: Row = [channel, source, unit, stampMs, statedPeriodMs, receivedMs, serial, count, values];
  const isUsual =
    startMs === stampMs && periodMs === statedPeriodMs && standing === 'counted' && !doubt && !flags;
  if (!isUsual) row.push(startMs, periodMs, standing, doubt, flags);
  return row;
}

function blockOf(row: Row): PackedBlock {
  const [channel, source, unit, stampMs, statedPeriodMs, receivedMs, serial, count, values, ...rest] = row;
  const [startMs = stampMs, periodMs = statedPeriodMs, standing = 'counted', doubt, flags] = rest;
  const heading = { channel, source, unit, stampMs, statedPeriodMs, receivedMs, serial, startMs, periodMs };
  return Object.assign(heading, {
    standing,
    doubt: doubt ?? undefined,
    count,
    values,
    flags: flags ?? undefined,
  });
}

export function encodeReadings({ recorded, unverified, cameAgain }: Readings): string {
  return JSON.stringify([recorded, unverified, cameAgain].map((blocks) => blocks.map(rowOf)));
}

export function decodeReadings(json: string): Readings {
  const [recorded = [], unverified = [], cameAgain = []] = (JSON.parse(json) as Row[][]).map((rows) =>
    rows.map(blockOf),
  );
  return { recorded, unverified, cameAgain };
}
