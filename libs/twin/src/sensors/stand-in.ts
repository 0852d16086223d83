import {
  acceptedRuns,
  type Channel,
  Coverage,
  defineTable,
  joinSpans,
  lastTimeOf,
  MemoryStore,
  type SampleBlock,
  samplesBefore,
  type Series,
  sliceSeries,
  type Span,
  spanOf,
} from '@plimsoll/platform';
import type { Delivery, Signal, TwinContext } from '../core';
import { signalSpanTable, Sorter } from '../core/signal';

const badSpansKept = 1000;
/** A hole up to this long is skipped, since a change of sensor for each spike would add false cycles. */
const shortHoleMs = 10_000;

/** From and up to, in sample time. */
type Period = readonly [fromMs: number, toMs: number];

function partsIn(run: Series, periods: readonly Period[]): Series[] {
  const indexAt = (timeMs: number): number => samplesBefore(run, timeMs);
  return periods
    .filter(([fromMs, toMs]) => fromMs <= lastTimeOf(run) && indexAt(fromMs) < indexAt(toMs))
    .map(([fromMs, toMs]) => sliceSeries(run, indexAt(fromMs), indexAt(toMs)));
}

const badTable = defineTable<Span>('bad');

/** A channel's samples, and its fallbacks' in its holes. They take over well before its checks would turn unknown. */
export class StandIn {
  readonly signal: Signal;
  private readonly sources: readonly Signal[];
  private readonly sorter: Sorter;
  private readonly startedMs: number;
  /** The times for which each source has sent missing or failed samples. */
  private readonly bad = new Map<string, Coverage>();
  /** Fallbacks' runs for times without a sample, until it shows whether they are needed. */
  private held: { rank: number; run: Series; delivery: Delivery; sinceMs: number }[] = [];

  constructor(
    private readonly twin: TwinContext,
    { id, ownUnit, fallback }: Channel,
  ) {
    this.sources = [id, ...fallback].map((channel) => twin.signals.get(channel));
    this.signal = twin.signals.define(
      { id: `${id}.preferred`, unit: ownUnit, provenance: 'measured' },
      this.sources,
    );
    this.sorter = new Sorter(twin.store.table(signalSpanTable), this.signal.id, this.signal.staleAfterMs);
    this.startedMs = twin.nowMs;
    const table = new MemoryStore().table(badTable);
    this.sources.forEach((source, rank) => {
      this.bad.set(source.id, new Coverage(table, source.id, joinSpans));
      source.subscribe((run, delivery) => this.take(rank, run, delivery), { repeats: true, uncounted: true });
    });
  }

  onBlock(block: SampleBlock): void {
    const bad = this.bad.get(block.channel);
    if (bad === undefined) return;
    let from = 0;
    for (const [to, next] of [...acceptedRuns(block), [block.values.length, 0]] as const) {
      if (to > from) {
        const run = sliceSeries(block, from, to);
        for (const range of bad.uncovered(run)) bad.add(spanOf(sliceSeries(run, ...range)));
      }
      from = next;
    }
  }

  /** Passes on the held samples that have turned out to be needed. */
  settle(): void {
    const { nowMs } = this.twin;
    const held = this.held.splice(0).sort((a, b) => a.rank - b.rank);
    if (held.length === 0) return;
    const [liveHoles, lateHoles] = [true, false].map((isLive) =>
      this.sources.map((source) => this.holesOf(source, isLive)),
    );
    for (const { rank, run, delivery } of held) {
      const parts = (delivery.kind === 'live' ? liveHoles : lateHoles)!
        .slice(0, rank)
        .reduce((left, periods) => left.flatMap((part) => partsIn(part, periods)), [run]);
      for (const part of parts)
        for (const range of this.sorter.coverage.uncovered(part))
          this.pass(sliceSeries(part, ...range), delivery);
    }
    this.held = held.filter(
      ({ run, sinceMs }) => Math.abs(nowMs - sinceMs) <= this.signal.staleAfterMs && this.isMissing(run),
    );
  }

  flush(): void {
    this.sorter.flush();
    for (const bad of this.bad.values()) {
      bad.forgetBeyond(badSpansKept);
      bad.flush();
    }
  }

  private take(rank: number, run: Series, delivery: Delivery): void {
    if (delivery.kind === 'uncounted') {
      if (this.sources.slice(0, rank).every((source) => this.isSilent(source)))
        this.signal.deliver(run, delivery);
      return;
    }
    if (rank === 0) return this.pass(run, delivery);
    if (delivery.kind === 'live' && this.sources.slice(0, rank).every((source) => this.isSilent(source))) {
      this.settle();
      this.pass(run, delivery);
    } else if (delivery.kind !== 'repeat' && this.isMissing(run)) {
      // A view would keep its whole message in memory.
      this.held.push({
        rank,
        run: { ...run, values: run.values.slice() },
        delivery,
        sinceMs: this.twin.nowMs,
      });
    }
  }

  private pass(run: Series, delivery: Delivery): void {
    this.sorter.sort(run, delivery, (part, sorted) => this.signal.deliver(part, sorted));
  }

  private isMissing(run: Series): boolean {
    return this.sorter.coverage.uncovered(run).length > 0;
  }

  private isSilent(source: Signal): boolean {
    return this.twin.nowMs - Math.max(source.arrivedAtMs, this.startedMs) > source.staleAfterMs / 2;
  }

  /** Against late samples a hole counts only if the source is silent, since its own backlog may yet come. */
  private holesOf(source: Signal, isLive: boolean): Period[] {
    const { periodMs, staleAfterMs } = source;
    const coverage = this.twin.signals.coverageOf(source.id)!;
    const isSilent = this.isSilent(source);
    const holes = isLive || isSilent ? coverage.holes() : [];
    if (isSilent)
      holes.push(
        { afterMs: -Infinity, beforeMs: coverage.spans[0]?.firstMs ?? Infinity },
        { afterMs: coverage.newest?.lastMs ?? -Infinity, beforeMs: Infinity },
      );
    const skippedMs = Math.min(staleAfterMs / 2, Math.max(shortHoleMs, 1.5 * periodMs));
    return [
      ...this.bad
        .get(source.id)!
        .spans.map(({ firstMs, lastMs }): Period => [firstMs - periodMs / 2, lastMs + periodMs / 2]),
      ...holes.map(({ afterMs, beforeMs }): Period => [afterMs + periodMs / 2, beforeMs - periodMs / 2]),
    ].filter(([fromMs, toMs]) => toMs - fromMs > skippedMs);
  }
}
