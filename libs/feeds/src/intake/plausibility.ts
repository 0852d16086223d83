import { type Channel, type Coverage, lastTimeOf, type RecordedBlock } from '@plimsoll/platform';

const dayMs = 86_400_000;
const earliestMs = Date.UTC(1980, 0, 1);
const furthestAheadMs = 15 * 60_000;
/** Where a clock that has lost its time begins: that of DOS and GPS, and that of most clock chips. */
const resetDatesMs = [earliestMs, Date.UTC(2000, 0, 1)];
const afterResetMs = 7 * dayMs;
/** Samples further than this before a channel's record would open a hole, whose damage would be estimated. */
const longestBacklogMs = 90 * dayMs;
/** No link delays samples this long. */
const longestDelayMs = 400 * dayMs;

export type TimeFault = 'before 1980' | 'future' | 'reset' | 'long before';

export interface Surroundings {
  readonly coverage: Coverage;
  /** The newest counted sample of any channel of the platform. */
  readonly newestMs: number;
  /** The sender says that the samples are old. */
  readonly historical: boolean;
}

/** Why a block's time cannot be believed, or undefined. */
export function timeFaultOf(
  block: RecordedBlock,
  { coverage, newestMs, historical }: Surroundings,
): TimeFault | undefined {
  const { startMs, receivedMs } = block;
  if (!(startMs >= earliestMs)) return 'before 1980';
  // Where samples follow on from the platform's newest, it is the server's clock that is behind.
  const latestMs = Math.max(receivedMs + furthestAheadMs, Math.min(newestMs + 60_000, receivedMs + dayMs));
  if (startMs > latestMs) return 'future';
  if (receivedMs - startMs < longestBacklogMs) return undefined;
  const isReset = resetDatesMs.some((dateMs) => startMs >= dateMs && startMs < dateMs + afterResetMs);
  if (isReset && !coverage.hasBetween(startMs - dayMs, startMs + dayMs)) return 'reset';
  const firstMs = coverage.spans[0]?.firstMs ?? -Infinity;
  return !historical && firstMs - lastTimeOf(block) > longestBacklogMs ? 'long before' : undefined;
}

/** The first samples of a channel may be an old file or a wrong clock. Only their pace can tell. */
export function isAncient({ startMs, receivedMs }: RecordedBlock, { spans }: Coverage): boolean {
  return spans.length === 0 && receivedMs - startMs > longestDelayMs;
}

/** Whether blocks that are stamped elsewhere would just fill the space between the record's end and the next block. */
export function areMisstamped(
  blocks: readonly RecordedBlock[],
  next: RecordedBlock,
  { newest }: Coverage,
  jitterMs: number,
): boolean {
  if (newest === undefined) return false;
  const lengthMs = blocks.reduce((sum, { values, periodMs }) => sum + values.length * periodMs, 0);
  const spaceMs = next.startMs - newest.lastMs - newest.periodMs;
  const isElsewhere = Math.abs(blocks[0]!.startMs - newest.lastMs) > 2 * lengthMs + 1000;
  return isElsewhere && lengthMs > 4 * jitterMs && Math.abs(spaceMs - lengthMs) < lengthMs / 4;
}

/** The words of a dead letter, for a time that cannot be right. */
export function impossibility({ startMs }: RecordedBlock, fault: TimeFault | undefined): string | undefined {
  if (fault !== 'future' && fault !== 'before 1980') return undefined;
  const shown = Math.abs(startMs) < 8e15 ? new Date(startMs).toISOString() : startMs;
  const cause =
    fault === 'future'
      ? "it is in the future. Check the logger's clock"
      : 'it is before 1980. Check the clock, and whether the time is in seconds or milliseconds';
  return `The time ${shown} is impossible: ${cause}.`;
}

/** A slower rate claims more time, in which the channel's next blocks would all be conflicts. */
export function isSlowerThanUsual({ periodMs }: RecordedBlock, channel: Channel, usualMs: number): boolean {
  return periodMs > 1.5 * Math.max(channel.periodMs, usualMs);
}

/** What the next block says of such a rate. Undefined where it lies too far off to tell. */
export function rateByNeighbour(block: RecordedBlock, next: RecordedBlock): boolean | undefined {
  const share = (next.startMs - block.startMs) / (block.values.length * block.periodMs);
  if (share > 0 && share < 0.75) return false;
  return next.periodMs === block.periodMs && Math.abs(share - 1) <= 0.25 ? true : undefined;
}

/** Without a neighbour's word: it ends by its arrival, and its rate is not the declared period in seconds. */
export function isRateBelievable(block: RecordedBlock, { rateHz }: Channel): boolean {
  const isPeriod = Math.abs((1000 / block.periodMs) * rateHz - 1) < 0.01;
  return !isPeriod && lastTimeOf(block) <= block.receivedMs + 30_000;
}

/** Beyond a day ahead, a block is too long for any rate to be right. */
export function outrunsArrival(block: RecordedBlock): boolean {
  return lastTimeOf(block) > Math.max(block.startMs, block.receivedMs) + dayMs;
}
