import {
  firstIndexWhere,
  lastTimeOf,
  MemoryStore,
  type Platform,
  type SampleBlock,
  sliceBlock,
  type Span,
} from '@plimsoll/platform';
import type { Check, CheckReading, Signal } from '../core';
import { forEachStep } from '../core/clock-steps';
import { type ModeChange, ModeLog, modeTable } from '../core/mode-log';
import { PeakLog, type Peaks } from '../outlook';
import { Redundancy } from '../sensors';
import type { Twin } from '../twin';
import { minuteOf } from './known-exceedances';
import type { SiteKnowledge } from './site-knowledge';
import { slowTwin } from './slow-twin';
import type { ReviewPeriod } from './waiting-periods';

const stepMs = 5000;
/** The longest average, that of the sea. */
const averagedMs = 1_200_000;

/** For how long a sample has a say in the slow values. */
export const reachOf = (signal: Signal): number => Math.max(averagedMs, signal.staleAfterMs);

/** A time in which one check stayed exceeded. */
export interface Exceedance {
  worst: Omit<CheckReading, 'definition'>;
  /** The highest utilisation in each minute. */
  readonly minutes: Map<number, number>;
}

/** A review, with all that it needs to know of the live twin. It is plain data, for another thread. */
export interface ReviewOrder {
  readonly period: ReviewPeriod;
  readonly channels: readonly {
    readonly id: string;
    readonly reachMs: number;
    /** Where the live twin has accepted samples. */
    readonly spans: readonly Span[];
  }[];
  readonly modeChanges: readonly ModeChange[];
  readonly site: SiteKnowledge;
}

export interface ReviewFindings {
  readonly exceedances: readonly Exceedance[];
  readonly peaks: readonly Peaks[];
  /** The channels of which it was not given samples that the live twin has accepted. */
  readonly lacking: readonly string[];
}

/** Whether a sample lies strictly between two times. */
function hasSample(spans: readonly Span[], afterMs: number, beforeMs: number, nominalMs: number): boolean {
  const span = spans[firstIndexWhere(spans, ({ lastMs }) => lastMs > afterMs)];
  if (span === undefined || span.firstMs >= beforeMs) return false;
  const longestStepMs = 1.5 * Math.max(span.periodMs, nominalMs);
  return span.firstMs > afterMs || span.lastMs < beforeMs || beforeMs - afterMs > longestStepMs;
}

/** Judges the slow checks over a period of the past, every five seconds of it, in the mode of that time. */
export class Review {
  /** The stored samples that it needs, in the order to give them. */
  readonly reads: readonly { channels: string[]; fromMs: number; toMs: number }[];
  private readonly exceedances: Exceedance[] = [];
  private readonly peaks: PeakLog;
  private readonly modeLog = new ModeLog(new MemoryStore().table(modeTable));
  private readonly twin: Twin;
  private readonly checks: readonly Check[];
  private readonly givenUntilMs: Map<string, number>;
  private readonly skipping = new Set<string>();
  private readonly steps = new Map<number, SampleBlock[]>();
  private readonly open = new Map<string, Exceedance>();

  constructor(
    platform: Platform,
    private readonly order: ReviewOrder,
  ) {
    const { period, channels, modeChanges } = order;
    for (const change of modeChanges) this.modeLog.add(change);
    const fromMs = period.fromMs - averagedMs;
    this.reads = [
      ...channels
        .filter(({ reachMs }) => reachMs > averagedMs)
        .map(({ id, reachMs }) => ({ channels: [id], fromMs: period.fromMs - reachMs, toMs: fromMs })),
      { channels: channels.map(({ id }) => id), fromMs, toMs: period.toMs },
    ];
    this.givenUntilMs = new Map(channels.map(({ id }) => [id, -Infinity]));
    ({ twin: this.twin, checks: this.checks } = slowTwin(
      platform,
      Math.min(...this.reads.map((read) => read.fromMs)),
      order.site,
    ));
    this.peaks = this.twin.part(PeakLog);
    this.twin.checks.addObserver({
      observe: (reading) => {
        if (this.twin.nowMs >= period.fromMs && this.checks.some(({ id }) => id === reading.result.id))
          this.note(reading);
      },
      observeLate: () => undefined,
      observeNotApplicable: (id) => this.open.delete(id),
    });
  }

  /** Takes blocks in the order of their starts. */
  take(block: SampleBlock): void {
    if (this.lacksBefore(block.channel, block.startMs)) this.skipping.add(block.channel);
    this.givenUntilMs.set(block.channel, lastTimeOf(block));
    this.advance(block.startMs - stepMs);
    let from = 0;
    forEachStep(block, stepMs, (startMs, { values }) => {
      if (!this.steps.has(startMs)) this.steps.set(startMs, []);
      this.steps.get(startMs)!.push(sliceBlock(block, from, (from += values.length)));
    });
  }

  /** Call after the last block. */
  findings(): ReviewFindings {
    this.advance(Infinity);
    const rest = [...this.givenUntilMs.keys()].filter((channel) => this.lacksBefore(channel, Infinity));
    const lacking = [...new Set([...this.skipping, ...rest])];
    return { exceedances: this.exceedances, peaks: this.peaks.unsavedPeaks(), lacking };
  }

  /** Judges the steps that begin by `untilMs`. */
  private advance(untilMs: number): void {
    const { twin } = this;
    for (const startMs of [...this.steps.keys()].filter((ms) => ms <= untilMs).sort((a, b) => a - b)) {
      const blocks = this.steps.get(startMs)!;
      const nowMs = Math.max(...blocks.map(lastTimeOf));
      twin.mode = this.modeLog.at(nowMs);
      for (const block of blocks) twin.accept(block, nowMs, { receivedMs: lastTimeOf(block) });
      this.steps.delete(startMs);
      twin.part(Redundancy).tick();
      twin.takeRows();
      if (startMs + stepMs <= this.order.period.fromMs) continue;
      for (const check of this.checks) check.refresh();
      this.peaks.tick();
    }
  }

  /** A step's worth of samples may be missing, since jitter can make a repeat of a sample. */
  private lacksBefore(channel: string, timeMs: number): boolean {
    const { spans } = this.order.channels.find(({ id }) => id === channel)!;
    // Stored times are rounded to the microsecond.
    const afterMs = Math.max(this.givenUntilMs.get(channel)! + 0.01, this.order.period.fromMs - 0.01);
    const beforeMs = Math.min(timeMs, this.order.period.toMs) - 0.01;
    return (
      (beforeMs - afterMs > stepMs || timeMs === Infinity) &&
      hasSample(spans, afterMs, beforeMs, this.twin.signals.get(channel).periodMs)
    );
  }

  private note({ definition: _definition, ...reading }: CheckReading): void {
    const { id, state, utilisation } = reading.result;
    if (state !== 'exceeded') return void this.open.delete(id);
    if (!this.open.has(id)) {
      this.open.set(id, { worst: reading, minutes: new Map() });
      this.exceedances.push(this.open.get(id)!);
    }
    const exceedance = this.open.get(id)!;
    // Rounding must not move the time to a later step that holds the same value.
    if (utilisation! > (1 + 1e-9) * exceedance.worst.result.utilisation!) exceedance.worst = reading;
    const minute = minuteOf(reading.asOfMs);
    exceedance.minutes.set(minute, Math.max(utilisation!, exceedance.minutes.get(minute) ?? 0));
  }
}
