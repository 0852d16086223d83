import {
  changeBlock,
  type Coverage,
  firstIndexWhere,
  lastTimeOf,
  type RecordedBlock,
} from '@plimsoll/platform';

/** The last block of a sequence in which each follows on from the one before. */
interface Stream {
  readonly stampMs: number;
  readonly count: number;
  readonly periodMs: number;
  /** Where its last sample was placed. */
  lastMs: number;
}

/** Plain data, fit for JSON. */
export interface FitState {
  /** The live stream and backlogs behind it, the latest first. */
  streams: Stream[];
  /** How far stamps have lately missed the end of the block before. 0 for a logger with exact stamps. */
  jitterMs: number;
  /** How many blocks have followed on, counted only until the jitter is known. */
  joins: number;
  /** The true sample period over the stated one, for a logger that is faster than it says. */
  pace: number;
  /** Its stamps are cut to whole seconds, and so several blocks share one. */
  hasWholeSeconds: boolean;
}

export interface Traits {
  /** Its neighbours in time are remembered, and it does not repeat them. */
  readonly isNews: boolean;
  readonly byArrival: boolean;
}

export const freshFitState = (): FitState => ({
  streams: [],
  jitterMs: 0,
  joins: 0,
  pace: 1,
  hasWholeSeconds: false,
});

export const longestJitterMs = 500;
/** Samples that are timed by their arrival may come in bursts of this length. */
const longestBurstMs = 5000;
const streamsKept = 4;
const joinsToLearn = 16;
/** In sample periods. Within this a block keeps its own stamp, and still touches the one before. */
const near = 0.45;

const lengthMs = ({ values, periodMs }: RecordedBlock): number => values.length * periodMs;

/** Stamps are whole milliseconds, so a grid that is not is missed by up to one. */
const roundingMs = (periodMs: number): number => (Number.isInteger(periodMs) ? 0.01 : 1.01);

function isOffGrid(gapMs: number, periodMs: number): boolean {
  return Math.abs(gapMs - periodMs * Math.round(gapMs / periodMs)) > roundingMs(periodMs);
}

/**
 * Places one channel's blocks in time, where only their stamps' jitter parts or overlaps them. It never drops
 * a sample or changes their order: it stretches or squeezes the sample period, so that each block begins one
 * step after the last, and drifts back to the stamps.
 */
export class StreamFit {
  constructor(
    readonly state: FitState,
    /** Hears how long a block of `count` samples lasted, by the stamp of the next. */
    private readonly onStep: (stepMs: number, count: number, periodMs: number) => void,
  ) {}

  get isJittery(): boolean {
    return this.state.jitterMs > 0;
  }

  /** Single samples that share a whole-second stamp may well share a value too. */
  hasRoomFor({ stampMs, periodMs, values }: RecordedBlock): boolean {
    const [last] = this.state.streams;
    if (!this.state.hasWholeSeconds || values.length > 1 || last?.stampMs !== stampMs) return false;
    return last.lastMs + periodMs < stampMs + 1000;
  }

  /** Whether the block runs into the last one in a way that the next block may explain. */
  mayBeExplained(block: RecordedBlock, traits: Traits): boolean {
    const [last] = this.state.streams;
    if (last === undefined || !traits.isNews || this.follows(last, block, traits)) return false;
    const [stepMs, lastLengthMs] = [block.startMs - last.stampMs, last.count * last.periodMs];
    if (stepMs === 0) return block.startMs % 1000 === 0 && lastLengthMs < 1000;
    return stepMs > lastLengthMs / 20 && stepMs < lastLengthMs && lastTimeOf(block) > last.lastMs;
  }

