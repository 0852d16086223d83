import {
  type Channel,
  changeBlock,
  type Coverage,
  type Doubt,
  lastTimeOf,
  packBlock,
  type PackedBlock,
  packWhole,
  type RecordedBlock,
  sliceRecorded,
  unpackBlock,
} from '@plimsoll/platform';
import { type CarriedValue, carriedSource } from './carried-value';
import { cover } from './cover';
import type { LoggerClock } from './logger-clock';
import {
  areMisstamped,
  isAncient,
  isRateBelievable,
  isSlowerThanUsual,
  outrunsArrival,
  rateByNeighbour,
  type TimeFault,
  timeFaultOf,
} from './plausibility';
import { freshRateState, type RateState, RateWatch } from './rate-watch';
import { type RecentBlocks, Seen } from './recent-blocks';
import { type FitState, freshFitState, StreamFit, type Traits } from './stream-fit';

/** Blocks in doubt, which the next ones may confirm. */
interface Waiting {
  readonly doubt: 'time' | 'rate' | 'overlap';
  readonly blocks: PackedBlock[];
  /** When the suspicion of the logger's clock began. */
  readonly suspectedMs?: number;
}

/** Plain data, fit for JSON. */
export interface SorterState {
  readonly fit: FitState;
  readonly rate: RateState;
  /** The stated sample period of the last block that was believed. */
  usualPeriodMs: number;
  waiting?: Waiting;
}

export const freshSorterState = (): SorterState => ({
  fit: freshFitState(),
  rate: freshRateState(),
  usualPeriodMs: 0,
});

/** Hears what becomes of each sample. One that has waited is told of again. */
export interface Verdicts {
  /** It has its standing, for good. */
  recorded(block: RecordedBlock, packed: PackedBlock[]): void;
  /** Its time is covered by samples that are not remembered, so only the stored record can tell what it is. */
  unverified(block: RecordedBlock): void;
  repeated(block: RecordedBlock): void;
  /** Counted blocks that have come again. */
  cameAgain(originals: PackedBlock[]): void;
  waits(block: RecordedBlock): void;
  /** These have waited, and are about to get their verdict. */
  resumed(blocks: readonly RecordedBlock[]): void;
}

export interface SorterSurroundings {
  readonly coverage: Coverage;
  readonly recent: RecentBlocks;
  readonly carried?: CarriedValue;
  clockOf(source: string): LoggerClock;
  /** The newest counted sample of any channel of the platform. */
  newestMs(): number;
  isOld(block: RecordedBlock): boolean;
}

/** How a block came. */
export interface Coming {
  readonly byArrival?: boolean;
  /** Its arrival says nothing of its age or of the logger's clock. */
  readonly historical?: boolean;
}

/** A longer block does not wait for the next. */
const longestWaitingMs = 10_000;

const lengthMs = ({ count, periodMs }: PackedBlock): number => count * periodMs;

/** Gives each of one channel's readings a time and a standing. The same blocks in the same order always get the same. */
export class ChannelSorter {
  private readonly fit: StreamFit;

  constructor(
    private readonly channel: Channel,
    readonly state: SorterState,
    private readonly around: SorterSurroundings,
    private readonly verdicts: Verdicts,
  ) {
    const rate = new RateWatch(state.rate);
    this.fit = new StreamFit(state.fit, (...step) => rate.observe(...step));
  }

  isRepeat(block: RecordedBlock): boolean {
    return this.around.recent.compare(block, this.state.waiting?.blocks)?.same === block.values.length;
  }

  timeFaultOf(block: RecordedBlock, { historical = false }: Coming = {}): TimeFault | undefined {
    const { coverage } = this.around;
    return timeFaultOf(block, { coverage, newestMs: this.around.newestMs(), historical });
  }

  /** The block with its logger's jump corrected. */
  restamped(block: RecordedBlock, { historical }: Coming = {}): RecordedBlock {
    const byMs = historical
      ? 0
      : this.around.clockOf(block.source).correctionAt(block.stampMs, block.receivedMs);
    return byMs === 0 ? block : changeBlock(block, { startMs: block.stampMs + byMs, doubt: 'time' });
  }

