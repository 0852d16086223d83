import { Quality, type SampleBlock, sliceBlock, timeAt } from '@plimsoll/platform';
import type { StuckLimits } from './quality-tests';

/** How the signal moved in a short period. */
interface Movement {
  ms: number;
  turns: number;
  min: number;
  max: number;
  leastStep: number;
  /** The longest time for which one value stood. */
  restMs: number;
}

/** Samples of the standing value that are not judged yet. */
interface HeldRun {
  readonly startMs: number;
  readonly periodMs: number;
  readonly reading?: number;
  readonly flag: number;
  count: number;
}

/** Plain data, fit for JSON. */
export interface StuckState {
  value: number | null;
  lastStep: number;
  /** For how much sampled time the value has stood. Holes neither add to it nor end it. */
  restMs: number;
  before: Movement;
  present: Movement;
  held: HeldRun[];
}

/** How long the standing value may last before its samples wait, are suspect, and fail. */
interface Patience {
  readonly holdMs: number;
  readonly suspectMs: number;
  readonly failMs: number;
}

const huge = Number.MAX_VALUE;
const noMovement = (): Movement => ({ ms: 0, turns: 0, min: huge, max: -huge, leastStep: huge, restMs: 0 });

export const freshStuckState = (): StuckState => ({
  value: null,
  lastStep: 0,
  restMs: 0,
  before: noMovement(),
  present: noMovement(),
  held: [],
});

/** A signal's habits are those of its last one or two periods, each with this many turns and this long at least. */
const habit = { turns: 10, ms: 30_000 };
/** A signal that keeps within so many steps of its converter is calm, and may well stand still. */
const calmSteps = 3.5;
/** A value is stuck when it has stood this many times longer than any did lately. */
const stuckInRests = 10;
const shortestHoldMs = 500;

/**
 * Tells a stuck sensor from a calm one by how the signal moved before it stood still. When a lively signal
 * stops, its samples wait until it moves again or is found stuck, so that the hole begins where it froze.
 */
export class StuckTest {
  private patience?: Patience;

  constructor(
    private readonly channel: string,
    private readonly limits: StuckLimits,
    private readonly state: StuckState,
  ) {}

  get isStuck(): boolean {
    return this.state.restMs > 0 && this.state.restMs >= (this.patience?.failMs ?? Infinity);
  }

