import { Coverage, lastTimeOf, type Series, sliceSeries } from '@plimsoll/platform';
import {
  addHistograms,
  countSamples,
  type CycleRecorder,
  CycleTally,
  emptyHistogram,
  emptyResidue,
  type FatigueDetail,
  joinResidues,
} from '@plimsoll/rules';
import { forEachStep } from '../core/clock-steps';
import { type LedgerPlace, type CountedSpan, spansKey, type Tallied } from './ledger-tables';
import {
  addCounted,
  floorTo,
  joinCounts,
  missingBetween,
  nothingCounted,
  type PeriodCount,
  slotMs,
} from './period-count';

/** Holes that a day keeps open for late data: while its samples arrive, and afterwards. */
export const openHoles = { active: 20_000, settled: 100 };

const nothingTallied: Tallied = { ...nothingCounted, histogram: emptyHistogram };

function addTallied(a: Tallied, b: Tallied): Tallied {
  return { ...addCounted(a, b), histogram: addHistograms(a.histogram, b.histogram) };
}

class Addition extends CycleTally {
  samples = 0;
  measuredMs = 0;
}

/** One UTC day of a ledger. Days are counted apart and joined, so that any of them can be recounted alone. */
export class LedgerDay implements CycleRecorder {
  private readonly coverage: Coverage<CountedSpan>;
  private tallied: Tallied;
  /** By slot: what is not in the store yet. */
  private readonly additions = new Map<number, Addition>();
  private joined: PeriodCount | undefined;

  constructor(
    private readonly place: LedgerPlace,
    readonly startMs: number,
    private readonly detail: FatigueDetail,
  ) {
    const { tables, key } = place;
    this.tallied = tables.dayTallies.get(key, startMs) ?? nothingTallied;
    this.coverage = new Coverage(tables.spans, spansKey(key, startMs), (earlier, later) => {
      joinResidues(earlier.residue, later.residue, this);
      const missingMs = earlier.missingMs + later.missingMs + missingBetween(earlier, later);
      return {
        firstMs: earlier.firstMs,
        lastMs: later.lastMs,
        periodMs: later.periodMs,
        residue: earlier.residue,
        missingMs,
      };
    });
  }

  /** Counts the samples that it has not seen, and gives their number. */
  count(run: Series): number {
    let counted = 0;
    for (const [from, to] of this.coverage.uncovered(run)) {
      const part = sliceSeries(run, from, to);
      const residue = emptyResidue();
      countSamples(residue, part, this);
      this.coverage.add({
        firstMs: part.startMs,
        lastMs: lastTimeOf(part),
        periodMs: part.periodMs,
        residue,
        missingMs: 0,
      });
      forEachStep(part, slotMs, (slotStartMs, inSlot) => {
        const addition = this.additionAt(slotStartMs);
        addition.samples += inSlot.values.length;
        addition.measuredMs += inSlot.values.length * inSlot.periodMs;
      });
      counted += to - from;
      this.joined = undefined;
    }
    return counted;
  }

  record(ranges: Float64Array, timesMs: Float64Array, count: number, weight: number): void {
    for (let from = 0, to = 0; from < count; from = to) {
      const startMs = floorTo(timesMs[from]!, slotMs);
      while (++to < count && timesMs[to]! >= startMs && timesMs[to]! < startMs + slotMs);
      this.additionAt(startMs).addRanges(ranges, from, to, weight);
    }
  }

  /** Closes the shortest holes for good, until `limit` are left. */
  keepHoles(limit: number): void {
    const surplus = this.coverage.spans.length - 1 - limit;
    if (surplus <= 0) return;
    const shortest = this.coverage
      .holes()
      .map((hole, index) => ({ index, lengthMs: hole.beforeMs - hole.afterMs }))
      .sort((a, b) => a.lengthMs - b.lengthMs)
      .slice(0, surplus);
    for (const { index } of shortest.sort((a, b) => b.index - a.index)) this.coverage.closeHole(index);
    this.joined = undefined;
  }

  total(): PeriodCount {
    if (this.joined !== undefined) return this.joined;
    const spans = joinCounts(spansAsCounts(this.coverage.spans), this.detail)!;
    const counted = [this.tallied, ...this.additions.values()].reduce(addCounted, spans);
    return (this.joined = { ...spans, ...counted });
  }

  /** Gives the slots that changed, by their start. */
  flush(): Map<number, Tallied> {
    const { tables, key } = this.place;
    const changed = new Map<number, Tallied>();
    this.coverage.flush();
    for (const [startMs, addition] of this.additions) {
      const added = { ...addCounted(nothingCounted, addition), histogram: addition.histogram };
      const slot = addTallied(tables.slots.get(key, startMs) ?? nothingTallied, added);
      tables.slots.put(key, startMs, slot);
      changed.set(startMs, slot);
      this.tallied = addTallied(this.tallied, added);
    }
    this.additions.clear();
    tables.dayTallies.put(key, this.startMs, this.tallied);
    tables.days.put(key, this.startMs, this.total());
    return changed;
  }

  private additionAt(slotStartMs: number): Addition {
    let addition = this.additions.get(slotStartMs);
    if (addition === undefined) this.additions.set(slotStartMs, (addition = new Addition(this.detail)));
    return addition;
  }
}

export function spansAsCounts(spans: readonly CountedSpan[]): PeriodCount[] {
  return spans.map((span) => ({ ...nothingCounted, ...span }));
}