  /** Learns from the block after such ones. Gives false where that block is one more of them. */
  explain(waiting: readonly RecordedBlock[], next: RecordedBlock): boolean {
    const { state } = this;
    const [last, first] = [state.streams[0]!, waiting[0]!];
    const stepMs = next.startMs - first.startMs;
    if (first.startMs === last.stampMs) {
      if (stepMs === 0 && waiting.reduce((sum, block) => sum + lengthMs(block), 0) < 1000) return false;
      state.hasWholeSeconds ||= stepMs === 1000;
      return true;
    }
    const [before, after] = [
      (first.startMs - last.stampMs) / (last.count * last.periodMs),
      stepMs / lengthMs(first),
    ];
    if (after < 0.95 && Math.abs(after / before - 1) < 0.1) state.pace = before;
    return true;
  }

  place(block: RecordedBlock, traits: Traits, coverage: Coverage): RecordedBlock {
    const { state } = this;
    const { streams } = state;
    const { startMs: stampMs, periodMs, values } = block;
    if (stampMs % 1000 !== 0) state.hasWholeSeconds = false;
    const last = streams[0];
    if (last && Math.abs(stampMs - last.stampMs - last.count * last.periodMs) < near * periodMs)
      state.pace = 1;
    const index = streams.findIndex((stream) => this.follows(stream, block, traits));
    const [stream] = index < 0 ? [] : streams.splice(index, 1);
    const before = stream ?? last;
    if (before !== undefined) {
      const stepMs = stampMs - before.stampMs;
      if (stream || (stepMs > 0 && stepMs <= 2.5 * before.count * before.periodMs))
        this.onStep(stepMs, before.count, before.periodMs);
    }
    const paced = state.pace === 1 ? block : changeBlock(block, { periodMs: periodMs * state.pace });
    const placed = this.intoHole(stream ? this.after(stream, paced, traits) : paced, traits, coverage);
    streams.unshift({ stampMs, count: values.length, periodMs, lastMs: lastTimeOf(placed) });
    streams.length = Math.min(streams.length, streamsKept);
    return placed;
  }

  /** From where the stream's next sample is due to the block's stamp. */
  private gapMs(stream: Stream, { startMs }: RecordedBlock): number {
    return startMs - stream.stampMs - stream.count * stream.periodMs * this.state.pace;
  }

  private follows(stream: Stream, block: RecordedBlock, { isNews, byArrival }: Traits): boolean {
    const { startMs, periodMs } = block;
    const { jitterMs, hasWholeSeconds, joins } = this.state;
    const lateMs = startMs - stream.lastMs - periodMs;
    if (byArrival) return lateMs < 0.9 * periodMs || lateMs <= 2 * jitterMs;
    if (hasWholeSeconds) return startMs >= stream.stampMs && lateMs < periodMs / 2;
    const gapMs = this.gapMs(stream, block);
    if (gapMs > -near * periodMs)
      return gapMs < near * periodMs || lateMs < near * periodMs || this.isJitterGap(gapMs, block);
    const isLater = startMs > stream.stampMs + 0.01;
    if (isLater && stream.count === 1) return true;
    if (!isNews && !(isLater && this.isJittery)) return false;
    if (this.isJitterOverlap(-gapMs, block)) return true;
    // Single samples and short blocks may change places altogether.
    if (!isNews || -gapMs > longestJitterMs) return false;
    return this.isJittery
      ? -gapMs <= periodMs + jitterMs * (joins < joinsToLearn ? 8 : 3)
      : isOffGrid(gapMs, periodMs) && lengthMs(block) < longestJitterMs;
  }

  /** A longer gap stays a hole, since a short block may be yet to come for it. */
  private isJitterGap(gapMs: number, block: RecordedBlock): boolean {
    const { jitterMs, joins } = this.state;
    const { periodMs, values } = block;
    if (gapMs <= Math.min(longestJitterMs, jitterMs * (joins < joinsToLearn ? 4 : 2))) return true;
    if (!isOffGrid(gapMs, periodMs)) return false;
    if (values.length === 1 && gapMs < 0.9 * periodMs) return true;
    return gapMs <= Math.min(longestJitterMs, lengthMs(block) / (joins < 3 ? 4 : 1000));
  }

