import { suggestion } from '@plimsoll/platform';
import {
  addHistograms,
  emptyHistogram,
  histogramBins,
  OutOfRangeError,
  type RangeBin,
  type RangeHistogram,
} from '@plimsoll/rules';
import { isoTime, type TwinContext } from '../core';
import { PointStresses } from '../stress';
import { Fatigue, type Joint } from './fatigue';
import { dayMs, floorTo, slotMs } from './period-count';

export interface DamagePeriod {
  readonly start: string;
  /** Of the cycles that closed in it. What is still open is in the joint's total alone. */
  damage: number;
  modelledDamage: number;
  cycles: number;
  samples: number;
  maxRangeMPa: number;
  coverage: number;
}

/** Reads the ledgers by period. It sees what has been flushed. */
export class FatigueHistory {
  constructor(private readonly twin: TwinContext) {}

  joint(pointId: string): Joint {
    const { joints } = this.twin.part(Fatigue);
    const joint = joints.get(pointId);
    if (joint === undefined)
      throw new OutOfRangeError(
        `There is no point "${pointId}" with a fatigue ledger. ${suggestion(pointId.slice(0, 64), joints.keys())}`,
      );
    return joint;
  }

  /** Oldest first, from before a repair too. Without a start, ten-minute rows go back a week. */
  periods(
    pointId: string,
    step: '10min' | 'day',
    fromMs = step === 'day' ? -Infinity : this.twin.frontierMs - 7 * dayMs,
    toMs = Infinity,
  ): DamagePeriod[] {
    const { ledger, models } = this.joint(pointId);
    const stepMs = step === 'day' ? dayMs : slotMs;
    const isMeasured = this.twin.part(PointStresses).forFatigue(pointId)?.signal.provenance === 'measured';
    const periods = new Map<number, DamagePeriod>();
    const periodAt = (timeMs: number): DamagePeriod => {
      const startMs = floorTo(timeMs, stepMs);
      if (!periods.has(startMs))
        periods.set(startMs, {
          start: isoTime(startMs),
          damage: 0,
          modelledDamage: 0,
          cycles: 0,
          samples: 0,
          maxRangeMPa: 0,
          coverage: 0,
        });
      return periods.get(startMs)!;
    };
    const firstMs = floorTo(fromMs, stepMs);
    for (const epoch of ledger?.epochs ?? []) {
      for (const { timeMs, value } of epoch.ledger[step === 'day' ? 'days' : 'slots'](firstMs, toMs)) {
        const period = periodAt(timeMs);
        period[isMeasured ? 'damage' : 'modelledDamage'] += value.damage;
        period.cycles += value.cycles;
        period.samples += value.samples;
        period.maxRangeMPa = Math.max(period.maxRangeMPa, value.maxNominalRangeMPa);
        period.coverage = Math.min(1, period.coverage + value.measuredMs / stepMs);
      }
    }
    for (const model of models)
      for (const { timeMs, value } of model.periods(firstMs, toMs)) periodAt(timeMs).modelledDamage += value;
    return [...periods].sort(([a], [b]) => a - b).map(([, period]) => period);
  }

  /** Since the last repair. Whole days include their open cycles as halves; part of a day has the closed ones of its ten-minute rows. */
  histogram(pointId: string, fromMs = -Infinity, toMs = Infinity): RangeHistogram {
    const wholeDays = [fromMs, toMs].every((timeMs) => !Number.isFinite(timeMs) || timeMs % dayMs === 0);
    return (this.joint(pointId).ledger?.sinceRepair ?? [])
      .flatMap(({ ledger }) =>
        wholeDays
          ? [ledger.histogram(fromMs, toMs)]
          : ledger.slots(floorTo(fromMs, slotMs), toMs).map(({ value }) => value.histogram),
      )
      .reduce((sum, histogram) => addHistograms(sum, histogram), emptyHistogram);
  }

  bins(pointId: string, fromMs?: number, toMs?: number): RangeBin[] {
    return histogramBins(this.histogram(pointId, fromMs, toMs));
  }
}
