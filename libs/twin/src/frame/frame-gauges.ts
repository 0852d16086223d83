import { defineTable, type Table } from '@plimsoll/platform';
import { type Delivery, type Part, type Signal, type TwinContext, UnknownInput } from '../core';
import { signalSpanTable, Sorter } from '../core/signal';
import { Redundancy } from '../sensors';
import { gatherGauges, gatherUncounted, type GatheredGauges, type GaugeRun } from '../stress/gathered-gauges';
import { type FrameRun, GaugeView, sliceRun } from './gauge-view';
import { PlatformFrame } from './platform-frame';
import { restoredRuns, type StoredRun, storedRun } from './stored-run';

/** Gets each time once. */
type Listener = (run: FrameRun, view: GaugeView, delivery: Delivery) => void;

const waitingTable = defineTable<{ run: StoredRun; delivery: Delivery }>('frame-waiting');

/** A frame that is never solved must not fill the disk. What is let go is a hole, which a recount fills. */
const mostWaiting = 20_000;
const releasedInTick = 50;
const viewsKept = 16;

/** The gauges that are placed on the frame, gathered by time. Their samples wait in the store while it is being solved. */
export class FrameGauges implements Part {
  readonly signals: readonly Signal[];
  private readonly frame: PlatformFrame | undefined;
  private readonly listeners: Listener[] = [];
  private readonly checkers: Listener[] = [];
  private readonly settleUncounted?: () => void;
  private readonly views = new Map<string, GaugeView>();
  private readonly waiting: Table<{ run: StoredRun; delivery: Delivery }>;
  private readonly queue: { first: number; next: number };
  private readonly gathering?: { readonly gauges: GatheredGauges; readonly sorter: Sorter };
  private lacked?: { readonly atMs: number; readonly error: UnknownInput };
  private newest?: { readonly view: GaugeView; readonly timeMs: number; heardAtMs: number };

  constructor(private readonly twin: TwinContext) {
    this.frame = PlatformFrame.of(twin.platform);
    twin.part(Redundancy);
    this.signals = (this.frame?.layout.gauges ?? []).map(({ id }) => twin.signals.preferred(id));
    this.waiting = twin.store.table(waitingTable);
    const [first, last] = [false, true].map((newestFirst) =>
      this.frame ? this.waiting.range('', { limit: 1, newestFirst })[0]?.timeMs : undefined,
    );
    this.queue = { first: first ?? 0, next: last === undefined ? 0 : last + 1 };
    if (this.signals.length === 0) return;
    this.gathering = {
      sorter: new Sorter(twin.store.table(signalSpanTable), 'frame.gauges', this.staleAfterMs),
      gauges: gatherGauges(twin, this.signals, (run) => this.take(run)),
    };
    this.settleUncounted = gatherUncounted(twin, this.signals, this.gathering.gauges, (gathered) => {
      if (this.frame!.solution === undefined) return;
      const [run, { receivedMs }] = [this.inMPa(gathered), gathered];
      for (const listener of this.checkers)
        listener(run, this.viewOf(run.gauges), { receivedMs, kind: 'uncounted' });
    });
  }

  get staleAfterMs(): number {
    return Math.max(0, ...this.signals.map((signal) => signal.staleAfterMs));
  }

  /** One that checks limits asks for the `uncounted` samples too. */
  listen(listener: Listener, { uncounted = false } = {}): void {
    this.listeners.push(this.twin.faults.contained(listener));
    if (uncounted) this.checkers.push(this.listeners.at(-1)!);
  }

  /** The frame must have been solved. */
  viewOf(ids: readonly string[]): GaugeView {
    const key = ids.join();
    const view =
      this.views.get(key) ??
      new GaugeView(
        this.frame!.solution!.basis,
        ids.map((id) => this.frame!.layout.gauges.find((gauge) => gauge.id === id)!),
      );
    this.views.delete(key);
    this.views.set(key, view);
    if (this.views.size > viewsKept) this.views.delete(this.views.keys().next().value!);
    return view;
  }

  /** The gauges behind the newest samples, and the time of those, while they are fresh. */
  get present(): { readonly view: GaugeView; readonly timeMs: number } | undefined {
    return this.newest && this.twin.nowMs - this.newest.heardAtMs <= this.staleAfterMs
      ? this.newest
      : undefined;
  }

