import { type LifeYears, rangeFactor, simplifiedWeibull, yearsUntil } from '@plimsoll/rules';
import { isoTime, type TwinContext } from '../core';
import { dayMs, Fatigue, type Joint } from '../fatigue';
import {
  type CrackForecast,
  crackForecast,
  dateOf,
  longestLifeYears,
  yearsToFailure,
} from './crack-forecast';
import type { RateBasis } from './damage-rate';
import { JointProspect } from './joint-prospect';
import { dueMsOf, failedBy, yearMs } from './schedule';

export interface LifeResult {
  readonly id: string;
  readonly totalDamage: number;
  readonly allowableDamage: number;
  /** The median. */
  readonly damagePerYear: number | null;
  /** Null while the record is too short, and so is all that follows from it. */
  readonly basis: RateBasis | null;
  /** Until the allowable damage is reached. A cracked joint has none. */
  readonly remainingYears: LifeYears | null;
  readonly remainingUntil: Readonly<Record<keyof LifeYears, string>> | null;
  /** Until the joint cracks through, given its inspections. Null where the scatter of its S-N curve is not known. */
  readonly yearsToFailure: LifeYears | null;
  /** That it has cracked through by now, given its inspections. */
  readonly probabilityOfFailure: number | null;
  /** The day on which the plan has it due or, if sooner, the P10 day of its allowable damage. */
  readonly inspectBy: string | null;
  /** Null unless one was found, and is neither repaired nor withdrawn. */
  readonly crack: CrackForecast | null;
  /** The straight line from none at the start of service to the allowable at its end. Null without `installedOn`. */
  readonly designLine: {
    readonly from: string;
    readonly until: string;
    readonly damageNow: number;
    readonly consumption: number;
  } | null;
  /** RS 2.4.4.11: the life must be 1.1 times the service life. */
  readonly serviceLife: {
    readonly requiredYears: number;
    readonly expectedYears: number;
    readonly utilisation: number;
  } | null;
  /** DNV-RP-C103 5.4.5. */
  readonly weibull: {
    readonly range20YearsMPa: number;
    readonly damage: number;
    readonly utilisation: number;
  } | null;
}

const eachQuantile = <T>(
  { p10, p50, p90 }: LifeYears,
  map: (years: number) => T,
): Record<keyof LifeYears, T> => ({
  p10: map(p10),
  p50: map(p50),
  p90: map(p90),
});

/** Remaining life, worked out when it is asked for. It takes too long for the alarm thread. */
export class Life {
  constructor(private readonly twin: TwinContext) {}

  /** The joint to inspect first comes first. One with no basis yet follows those that are due. */
  results(): LifeResult[] {
    const dueOf = ({ inspectBy }: LifeResult): string => inspectBy ?? isoTime(this.twin.nowMs + dayMs);
    return [...this.twin.part(Fatigue).joints.values()]
      .map((joint) => this.resultOf(joint))
      .sort(
        (a, b) =>
          Number(b.crack !== null) - Number(a.crack !== null) ||
          dueOf(a).localeCompare(dueOf(b)) ||
          b.totalDamage / b.allowableDamage - a.totalDamage / a.allowableDamage,
      );
  }

  resultOf(joint: Joint): LifeResult {
    const { nowMs } = this.twin;
    const prospect = new JointProspect(this.twin, joint);
    const { rate, future, model, limits } = prospect;
    const { totalDamage, allowableDamage, provenance } = prospect.path.result;
    const isCracked = prospect.cracks.length > 0;
    const course = isCracked ? prospect.crackCourse() : model && prospect.course();
    const crack = crackForecast(prospect, course, nowMs);
    // A gauge's count is what the allowable damage is a limit on. A model only estimates that count.
    const perYear = rate && {
      ...rate.rate,
      spread: Math.hypot(rate.rate.spread, provenance === 'modelled' ? prospect.ownSpread : 0),
    };
    const remainingYears = isCracked
      ? { p10: 0, p50: 0, p90: 0 }
      : perYear &&
        eachQuantile(yearsUntil({ median: allowableDamage, spread: 0 }, totalDamage, perYear), (years) =>
          Math.min(years, longestLifeYears),
        );
    const allowedUntilMs =
      isCracked || totalDamage >= allowableDamage
        ? nowMs
        : nowMs + (remainingYears?.p10 ?? Infinity) * yearMs;
    const dueMs =
      course &&
      future &&
      dueMsOf(course, limits, nowMs, Math.min(allowedUntilMs, nowMs + longestLifeYears * yearMs));
    const inspectMs = dueMs ?? allowedUntilMs;
    return {
      id: joint.point.id,
      totalDamage,
      allowableDamage,
      damagePerYear: rate?.rate.median ?? null,
      basis: rate?.basis ?? null,
      remainingYears: remainingYears ?? null,
      remainingUntil: remainingYears
        ? eachQuantile(remainingYears, (years) => dateOf(nowMs + years * yearMs))
        : null,
      yearsToFailure: crack ? crack.yearsToThrough : course && rate ? yearsToFailure(course, nowMs) : null,
      probabilityOfFailure: crack?.probabilityThrough ?? (course ? failedBy(course, nowMs) : null),
      inspectBy: Number.isFinite(inspectMs) ? dateOf(inspectMs) : null,
      crack,
      designLine: this.designLine(prospect),
      serviceLife: this.serviceLife(prospect),
      weibull: this.weibull(joint, allowableDamage),
    };
  }

  private designLine({ path }: JointProspect): LifeResult['designLine'] {
    const { installedOn, serviceLifeYears } = this.twin.platform;
    if (installedOn === undefined) return null;
    const { totalDamage, allowableDamage } = path.result;
    const [fromMs, endMs] = [path.newMs!, installedOn + serviceLifeYears * yearMs];
    const damageNow =
      allowableDamage * Math.min(1, Math.max(1, this.twin.nowMs - fromMs) / Math.max(1, endMs - fromMs));
    return { from: isoTime(fromMs), until: isoTime(endMs), damageNow, consumption: totalDamage / damageNow };
  }

  /** By the age at which the joint reaches its allowable damage, or reached it. */
  private serviceLife({ path, future }: JointProspect): LifeResult['serviceLife'] {
    const { nowMs, platform } = this.twin;
    const { totalDamage, allowableDamage } = path.result;
    const isUsedUp = totalDamage >= allowableDamage;
    if (platform.installedOn === undefined || !(isUsedUp || future)) return null;
    const reachedMs = isUsedUp
      ? path.newMs! + ((nowMs - path.newMs!) * allowableDamage) / totalDamage
      : nowMs + Math.min(longestLifeYears, (allowableDamage - totalDamage) / future!.perYear.median) * yearMs;
    const [requiredYears, expectedYears] = [
      1.1 * platform.serviceLifeYears,
      Math.max(1e-3, (reachedMs - platform.installedOn) / yearMs),
    ];
    return { requiredYears, expectedYears, utilisation: requiredYears / expectedYears };
  }

  private weibull({ point, settings }: Joint, allowableDamage: number): LifeResult['weibull'] {
    if (settings.weibull === undefined) return null;
    const found = simplifiedWeibull(
      settings.weibull.range100YearsMPa * rangeFactor({ ...settings, thicknessMm: point.steel.thicknessMm }),
      settings.weibull.shape,
      Math.max(20, this.twin.platform.serviceLifeYears),
      settings.curve,
    );
    return { ...found, utilisation: found.damage / allowableDamage };
  }
}
