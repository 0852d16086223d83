import { firstIndexWhere, lastTimeOf, type SampleBlock, sliceBlock, type Span } from '@plimsoll/platform';
import type { Check, CheckReading, Signal, TwinContext } from '../core';
import { forEachStep } from '../core/clock-steps';
import { PeakLog } from '../outlook';
import type { Twin } from '../twin';
import { minuteOf } from './known-exceedances';
import { slowTwin } from './slow-twin';
import type { Stretch } from './waiting-stretches';

const stepMs = 5000;
/** The longest average, that of the sea. */
const averagedMs = 1_200_000;

/** For how long a sample has a say in the slow values. */
export const reachOf = (signal: Signal): number => Math.max(averagedMs, signal.staleAfterMs);

/** A time in which one check stayed exceeded. */
export interface Exceedance {
  worst: CheckReading;
  /** The highest utilisation in each minute. */
  readonly minutes: Map<number, number>;
}

/** The time that spans have samples for within a range. */
function coveredMs(spans: readonly Span[], fromMs: number, toMs: number): number {
  let sum = 0;
  for (let i = firstIndexWhere(spans, ({ lastMs }) => lastMs >= fromMs); i < spans.length; i++) {
    const { firstMs, lastMs, periodMs } = spans[i]!;
    if (firstMs >= toMs) break;
    sum += Math.min(lastMs + periodMs, toMs) - Math.max(firstMs, fromMs);
  }
  return sum;
}

/** Judges the slow checks over a stretch of the past, every five seconds of it, in the mode of that time. */
export class Review {
  readonly exceedances: Exceedance[] = [];
  /** The stored samples that it needs, in the order to give them. */
  readonly reads: readonly { channels: string[]; fromMs: number; toMs: number }[];
  readonly peaks: PeakLog;
  private readonly twin: Twin;
  private readonly checks: readonly Check[];
  private readonly expectedMs: Map<Signal, number>;
  private readonly steps = new Map<number, SampleBlock[]>();
  private readonly open = new Map<string, Exceedance>();

  constructor(
    private readonly live: TwinContext,
    channels: readonly Signal[],
    readonly stretch: Stretch,
  ) {
    const fromMs = stretch.fromMs - averagedMs;
    this.reads = [
      ...channels
        .filter((signal) => reachOf(signal) > averagedMs)
        .map((signal) => ({ channels: [signal.id], fromMs: stretch.fromMs - reachOf(signal), toMs: fromMs })),
      { channels: channels.map(({ id }) => id), fromMs, toMs: stretch.toMs },
    ];
    this.expectedMs = new Map(channels.map((signal) => [signal, this.coveredIn(live, signal)]));
    ({ twin: this.twin, checks: this.checks } = slowTwin(live.platform, fromMs));
    this.peaks = this.twin.part(PeakLog);
    this.twin.checks.addObserver({
      observe: (reading) => {
        if (this.checks.some(({ id }) => id === reading.result.id)) this.note(reading);
      },
      observeLate: () => undefined,
      observeNotApplicable: (id) => this.open.delete(id),
    });
  }

  /** The channels of which it was given fewer samples than the live twin had accepted. */
  get lacking(): string[] {
    return [...this.expectedMs]
      .filter(([signal, ms]) => this.coveredIn(this.twin, signal) < ms - Math.min(stepMs, ms / 2))
      .map(([{ id }]) => id);
  }

  /** Takes blocks in the order of their starts. It yields after each step, for other work to go on. */
  *take(block: SampleBlock): Generator<void> {
    yield* this.advance(block.startMs - stepMs);
    let from = 0;
    forEachStep(block, stepMs, (startMs, { values }) => {
      if (!this.steps.has(startMs)) this.steps.set(startMs, []);
      this.steps.get(startMs)!.push(sliceBlock(block, from, (from += values.length)));
    });
  }

  /** Judges the steps that begin by `untilMs`. After the last block, call it for the rest. */
  *advance(untilMs = Infinity): Generator<void> {
    const { twin } = this;
    for (const startMs of [...this.steps.keys()].filter((ms) => ms <= untilMs).sort((a, b) => a - b)) {
      const blocks = this.steps.get(startMs)!;
      const nowMs = Math.max(...blocks.map(lastTimeOf));
      twin.mode = this.live.modeLog.at(nowMs);
      for (const block of blocks) twin.accept(block, nowMs, { receivedMs: lastTimeOf(block) });
      this.steps.delete(startMs);
      twin.takeRows();
      if (startMs + stepMs <= this.stretch.fromMs) continue;
      for (const check of this.checks) check.refresh();
      this.peaks.tick();
      yield;
    }
  }

  private coveredIn({ signals }: TwinContext, { id }: Signal): number {
    return coveredMs(signals.coverageOf(id)!.spans, this.stretch.fromMs, this.stretch.toMs);
  }

  private note(reading: CheckReading): void {
    const { id, state, utilisation } = reading.result;
    if (state !== 'exceeded') return void this.open.delete(id);
    if (!this.open.has(id)) {
      this.open.set(id, { worst: reading, minutes: new Map() });
      this.exceedances.push(this.open.get(id)!);
    }
    const exceedance = this.open.get(id)!;
    if (utilisation! > exceedance.worst.result.utilisation!) exceedance.worst = reading;
    const minute = minuteOf(reading.asOfMs);
    exceedance.minutes.set(minute, Math.max(utilisation!, exceedance.minutes.get(minute) ?? 0));
  }
}
