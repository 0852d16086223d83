import type { TwinContext } from '../core';
import {
  type DamagePeriod,
  dayMs,
  Fatigue,
  FatigueHistory,
  type FatigueResult,
  floorTo,
  type Joint,
  PriorDamage,
  slotMs,
} from '../fatigue';

export const damageParts = ['prior', 'measured', 'modelled', 'estimated'] as const;
export type DamageParts = Readonly<Record<(typeof damageParts)[number], number>>;

const share = (part: number, whole: number): number =>
  whole > 0 ? Math.max(0, Math.min(1, part / whole)) : +(part >= 0);
const sumOf = (periods: readonly DamagePeriod[], name: 'damage' | 'modelledDamage' | 'coverage'): number =>
  periods.reduce((sum, period) => sum + period[name], 0);

/** A joint's damage at past times, as the ledger has it today. Where it is in doubt it is low, which gives an inspection less credit. */
export class DamagePath {
  readonly result: FatigueResult;
  private read: { fromMs: number; days: (DamagePeriod & { startMs: number })[] } | undefined;

  constructor(
    private readonly twin: TwinContext,
    private readonly joint: Joint,
  ) {
    this.result = twin.part(Fatigue).resultOf(joint);
  }

  get monitoredFromMs(): number {
    return this.twin.part(PriorDamage).monitoredFromMs(this.joint);
  }

  /** When the joint was new, if that is known. */
  get newMs(): number | undefined {
    const { repairedMs } = this.joint;
    const { installedOn } = this.twin.platform;
    // A repair in the yard is no start of the damage.
    return repairedMs === undefined ? installedOn : Math.max(repairedMs, installedOn ?? repairedMs);
  }

  totalAt(timeMs: number): number {
    const { prior, measured, modelled, estimated } = this.at(timeMs);
    return prior + measured + modelled + estimated;
  }

  at(timeMs: number): DamageParts {
    const { twin, result, newMs } = this;
    const {
      priorDamage: prior,
      damage: measured,
      modelledDamage: modelled,
      estimatedDamage: estimated,
    } = result;
    if (timeMs >= twin.nowMs) return { prior, measured, modelled, estimated };
    const fromMs = Math.max(this.monitoredFromMs, this.joint.repairedMs ?? -Infinity);
    if (timeMs <= fromMs)
      return {
        prior: prior * share(timeMs - (newMs ?? fromMs), fromMs - (newMs ?? fromMs)),
        measured: 0,
        modelled: 0,
        estimated: 0,
      };
    if (timeMs >= twin.frontierMs) return { prior, measured, modelled, estimated };
    const dayStartMs = floorTo(timeMs, dayMs);
    const days = this.daysFrom(dayStartMs);
    const slots = twin.part(FatigueHistory).periods(result.id, '10min', dayStartMs, floorTo(timeMs, slotMs));
    const since = (name: 'damage' | 'modelledDamage'): number =>
      Math.max(0, sumOf(days, name) - sumOf(slots, name));
    const coveredSinceMs = dayMs * sumOf(days, 'coverage') - slotMs * sumOf(slots, 'coverage');
    return {
      prior,
      measured: Math.max(0, measured - since('damage')),
      modelled: Math.max(0, modelled - since('modelledDamage')),
      estimated: estimated * (1 - share(twin.frontierMs - timeMs - coveredSinceMs, 1000 * result.missingS)),
    };
  }

  private daysFrom(fromMs: number): DamagePeriod[] {
    if (this.read === undefined || fromMs < this.read.fromMs) {
      const days = this.twin.part(FatigueHistory).periods(this.result.id, 'day', fromMs);
      this.read = { fromMs, days: days.map((day) => ({ ...day, startMs: Date.parse(day.start) })) };
    }
    return this.read.days.filter(({ startMs }) => startMs >= fromMs);
  }
}
