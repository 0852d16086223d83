import { suggestion } from '@plimsoll/platform';
import {
  addHistograms,
  emptyHistogram,
  histogramBins,
  OutOfRangeError,
  type RangeBin,
  type RangeHistogram,
} from '@plimsoll/rules';
import { atOnce, eachPage, isoTime, type Steps, type TwinContext } from '../core';
import { PointStresses } from '../stress';
import { Fatigue, type Joint } from './fatigue';
import { type Counted, dayMs, floorTo, slotMs } from './segment';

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
  periods(pointId: string, step: '10min' | 'day', fromMs?: number, toMs?: number): DamagePeriod[] {
    return atOnce(this.periodsInSteps(pointId, step, fromMs, toMs));
  }

  periodsInSteps(
    pointId: string,
    step: '10min' | 'day',
    fromMs = step === 'day' ? -Infinity : this.twin.frontierMs - 7 * dayMs,
    toMs = Infinity,
  ): Steps<DamagePeriod[]> {
    return this.ofOneRevision(pointId, () => this.readPeriods(pointId, step, fromMs, toMs));
  }

  /** Since the last repair. Whole days include their open cycles as halves; part of a day has the closed ones of its ten-minute rows. */
  histogram(pointId: string, fromMs?: number, toMs?: number): RangeHistogram {
    return atOnce(this.histogramInSteps(pointId, fromMs, toMs));
  }

  histogramInSteps(pointId: string, fromMs = -Infinity, toMs = Infinity): Steps<RangeHistogram> {
    return this.ofOneRevision(pointId, () => this.readHistogram(pointId, fromMs, toMs));
  }

  bins(pointId: string, fromMs?: number, toMs?: number): RangeBin[] {
    return atOnce(this.binsInSteps(pointId, fromMs, toMs));
  }

  *binsInSteps(pointId: string, fromMs?: number, toMs?: number): Steps<RangeBin[]> {
    return histogramBins(yield* this.histogramInSteps(pointId, fromMs, toMs));
  }

  /** Reads again if a repair or a recount came between the steps, which would show some days twice or not at all. */
  private *ofOneRevision<T>(pointId: string, read: () => Steps<T>): Steps<T> {
    const { ledger } = this.joint(pointId);
    for (;;) {
      const revision = ledger?.revision;
      const result = yield* read();
      if (ledger?.revision === revision) return result;
    }
  }

  private *readPeriods(
    pointId: string,
    step: '10min' | 'day',
    fromMs: number,
    toMs: number,
  ): Steps<DamagePeriod[]> {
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
    for (const epoch of ledger?.epochs ?? []) {
      yield* eachPage<Counted>(
        floorTo(fromMs, stepMs),
        (nextMs, limit) => epoch.ledger[step === 'day' ? 'days' : 'slots'](nextMs, toMs, limit),
        (rows) => {
          for (const { timeMs, value } of rows) {
            const period = periodAt(timeMs);
            period[isMeasured ? 'damage' : 'modelledDamage'] += value.damage;
            period.cycles += value.cycles;
            period.samples += value.samples;
            period.maxRangeMPa = Math.max(period.maxRangeMPa, value.maxNominalRangeMPa);
            period.coverage = Math.min(1, period.coverage + value.measuredMs / stepMs);
          }
        },
      );
    }
    for (const model of models) {
      yield* eachPage(
        floorTo(fromMs, stepMs),
        (nextMs, limit) => model.periods(nextMs, toMs, limit),
        (rows) => rows.forEach(({ timeMs, value }) => (periodAt(timeMs).modelledDamage += value)),
      );
    }
    return [...periods].sort(([a], [b]) => a - b).map(([, period]) => period);
  }

  private *readHistogram(pointId: string, fromMs: number, toMs: number): Steps<RangeHistogram> {
    const wholeDays = [fromMs, toMs].every((timeMs) => !Number.isFinite(timeMs) || timeMs % dayMs === 0);
    let sum = emptyHistogram;
    for (const { ledger } of this.joint(pointId).ledger?.sinceRepair ?? []) {
      if (wholeDays) sum = addHistograms(sum, yield* ledger.histogramInSteps(fromMs, toMs));
      else
        yield* eachPage(
          floorTo(fromMs, slotMs),
          (nextMs, limit) => ledger.slots(nextMs, toMs, limit),
          (rows) => rows.forEach(({ value }) => (sum = addHistograms(sum, value.histogram))),
        );
    }
    return sum;
  }
}