  take(block: RecordedBlock, coming: Coming): void {
    if (coming.byArrival) return this.place(block, { isNews: true, byArrival: true });
    const known = this.around.recent.compare(block, this.state.waiting?.blocks);
    if (!known?.same || known.otherwise > 0 || this.fit.hasRoomFor(block))
      return this.judgeTime(block, coming);
    this.verdicts.cameAgain(known.repeated);
    const isSame = (i: number): boolean => known.seen[i] === Seen.same;
    for (let from = 0, to = 1; from < block.values.length; from = to++) {
      while (to < block.values.length && isSame(to) === isSame(from)) to++;
      if (isSame(from)) this.verdicts.repeated(sliceRecorded(block, from, to));
      else this.judgeTime(sliceRecorded(block, from, to), coming);
    }
  }

  /** Ends a wait that no neighbour has ended. Gives whether there was one. */
  tick(nowMs: number): boolean {
    const last = this.state.waiting?.blocks.at(-1);
    if (last === undefined) return false;
    const patienceMs = 2000 + 1.5 * Math.min(longestWaitingMs, lengthMs(last));
    if (Math.abs(nowMs - last.receivedMs) < patienceMs) return false;
    this.endWait();
    return true;
  }

  /** Without the word of a neighbour. */
  endWait(): void {
    while (this.state.waiting !== undefined) this.resume();
  }

  /** For samples that are in their place already. */
  count(block: RecordedBlock): void {
    const { coverage } = this.around;
    const { length } = block.values;
    const uncovered = coverage.uncovered(block);
    const isCovered = uncovered.reduce((sum, [from, to]) => sum + to - from, 0) < length / 2;
    // A forgotten block may come again a little beside the place that it was fitted to.
    if (isCovered && this.fit.isJittery && this.isForgotten(block)) return this.dispute(block);
    let done = 0;
    for (const [from, to] of uncovered) {
      if (from > done) this.dispute(sliceRecorded(block, done, from));
      const part = sliceRecorded(block, from, to);
      cover(coverage, part);
      this.record(part);
      done = to;
    }
    if (done < length) this.dispute(sliceRecorded(block, done, length));
  }

  private judgeTime(block: RecordedBlock, coming: Coming): void {
    const suspicion = coming.historical ? undefined : this.around.clockOf(block.source).suspicion;
    const { waiting } = this.state;
    if (waiting?.doubt === 'time') {
      if (waiting.suspectedMs === suspicion?.sinceMs) return this.wait('time', block);
      const [blocks, next] = [waiting.blocks.map(unpackBlock), this.restamped(block, coming)];
      const { coverage } = this.around;
      const restamped = blocks.map((one) => this.restamped(one));
      this.resume(undefined, areMisstamped(restamped, next, coverage, this.state.fit.jitterMs));
    }
    if (!suspicion?.isSudden || !this.mayHaveJumped(block)) return this.judgeRate(block, coming);
    this.endWait();
    this.wait('time', block, suspicion.sinceMs);
  }

  /** A backlog that fills a hole does no harm and need not wait. */
  private mayHaveJumped(block: RecordedBlock): boolean {
    const { coverage } = this.around;
    const { startMs, periodMs, values } = block;
    if ((values.length - 1) * periodMs > longestWaitingMs || periodMs > longestWaitingMs) return false;
    if (isAncient(block, coverage) || coverage.hasBetween(startMs, lastTimeOf(block))) return true;
    return startMs > (coverage.newest?.lastMs ?? -Infinity) || startMs < coverage.spans[0]!.firstMs;
  }

