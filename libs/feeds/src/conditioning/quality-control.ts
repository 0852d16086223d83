import { Quality, type SampleBlock, sliceBlock } from '@plimsoll/platform';
import type { QualityTests } from './quality-tests';
import { freshStuckState, type StuckState, StuckTest } from './stuck-test';

/** A sample that may be a spike, which only the next ones can tell. */
export interface HeldSample {
  readonly timeMs: number;
  readonly periodMs: number;
  readonly value: number;
  readonly flag: number;
  readonly reading?: number;
}

/** Plain data, fit for JSON. */
export interface QualityState {
  /** The last sample that passed the range and spike tests. */
  last?: { timeMs: number; value: number };
  meanSquareStep: number;
  steps: number;
  held: HeldSample[];
  stuck?: StuckState;
}

export const freshQualityState = (): QualityState => ({ meanSquareStep: 0, steps: 0, held: [] });

/** A spike jumps by this many times the signal's usual step, so the test stays as sharp in a storm as in a calm. */
const spikeInSteps = 12;
const stepsRemembered = 200;
/** Until so many steps are known, only a jump of five times the least is a spike. */
const warmUpSteps = 20;

/**
 * Runs the tests sample by sample, in time order, so the flags do not depend on how the samples were
 * split. Only a sample that jumps like a spike, or stands like a stuck one, waits for its successors.
 */
export class QualityControl {
  private readonly stuckTest: StuckTest;

  constructor(
    private readonly channel: string,
    private readonly tests: QualityTests,
    readonly state: QualityState = freshQualityState(),
  ) {
    this.stuckTest = new StuckTest(channel, tests.stuck, (state.stuck ??= freshStuckState()));
  }

  get isStuck(): boolean {
    return this.stuckTest.isStuck;
  }

  /** Whether samples wait for their successors. */
  get isHolding(): boolean {
    return this.state.held.length + this.state.stuck!.held.length > 0;
  }

  /** Gives the samples whose flags are settled, in order. */
  test(block: SampleBlock): SampleBlock[] {
    if (this.passesWhole(block)) return this.stuckTest.test(block);
    return this.testSteps(block).flatMap((part) => this.stuckTest.test(part));
  }

  /** Lets go of held samples that nothing has followed. Those that may be spikes are suspect. */
  release(): SampleBlock[] {
    return [...this.releaseJumps().flatMap((part) => this.stuckTest.test(part)), ...this.stuckTest.release()];
  }

  private testSteps(block: SampleBlock): SampleBlock[] {
    const { state, tests } = this;
    const { startMs, periodMs, values } = block;
    const flags = block.flags?.slice() ?? new Uint8Array(values.length);
    const flagged = { ...block, flags };
    const settled: SampleBlock[] = [];
    const despiking = tests.spike < Infinity;
    let from = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      const timeMs = startMs + i * periodMs;
      if (value < tests.min || value > tests.max) flags[i] = Quality.failed;
      if (Number.isNaN(value) || flags[i] === Quality.failed) continue;
      if (despiking && (state.held.length > 0 || this.jumps(value, timeMs, periodMs))) {
        if (i > from) settled.push(sliceBlock(flagged, from, i));
        from = i;
        if (state.held.length > 0) settled.push(...this.judgeHeld(value, timeMs));
        if (state.held.length > 0 || this.jumps(value, timeMs, periodMs)) {
          state.held.push({ timeMs, periodMs, value, flag: flags[i]!, reading: block.readings?.[i] });
          from = i + 1;
          continue;
        }
      }
      const flag = this.pass(value, timeMs, periodMs);
      if (flag > flags[i]!) flags[i] = flag;
    }
    if (from < values.length) settled.push(sliceBlock(flagged, from, values.length));
    return settled.map((part) =>
      part.flags!.includes(Quality.failed) || part.flags!.includes(Quality.suspect)
        ? part
        : { ...part, flags: undefined },
    );
  }

  private releaseJumps(): SampleBlock[] {
    return this.settle((sample) =>
      Math.max(Quality.suspect, this.pass(sample.value, sample.timeMs, sample.periodMs)),
    );
  }

  /** The usual case, in one light pass: no test that looks at steps, and nothing out of range or missing. */
  private passesWhole({ startMs, periodMs, values, flags }: SampleBlock): boolean {
    const { state, tests } = this;
    if (flags || state.last === undefined || state.held.length > 0 || values.length === 0) return false;
    if (tests.spike < Infinity || tests.maxRatePerS < Infinity) return false;
    const least = Math.max(tests.min, tests.suspectMin);
    const most = Math.min(tests.max, tests.suspectMax);
    for (let i = 0; i < values.length; i++) if (!(values[i]! >= least && values[i]! <= most)) return false;
    state.last = { timeMs: startMs + (values.length - 1) * periodMs, value: values.at(-1)! };
    return true;
  }

  private jumps(value: number, timeMs: number, periodMs: number): boolean {
    const { last, steps, meanSquareStep } = this.state;
    if (last === undefined) return false;
    const least =
      steps < warmUpSteps
        ? 5 * this.tests.spike
        : Math.max(this.tests.spike, spikeInSteps * Math.sqrt(meanSquareStep));
    // Across a gap the signal may have gone anywhere, which is about twice as far.
    return Math.abs(value - last.value) > (timeMs - last.timeMs > 3.5 * periodMs ? 2 * least : least);
  }

  private judgeHeld(next: number, timeMs: number): SampleBlock[] {
    const { held, last } = this.state;
    const newest = held.at(-1)!;
    if (timeMs - newest.timeMs > 3.5 * newest.periodMs) return this.releaseJumps();
    const cameBack = Math.abs(next - last!.value) < Math.abs(newest.value - last!.value) / 2;
    if (cameBack) return this.settle(() => Quality.failed);
    return held.length < this.tests.spikeSamples
      ? []
      : this.settle((sample) => this.pass(sample.value, sample.timeMs, sample.periodMs));
  }

  private settle(flagOf: (sample: HeldSample) => number): SampleBlock[] {
    return this.state.held.splice(0).map((sample) => ({
      channel: this.channel,
      startMs: sample.timeMs,
      periodMs: sample.periodMs,
      values: Float64Array.of(sample.value),
      flags: Uint8Array.of(Math.max(sample.flag, flagOf(sample))),
      readings: sample.reading === undefined ? undefined : Float64Array.of(sample.reading),
    }));
  }

  /** Takes a sample as real, and gives its flag from the other tests. */
  private pass(value: number, timeMs: number, periodMs: number): number {
    const { state, tests } = this;
    let flag: number = value < tests.suspectMin || value > tests.suspectMax ? Quality.suspect : Quality.good;
    const { last } = state;
    if (last === undefined) {
      state.last = { timeMs, value };
      return flag;
    }
    const step = Math.abs(value - last.value);
    if (step > 0 && tests.spike < Infinity && timeMs - last.timeMs < 1.5 * periodMs) {
      state.steps = Math.min(stepsRemembered, state.steps + 1);
      state.meanSquareStep += (step * step - state.meanSquareStep) / state.steps;
    }
    if (step * 1000 > tests.maxRatePerS * Math.abs(timeMs - last.timeMs)) flag = Quality.suspect;
    last.timeMs = timeMs;
    last.value = value;
    return flag;
  }
}