  /** Gives the samples that are judged, in order. */
  test(block: SampleBlock): SampleBlock[] {
    const { state } = this;
    const { periodMs, values, flags } = block;
    const judged: SampleBlock[] = [];
    let flagged = block;
    let from = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (Number.isNaN(value) || (flags !== undefined && flags[i] === Quality.failed)) continue;
      if (value !== state.value) {
        if (state.held.length > 0) judged.push(...this.release());
        this.move(value, periodMs);
        continue;
      }
      state.restMs += periodMs;
      if (state.restMs < shortestHoldMs && state.restMs < this.limits.flatMs) continue;
      const { holdMs, suspectMs, failMs } = (this.patience ??= this.patienceFor(periodMs));
      if (state.restMs >= Math.min(suspectMs, failMs)) {
        const flag = state.restMs >= failMs ? Quality.failed : Quality.suspect;
        if (state.held.length > 0) judged.push(...this.release(flag));
        if (flagged === block) flagged = { ...block, flags: flags?.slice() ?? new Uint8Array(values.length) };
        flagged.flags![i] = flag;
      } else if (state.restMs > holdMs) {
        if (i > from) judged.push(sliceBlock(flagged, from, i));
        from = i + 1;
        this.hold(block, i);
      }
    }
    if (from < values.length) judged.push(sliceBlock(flagged, from, values.length));
    return judged;
  }

  /** Lets go of the samples that wait. */
  release(flag: number = Quality.good): SampleBlock[] {
    const filled = (count: number, value: number): Float64Array => new Float64Array(count).fill(value);
    return this.state.held.splice(0).map(({ startMs, periodMs, count, reading, ...own }) => ({
      channel: this.channel,
      startMs,
      periodMs,
      values: filled(count, this.state.value!),
      flags: flag || own.flag ? new Uint8Array(count).fill(Math.max(flag, own.flag)) : undefined,
      readings: reading === undefined ? undefined : filled(count, reading),
    }));
  }

  private hold(block: SampleBlock, i: number): void {
    const [startMs, flag] = [timeAt(block, i), block.flags?.[i] ?? Quality.good];
    const { periodMs } = block;
    const last = this.state.held.at(-1);
    const follows =
      last?.flag === flag &&
      last.periodMs === periodMs &&
      Math.abs(last.startMs + last.count * periodMs - startMs) < 1e-3 * periodMs;
    if (follows) last.count++;
    else this.state.held.push({ startMs, periodMs, flag, count: 1, reading: block.readings?.[i] });
  }

  private move(value: number, periodMs: number): void {
    const { state } = this;
    const { present } = state;
    const step = value - (state.value ?? value);
    const size = Math.abs(step);
    present.ms += periodMs;
    if (state.restMs > 0) {
      // A fault is no habit. But a value that ends with one small step was a calm, however long it stood.
      if (!this.isStuck || size <= 1.5 * this.resolution())
        present.restMs = Math.max(present.restMs, state.restMs);
      present.ms += state.restMs;
      state.restMs = 0;
      this.patience = undefined;
    }
    if (step * state.lastStep < 0) present.turns++;
    if (value < present.min) present.min = value;
    if (value > present.max) present.max = value;
    if (size < present.leastStep && size > 0) present.leastStep = size;
    state.value = value;
    state.lastStep = step;
    if (present.ms >= habit.ms && present.turns >= habit.turns) {
      state.before = present;
      state.present = noMovement();
    }
  }

  /** The step of the sensor's converter, as far as it has shown. */
  private resolution(): number {
    const { before, present, value } = this.state;
    const coarsest = this.limits.coarsestStep ?? 0.02 * Math.abs(value!);
    return Math.min(before.leastStep, present.leastStep, coarsest);
  }

  private patienceFor(periodMs: number): Patience {
    const { before, present, value, lastStep } = this.state;
    const { livelyMs, leastSamples, flatFails, zeroFrom } = this.limits;
    const [flatMs, calmMs] = [this.limits.flatMs, this.limits.calmMs].map((ms) =>
      Math.max(ms, leastSamples * periodMs),
    ) as [number, number];
    const [max, restMs] = [Math.max(before.max, present.max), Math.max(before.restMs, present.restMs)];
    const range = max - Math.min(before.min, present.min);
    const unusualMs = stuckInRests * (restMs + periodMs);
    const hasHabit = before.turns + present.turns >= habit.turns;
    const isCalm =
      (value === 0 && zeroFrom > 0 && max <= zeroFrom) ||
      (hasHabit && range <= calmSteps * this.resolution());
    const droppedToZero = value === 0 && zeroFrom > 0 && -lastStep > 2 * zeroFrom;
    if (!isCalm && (hasHabit || droppedToZero)) {
      const failMs = Math.min(calmMs, Math.max(livelyMs, droppedToZero ? 3 * periodMs : unusualMs));
      // A signal that often rests for long is no lively one, and waiting would only make its checks unknown.
      const holdMs = droppedToZero ? 0 : restMs <= Math.max(livelyMs, 3 * periodMs) ? 2 * restMs : Infinity;
      return { holdMs: failMs < Infinity ? holdMs : Infinity, suspectMs: Infinity, failMs };
    }
    if (value === 0 && zeroFrom === Infinity)
      return { holdMs: Infinity, suspectMs: Infinity, failMs: Infinity };
    const failMs = isCalm ? calmMs : Math.min(calmMs, Math.max(flatMs, restMs > 0 ? unusualMs : 0));
    return { holdMs: Infinity, suspectMs: flatMs, failMs: flatFails ? failMs : Infinity };
  }
}