  /** Why the gauges do not give the stress of a place that is asked about. */
  lack(): UnknownInput {
    // Thousands of checks may ask in one tick.
    if (this.lacked?.atMs !== this.twin.nowMs)
      this.lacked = { atMs: this.twin.nowMs, error: this.whyLacking() };
    return this.lacked.error;
  }

  private whyLacking(): UnknownInput {
    if (this.signals.length === 0) return new UnknownInput('no gauge is placed on the structure');
    if (this.queue.next > this.queue.first)
      return new UnknownInput(this.frame!.solver.fault ?? 'the frame is being solved');
    const silent = this.signals.filter((signal) => signal.staleness(this.twin.nowMs) !== undefined);
    if (silent.length === 0)
      return new UnknownInput(
        this.present ? 'the gauges cannot see it' : 'the gauges gave no usable samples with matching times',
      );
    return new UnknownInput(
      `${silent[0]!.staleness(this.twin.nowMs)}${silent.length > 1 ? `, nor have ${silent.length - 1} more of the structure's gauges` : ''}`,
    );
  }

  /** Takes the times that a recount has counted as seen, so that no fill counts them again. */
  includeTimesOf(recount: FrameGauges): void {
    for (const { firstMs, lastMs, periodMs } of recount.gathering?.sorter.coverage.spans ?? []) {
      const values = new Float64Array(Math.round((lastMs - firstMs) / periodMs) + 1);
      this.gathering!.sorter.sort(
        { startMs: firstMs, periodMs, values },
        { receivedMs: lastMs },
        () => undefined,
      );
    }
  }

  tick(): void {
    this.settleUncounted?.();
    if (this.newest) this.newest.heardAtMs = Math.min(this.newest.heardAtMs, this.twin.nowMs);
    this.gathering?.gauges.closeIdle(this.twin.nowMs - 0.75 * this.staleAfterMs);
    this.release(releasedInTick);
  }

  finish(): void {
    this.gathering?.gauges.closeIdle(Infinity);
    this.release(mostWaiting);
  }

  flush(): void {
    this.gathering?.sorter.flush();
  }

  private inMPa({ startMs, periodMs, gauges, columns }: GaugeRun): FrameRun {
    const placed = gauges.map((gauge) => this.frame!.layout.gauges[gauge]!);
    return {
      startMs,
      periodMs,
      gauges: placed.map(({ id }) => id),
      columns: columns.map(
        (column, i) => new Float32Array(column.map((value) => value * placed[i]!.mpaPerUnit)),
      ),
    };
  }

  private take(gathered: GaugeRun): void {
    const { startMs, periodMs, columns, receivedMs, isOld } = gathered;
    const whole = this.inMPa(gathered);
    this.gathering!.sorter.sort(
      { startMs, periodMs, values: columns[0]! },
      { receivedMs, isOld },
      (part, delivery) => {
        if (delivery.kind === 'repeat') return;
        const from = Math.round((part.startMs - startMs) / periodMs);
        const run = sliceRun(whole, from, from + part.values.length);
        const { queue } = this;
        if (queue.next === queue.first && this.frame!.solution) return this.pass(run, delivery);
        this.waiting.put('', queue.next++, { run: storedRun(run), delivery });
        if (queue.next - queue.first > mostWaiting) this.waiting.delete('', queue.first++);
      },
    );
  }

  private release(limit: number): void {
    if (this.queue.next === this.queue.first || this.frame!.solution === undefined) return;
    for (const { timeMs, value } of this.waiting.range('', { limit })) {
      this.waiting.delete('', timeMs);
      this.queue.first = timeMs + 1;
      for (const run of restoredRuns(value.run, this.frame!.layout.gauges)) this.pass(run, value.delivery);
    }
  }

  private pass(run: FrameRun, delivery: Delivery): void {
    const view = this.viewOf(run.gauges);
    if (delivery.kind === 'live')
      this.newest = {
        view,
        timeMs: run.startMs + (run.columns[0]!.length - 1) * run.periodMs,
        heardAtMs: delivery.receivedMs,
      };
    for (const listener of this.listeners) listener(run, view, delivery);
  }
}
