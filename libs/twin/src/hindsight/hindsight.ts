import { lastTimeOf, type Series, type Span } from '@plimsoll/platform';
import { AlarmBoard, CheckAlarms, priorityOf, urgencyOf } from '../alarms';
import { DeckLevel, Footings, Preloads } from '../checks';
import type { CheckReading, Delivery, Part, Signal, TwinContext } from '../core';
import { PeakLog } from '../outlook';
import { Motions, Weather } from '../weather';
import { KnownExceedances, knownTable } from './known-exceedances';
import { reachOf, type ReviewFindings, type ReviewOrder } from './review';
import { siteKnowledgeAt } from './site-knowledge';
import { slowTwin } from './slow-twin';
import { WaitingPeriods, waitingTable } from './waiting-periods';

/** A tick stands for the samples that are up to this much older than their channel's newest. */
const seenWithinMs = 15_000;
const reviewedAtOnceMs = 3_600_000;
/** A known exceedance is logged again when it turns out worse by this factor. */
const worseBy = 1.05;
/** The waits before a review that lacked samples is tried again. */
const againAfterMs = [30_000, 300_000, 3_600_000, 21_600_000];

interface Times {
  readonly fromMs: number;
  readonly lastMs: number;
}

/**
 * The slow checks see only the values as they stand at a tick. This notes the samples that passed
 * them by, in a backlog or a long block, and has those times reviewed from the stored samples.
 * It is a part only of a twin whose owner runs the reviews.
 */
export class Hindsight implements Part {
  private readonly channels: readonly Signal[];
  private readonly waiting: WaitingPeriods;
  private readonly known: KnownExceedances;
  /** For each channel, the samples that the next tick stands for. */
  private readonly sinceTick = new Map<Signal, Times>();

  constructor(private readonly twin: TwinContext) {
    this.waiting = new WaitingPeriods(twin.store.table(waitingTable), twin.nowMs);
    this.known = new KnownExceedances(twin.store.table(knownTable));
    const ids = new Set(slowTwin(twin.platform, twin.nowMs).checks.map(({ id }) => id));
    const signals = [
      ...twin.part(Weather).signals,
      ...twin.part(Motions).signals,
      ...twin.part(DeckLevel).signals,
      ...twin.part(Footings).signals,
      ...(twin.platform.jackUp?.elevated ? twin.part(Preloads).signals : []),
    ];
    this.channels = [...new Set(signals.flatMap(({ channels }) => channels))].map((id) =>
      twin.signals.get(id),
    );
    for (const signal of this.channels) signal.subscribe((run, delivery) => this.note(signal, run, delivery));
    // It must hear of a reading after the alarms have.
    twin.part(CheckAlarms);
    twin.checks.hasReviews = true;
    twin.checks.addObserver({
      observe: (reading) => {
        if (reading.result.state === 'exceeded' && ids.has(reading.result.id)) this.noteAlarm(reading);
      },
      observeLate: ({ result: { id, state, utilisation }, asOfMs }) => {
        if (state === 'exceeded' && ids.has(id)) this.known.add(id, asOfMs, utilisation!);
      },
      observeNotApplicable: () => undefined,
    });
  }

  /** The sample time that is still to be reviewed. */
  get waitingMs(): number {
    return this.waiting.lengthMs;
  }

  tick(): void {
    this.sinceTick.clear();
  }

  flush(): void {
    this.waiting.flush();
  }

  /** The next review that is due. There is no other before it is concluded or put back. */
  next(): ReviewOrder | undefined {
    const period = this.waiting.take(this.twin.nowMs, reviewedAtOnceMs);
    if (period === undefined) return undefined;
    const { signals, modeLog } = this.twin;
    const touches = ({ firstMs, lastMs }: Span): boolean =>
      firstMs <= period.toMs && lastMs >= period.fromMs - 1;
    const channels = this.channels.map((signal) => ({
      id: signal.id,
      reachMs: reachOf(signal),
      spans: signals.coverageOf(signal.id)!.spans.filter(touches),
    }));
    return {
      period,
      channels,
      modeChanges: modeLog.changes,
      site: siteKnowledgeAt(this.twin, period.fromMs),
    };
  }

  /** Logs what it found that no alarm has told of. Returns the channels whose samples it gives up on. */
  conclude({ period }: ReviewOrder, { exceedances, peaks, lacking }: ReviewFindings): readonly string[] {
    this.twin.part(PeakLog).include(peaks);
    for (const { worst, minutes } of exceedances) {
      const { id, utilisation } = worst.result;
      const times = [...minutes.keys()];
      const told = this.known.highest(id, times[0]!, times.at(-1)!);
      const isNews = utilisation! > worseBy * told;
      if (isNews) this.twin.checks.reportLate(worst);
      // Only what was told counts as known, or a slow rise would never be news.
      for (const [timeMs, highest] of minutes)
        this.known.add(id, timeMs, isNews ? highest : Math.min(highest, told));
    }
    this.waiting.release();
    const waitMs = againAfterMs[period.tries];
    if (lacking.length === 0 || waitMs === undefined) return lacking;
    this.waiting.add({ ...period, tries: period.tries + 1 }, this.twin.nowMs, waitMs);
    return [];
  }

  /** For a review whose samples could not be read. */
  putBack({ period }: ReviewOrder): void {
    this.waiting.release();
    this.waiting.add(period, this.twin.nowMs);
  }

  private note(signal: Signal, run: Series, { receivedMs }: Delivery): void {
    const { nowMs, signals } = this.twin;
    const held = this.sinceTick.get(signal);
    const isSeen = (fromMs: number): boolean =>
      nowMs - receivedMs <= signal.staleAfterMs &&
      (signal.newest?.timeMs ?? Infinity) - fromMs <= seenWithinMs;
    const wait = ({ fromMs, lastMs }: Times): void => {
      const toMs = Math.min(lastMs + reachOf(signal), signals.newestMs) + 1;
      this.waiting.add({ fromMs, toMs, tries: 0 }, nowMs);
    };
    const own = { fromMs: run.startMs, lastMs: lastTimeOf(run) };
    if (held !== undefined && !isSeen(held.fromMs)) {
      wait(held);
      this.sinceTick.delete(signal);
    }
    if (!isSeen(own.fromMs)) return wait(own);
    const { fromMs, lastMs } = this.sinceTick.get(signal) ?? own;
    this.sinceTick.set(signal, {
      fromMs: Math.min(fromMs, own.fromMs),
      lastMs: Math.max(lastMs, own.lastMs),
    });
  }

  private noteAlarm(reading: CheckReading): void {
    const { id, utilisation } = reading.result;
    const alarm = this.twin.part(AlarmBoard).find(id);
    if (alarm?.active && urgencyOf(alarm.priority) >= urgencyOf(priorityOf(reading, 'exceeded')))
      this.known.add(id, reading.asOfMs, utilisation!);
  }
}
