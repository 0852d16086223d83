import type { Period } from '@plimsoll/platform';
import {
  copyResidue,
  type CycleRecorder,
  type CycleSums,
  CycleTally,
  type FatigueDetail,
  joinResidues,
  type Residue,
} from '@plimsoll/rules';

export const slotMs = 600_000;
export const dayMs = 86_400_000;

export const floorTo = (timeMs: number, stepMs: number): number => Math.floor(timeMs / stepMs) * stepMs;

/** The UTC days that a period touches. */
export const wholeDays = ({ fromMs, toMs }: Period): Period => ({
  fromMs: floorTo(fromMs, dayMs),
  toMs: Math.ceil(toMs / dayMs) * dayMs,
});

/** Closed cycles, and the samples that they were counted from. */
export interface Counted extends CycleSums {
  readonly samples: number;
  readonly measuredMs: number;
}

export const nothingCounted: Counted = {
  damage: 0,
  cycles: 0,
  maxNominalRangeMPa: 0,
  samples: 0,
  measuredMs: 0,
};

export function addCounted(a: Counted, b: CycleSums & Partial<Counted>): Counted {
  return {
    damage: a.damage + b.damage,
    cycles: a.cycles + b.cycles,
    maxNominalRangeMPa: Math.max(a.maxNominalRangeMPa, b.maxNominalRangeMPa),
    samples: a.samples + (b.samples ?? 0),
    measuredMs: a.measuredMs + (b.measuredMs ?? 0),
  };
}

/** A period of a stress record, reduced to what a rainflow count needs of it. */
export interface PeriodCount extends Counted {
  readonly firstMs: number;
  readonly lastMs: number;
  readonly periodMs: number;
  /** The length of its holes. */
  readonly missingMs: number;
  readonly residue: Residue;
}

/** The time without samples between two neighbours. A step too short for a sample is jitter. */
export function missingBetween(
  earlier: { lastMs: number; periodMs: number },
  later: { firstMs: number },
): number {
  const stepMs = later.firstMs - earlier.lastMs;
  return stepMs < 1.9 * earlier.periodMs ? 0 : stepMs - earlier.periodMs;
}

/** Joins counts, given in time order, as one pass over their samples would. `also` gets the cycles that close. */
export function joinCounts(
  counts: readonly PeriodCount[],
  detail: FatigueDetail,
  also?: CycleRecorder,
): PeriodCount | undefined {
  const [first] = counts;
  if (first === undefined || counts.length === 1) return first;
  const tally = new CycleTally(detail);
  const recorder: CycleRecorder = {
    record(...cycles) {
      tally.record(...cycles);
      also?.record(...cycles);
    },
  };
  const residue = copyResidue(first.residue);
  let counted = addCounted(nothingCounted, first);
  let { missingMs } = first;
  for (let i = 1; i < counts.length; i++) {
    const count = counts[i]!;
    joinResidues(residue, count.residue, recorder);
    counted = addCounted(counted, count);
    missingMs += count.missingMs + missingBetween(counts[i - 1]!, count);
  }
  const { lastMs, periodMs } = counts.at(-1)!;
  return { ...addCounted(counted, tally), firstMs: first.firstMs, lastMs, periodMs, missingMs, residue };
}