  private judgeRate(stamped: RecordedBlock, coming: Coming): void {
    const block = this.restamped(stamped, coming);
    if (this.timeFaultOf(block, coming) !== undefined) return this.holdBack(stamped, 'time');
    if (outrunsArrival(block)) return this.holdBack(block, 'rate');
    const { state, fit } = this;
    const { waiting } = state;
    if (waiting?.doubt === 'overlap' && !fit.explain(waiting.blocks.map(unpackBlock), block))
      return this.wait('overlap', block);
    if (waiting !== undefined) this.resume(block);
    if (isSlowerThanUsual(block, this.channel, state.usualPeriodMs)) return this.wait('rate', block);
    const traits = this.traitsOf(block);
    if (this.around.carried === undefined && fit.mayBeExplained(block, traits)) this.wait('overlap', block);
    else this.place(block, traits);
  }

  private traitsOf(block: RecordedBlock): Traits {
    const { recent, coverage } = this.around;
    const known = recent.compare(block);
    if (known !== undefined) return { isNews: known.same <= Math.max(known.otherwise, 2), byArrival: false };
    // Where re-stamping begins or ends, neighbours have stamps that are far apart.
    const isAtSeam = coverage.hasBetween(
      block.startMs - block.periodMs / 2,
      block.startMs + block.periodMs / 2,
    );
    return { isNews: isAtSeam && recent.hasPlaceOf(sliceRecorded(block, 0, 1)), byArrival: false };
  }

  private wait(doubt: Waiting['doubt'], block: RecordedBlock, suspectedMs?: number): void {
    (this.state.waiting ??= { doubt, blocks: [], suspectedMs }).blocks.push(packWhole(block));
    this.verdicts.waits(block);
  }

  private resume(next?: RecordedBlock, isMisstamped = false): void {
    const { doubt, blocks: packed } = this.state.waiting!;
    const blocks = packed.map(unpackBlock);
    this.state.waiting = undefined;
    this.verdicts.resumed(blocks);
    for (const block of blocks) {
      if (isMisstamped) this.holdBack(block, 'time');
      else if (doubt === 'time') this.judgeRate(block, {});
      else if (
        doubt === 'rate' &&
        !((next && rateByNeighbour(block, next)) ?? isRateBelievable(block, this.channel))
      )
        this.holdBack(block, 'rate');
      else this.place(block, this.traitsOf(block));
    }
  }

  private place(block: RecordedBlock, traits: Traits): void {
    const { carried, coverage } = this.around;
    this.state.usualPeriodMs = block.periodMs;
    if (carried === undefined) return this.count(this.fit.place(block, traits, coverage));
    for (const placed of carried.report(block, this.around.isOld(block)) ?? [block]) this.count(placed);
  }

  /** It is fitted to its own neighbours all the same, so that a correction finds it whole and in order. */
  private holdBack(block: RecordedBlock, doubt: Doubt): void {
    const periodMs = doubt === 'rate' ? this.channel.periodMs : block.periodMs;
    const held = changeBlock(block, { standing: 'held-back', doubt, periodMs });
    this.record(this.fit.place(held, this.traitsOf(held), this.around.coverage));
  }

  private dispute(block: RecordedBlock): void {
    if (block.source === carriedSource) return;
    const { same = 0, otherwise = 0 } = this.around.recent.compare(block) ?? {};
    if (same === block.values.length) this.verdicts.repeated(block);
    else if (
      (otherwise > 0 && same + otherwise >= block.values.length / 2) ||
      this.isAnothersPlace(block, same)
    )
      this.record(changeBlock(block, { standing: 'conflict' }));
    else this.verdicts.unverified(block);
  }

  /** Re-stamped samples share a place with others, and no stamp. */
  private isAnothersPlace(block: RecordedBlock, same: number): boolean {
    return same === 0 && this.around.recent.hasPlaceOf(block);
  }

  private isForgotten(block: RecordedBlock): boolean {
    const { recent } = this.around;
    return recent.compare(block) === undefined && !recent.hasPlaceOf(sliceRecorded(block, 0, 1));
  }

  private record(block: RecordedBlock): void {
    const packed = packBlock(block);
    if (block.source !== carriedSource) for (const piece of packed) this.around.recent.add(piece);
    this.verdicts.recorded(block, packed);
  }
}