  private isJitterOverlap(overlapMs: number, block: RecordedBlock): boolean {
    const share = this.isJittery || isOffGrid(overlapMs, block.periodMs) ? 0.5 : 0.25;
    return overlapMs <= Math.min(longestJitterMs, share * lengthMs(block));
  }

  private learn(gapMs: number, periodMs: number, mostMs = longestJitterMs): void {
    const { state } = this;
    // A gap that was closed as jitter must not widen what counts as jitter.
    const isProof = gapMs < near * periodMs || state.joins < joinsToLearn;
    const missMs = isProof ? Math.abs(gapMs) : Math.min(gapMs, state.jitterMs);
    const jitterMs = Math.max(0.995 * state.jitterMs, missMs > roundingMs(periodMs) ? missMs : 0);
    state.jitterMs = jitterMs < 0.5 ? 0 : Math.min(mostMs, jitterMs);
    state.joins = Math.min(joinsToLearn, state.joins + 1);
  }

  private after(stream: Stream, block: RecordedBlock, { byArrival }: Traits): RecordedBlock {
    const { startMs, periodMs, values } = block;
    const { lastMs } = stream;
    const stepping = (stepMs: number): RecordedBlock =>
      changeBlock(block, { startMs: lastMs + stepMs, periodMs: stepMs });
    let lateMs = startMs - lastMs - periodMs;
    if (byArrival) this.learn(lateMs, periodMs, longestBurstMs);
    else if (!this.state.hasWholeSeconds) this.learn(this.gapMs(stream, block), periodMs);
    // Anywhere in the stamp's second is on time.
    else if (lateMs <= 0) lateMs = Math.min(0, lateMs + 1000 - periodMs / 2);
    if (lateMs === 0 && this.state.hasWholeSeconds) return stepping(periodMs);
    if (Math.abs(startMs - lastMs - periodMs) < near * periodMs) return block;
    const settlingMs = Math.max(
      byArrival ? longestBurstMs : 1000,
      values.length > 1 ? 2 * lengthMs(block) : 0,
    );
    if (values.length === 1 && periodMs >= settlingMs) return stepping(Math.max(startMs - lastMs, 1));
    return stepping(periodMs * Math.min(1.4, Math.max(0.001, 1 + lateMs / settlingMs)));
  }

  /** Fits a block to the samples on either side of a hole that it fills. */
  private intoHole(block: RecordedBlock, { isNews }: Traits, { spans }: Coverage): RecordedBlock {
    const { startMs, periodMs, values } = block;
    const lastMs = lastTimeOf(block);
    const next = firstIndexWhere(spans, (span) => span.firstMs > startMs);
    const edge = (edgeMs: number | undefined, gapMs: number): number | undefined => {
      if (edgeMs === undefined || Math.abs(gapMs) < near * periodMs) return undefined;
      const fits =
        gapMs > 0
          ? this.isJitterGap(gapMs, block)
          : (isNews || this.isJittery) && this.isJitterOverlap(-gapMs, block);
      return fits ? edgeMs : undefined;
    };
    const [afterMs, beforeMs] = [spans[next - 1]?.lastMs, spans[next]?.firstMs];
    // A stream that has been followed needs no help at its head, where there may be missing samples.
    const headGapMs = startMs - (afterMs ?? 0) - periodMs;
    const isFollowed = headGapMs > 0 && (startMs !== block.stampMs || next === spans.length);
    const low = isFollowed ? undefined : edge(afterMs, headGapMs);
    const high = edge(beforeMs, (beforeMs ?? 0) - lastMs - periodMs);
    if (low === undefined && high === undefined) return block;
    const steps = values.length + (low !== undefined && high !== undefined ? 1 : 0);
    const stepMs = ((high ?? lastMs) - (low ?? startMs)) / steps;
    if (!(stepMs > periodMs / 4)) return block;
    return changeBlock(block, { startMs: low === undefined ? startMs : low + stepMs, periodMs: stepMs });
  }
}
