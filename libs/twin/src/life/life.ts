import {
  damageAtFailure,
  damageAtProbability,
  failureProbability,
  type LifeYears,
  rangeFactor,
  simplifiedWeibull,
  yearS,
  yearsUntil,
} from '@plimsoll/rules';
import { isoTime, type TwinContext } from '../core';
import { Fatigue, type Joint } from '../fatigue';
import { damageRateOf, type RateBasis } from './damage-rate';
import { JointRecords } from './joint-records';

export interface LifeResult {
  readonly id: string;
  readonly totalDamage: number;
  readonly allowableDamage: number;
  readonly damagePerYear: number | null;
  /** Null while the record is too short, and so is all that follows from it. */
  readonly basis: RateBasis | null;
  /** Until the allowable damage is reached. */
  readonly remainingYears: LifeYears | null;
  readonly remainingUntil: Readonly<Record<keyof LifeYears, string>> | null;
  /** Until the joint cracks through. Null where the scatter of its S-N curve is not known. */
  readonly yearsToFailure: LifeYears | null;
  readonly probabilityOfFailure: number | null;
  readonly inspectBy: string | null;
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

/** Longer lives are shown as this. */
export const longestLifeYears = 1000;
const yearMs = 1000 * yearS;

const eachQuantile = <T>(
  { p10, p50, p90 }: LifeYears,
  map: (years: number) => T,
): Record<keyof LifeYears, T> => ({ p10: map(p10), p50: map(p50), p90: map(p90) });
const capped = (life: LifeYears): LifeYears =>
  eachQuantile(life, (years) => Math.min(years, longestLifeYears));

/** Remaining life, worked out when it is asked for. */
export class Life {
  constructor(private readonly twin: TwinContext) {}

  results(): LifeResult[] {
    return this.ranked([...this.twin.part(Fatigue).joints.values()].map((joint) => this.resultOf(joint)));
  }

  /** The joint to inspect first comes first. One with no basis yet follows those that are due. */
  ranked(results: readonly LifeResult[]): LifeResult[] {
    const dueOf = ({ inspectBy }: LifeResult): string => inspectBy ?? isoTime(this.twin.nowMs + 86_400_000);
    return results.toSorted(
      (a, b) =>
        dueOf(a).localeCompare(dueOf(b)) ||
        b.totalDamage / b.allowableDamage - a.totalDamage / a.allowableDamage,
    );
  }

  /** Writes a joint's life to the results database. */
  record(joint: Joint): void {
    const { id, remainingYears, damagePerYear, basis } = this.resultOf(joint);
    if (remainingYears === null) return;
    this.twin.emit({
      measurement: 'life',
      tags: { point: id },
      fields: {
        ...remainingYears,
        damagePerYear: damagePerYear!,
        recordDays: basis!.recordDays,
        basis: basis!.method,
      },
      timeMs: this.twin.nowMs,
    });
  }

  resultOf(joint: Joint): LifeResult {
    const { twin } = this;
    const { point, settings, repairedMs } = joint;
    const { installedOn, serviceLifeYears } = twin.platform;
    const result = twin.part(Fatigue).resultOf(joint);
    const { totalDamage, allowableDamage } = result;
    const { rate, basis = null } = damageRateOf(twin, joint, result) ?? {};
    const logStd = settings.logStd ?? settings.curve.logStd;
    const atFailure = logStd === undefined ? undefined : damageAtFailure(logStd);
    const until = (damage: number): LifeYears | null =>
      rate ? capped(yearsUntil({ median: damage, spread: 0 }, totalDamage, rate)) : null;
    const dateIn = (years: number): string => isoTime(twin.nowMs + years * yearMs).slice(0, 10);
    const remainingYears = until(allowableDamage);
    const inspectAt = Math.min(
      allowableDamage,
      atFailure
        ? damageAtProbability(
            atFailure,
            settings.inspectAtProbability,
            twin.part(JointRecords).soundAtDamage(joint),
          )
        : Infinity,
    );
    const inspectInYears =
      totalDamage >= inspectAt || twin.part(JointRecords).isCracked(joint) ? 0 : until(inspectAt)?.p10;
    const [fromMs, endMs] = [repairedMs ?? installedOn, (installedOn ?? NaN) + serviceLifeYears * yearMs];
    const damageNow =
      allowableDamage * Math.min(1, Math.max(1, twin.nowMs - fromMs!) / Math.max(1, endMs - fromMs!));
    const expectedYears = Math.max(1e-3, (twin.nowMs - installedOn!) / yearMs + (remainingYears?.p50 ?? NaN));
    const weibull =
      settings.weibull &&
      simplifiedWeibull(
        settings.weibull.range100YearsMPa *
          rangeFactor({ ...settings, thicknessMm: point.steel.thicknessMm }),
        settings.weibull.shape,
        Math.max(20, serviceLifeYears),
        settings.curve,
      );
    return {
      id: point.id,
      totalDamage,
      allowableDamage,
      damagePerYear: rate?.median ?? null,
      basis,
      remainingYears,
      remainingUntil: remainingYears && eachQuantile(remainingYears, dateIn),
      yearsToFailure: rate && atFailure ? capped(yearsUntil(atFailure, totalDamage, rate)) : null,
      probabilityOfFailure: atFailure ? failureProbability(atFailure, totalDamage) : null,
      inspectBy: inspectInYears === undefined ? null : dateIn(inspectInYears),
      designLine:
        installedOn === undefined
          ? null
          : {
              from: isoTime(fromMs!),
              until: isoTime(endMs),
              damageNow,
              consumption: totalDamage / damageNow,
            },
      serviceLife: Number.isNaN(expectedYears)
        ? null
        : {
            requiredYears: 1.1 * serviceLifeYears,
            expectedYears,
            utilisation: (1.1 * serviceLifeYears) / expectedYears,
          },
      weibull: weibull ? { ...weibull, utilisation: weibull.damage / allowableDamage } : null,
    };
  }
}
