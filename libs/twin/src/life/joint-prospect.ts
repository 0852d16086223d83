import { type Consequence, detectionCurveOf } from '@plimsoll/platform';
import {
  CalibratedJoint,
  type CrackModel,
  damageAtFailure,
  type DamageSpreads,
  type DetectionCurve,
  FoundCrack,
  growthPace,
  sharedAndOwn,
  type Uncertain,
  yearS,
} from '@plimsoll/rules';
import type { TwinContext } from '../core';
import { dayMs, FatigueHistory, floorTo, type Joint } from '../fatigue';
import { DamagePath, damageParts, type DamageParts } from './damage-path';
import { type DamageRate, damageRateOf } from './damage-rate';
import { damageSpreadsOf } from './damage-spreads';
import { JointRecords } from './joint-records';
import type { JointRecord } from './record-book';
import { type Course, type Limits, yearMs } from './schedule';
import { gaugedThicknessMm } from './thickness';

const consequenceOf = { special: 'high', primary: 'medium', secondary: 'low' } as const;
/** DNV-RP-C203 takes this standard deviation of log10 N for its curves. */
const dnvLogStd = 0.2;

export interface FutureDamage {
  /** `record` is the rate of the joint's remaining life. The others stand in while the record is short. */
  readonly source: 'record' | 'prior' | 'design';
  /** Its spread has that of the joint's gauges or model in it. */
  readonly perYear: Uncertain;
}

export interface CreditedInspection {
  readonly timeMs: number;
  readonly curve: DetectionCurve;
}

/** All that bears on one joint's probability of failure: its damage past and to come, their errors, and its inspections. */
export class JointProspect {
  readonly path: DamagePath;
  readonly rate: DamageRate | undefined;
  readonly spreads: DamageParts;
  readonly future: FutureDamage | undefined;
  readonly consequence: Consequence;
  readonly limits: Limits;
  /** Since the last repair. */
  readonly inspections: readonly JointRecord[];
  readonly cracks: readonly JointRecord[];
  /** Those that found nothing, by a method with a detection curve. */
  readonly credited: readonly CreditedInspection[];
  /** Undefined where the scatter of the S-N curve is not known. */
  readonly model: CrackModel | undefined;

  /** `loadFactor` is on the damage to come. */
  constructor(
    private readonly twin: TwinContext,
    readonly joint: Joint,
    loadFactor = 1,
  ) {
    const { point, settings } = joint;
    const { inspection } = twin.platform;
    this.path = new DamagePath(twin, joint);
    this.rate = damageRateOf(twin, joint, this.path.result);
    this.spreads = damageSpreadsOf(twin, joint, this.path.result, this.rate?.rate.median ?? 0);
    const future = this.futureDamage();
    this.future = future && {
      ...future,
      perYear: { ...future.perYear, median: loadFactor * future.perYear.median },
    };
    this.consequence = settings.consequence ?? consequenceOf[point.element];
    this.limits = {
      target: inspection.targets[this.consequence],
      accumulated: settings.inspectAtProbability,
    };
    this.inspections = twin.part(JointRecords).inspections(joint);
    this.cracks = twin.part(JointRecords).cracks(joint);
    this.credited = this.inspections.flatMap(({ time, finding, method }) => {
      const curve = finding === 'sound' && detectionCurveOf(inspection, method);
      return curve ? [{ timeMs: Date.parse(time), curve }] : [];
    });
    const logStd =
      settings.logStd ??
      settings.curve.logStd ??
      (settings.curve.id.startsWith('dnv-c203/') ? dnvLogStd : undefined);
    const { m, geometryExponent, initialDepthMm } = inspection.crack;
    let pace: number | undefined;
    if (logStd !== undefined)
      this.model = {
        law: {
          depthExponent: m * (0.5 - geometryExponent),
          criticalDepthMm: Math.max(3 * initialDepthMm, gaugedThicknessMm(twin, point)),
        },
        initialDepthMm,
        atFailure: damageAtFailure(logStd),
        pace: () => (pace ??= this.growthPace()),
      };
  }

  /** That of the damage that the joint's gauges or model state. */
  get ownSpread(): number {
    return this.spreads[this.path.result.provenance];
  }

  /** The design's damage a year: as given, or else all that is allowed, over the service life. */
  get designPerYear(): number {
    return (
      (this.joint.settings.designDamage ?? this.path.result.allowableDamage) /
      this.twin.platform.serviceLifeYears
    );
  }

  /** The median, past or to come. */
  damageAt(timeMs: number): number {
    return this.path.totalAt(timeMs) + this.toCome(timeMs);
  }

  /** Of a joint without a known crack, given `inspections`. It needs the `model`. */
  course(inspections = this.credited): Course {
    const { path, twin } = this;
    const today = path.at(twin.nowMs);
    const parts = damageParts.filter((part) => today[part] > 0);
    const joint = new CalibratedJoint(this.model!, this.spreadsOf(parts));
    const pastOf = (damage: DamageParts): number[] => parts.map((part) => damage[part]);
    const past = pastOf(today);
    return this.inspected(inspections, {
      odds: joint.odds,
      loadsAt: (timeMs) =>
        joint.loadsOf(timeMs >= twin.nowMs ? past : pastOf(path.at(timeMs)), this.toCome(timeMs)),
    });
  }

  /** As `course`, with nothing but the design's damage. Undefined without `installedOn`. */
  designCourse(): Course | undefined {
    const { newMs } = this.path;
    if (newMs === undefined) return undefined;
    const { designPerYear } = this;
    let pace: number | undefined;
    const model = {
      ...this.model!,
      pace: () => (pace ??= growthPace(this.joint.settings.curve, designPerYear)),
    };
    const joint = new CalibratedJoint(model, { past: [], future: this.spreads.prior });
    return this.inspected(this.credited, {
      odds: joint.odds,
      loadsAt: (timeMs) => joint.loadsOf([], (designPerYear * Math.max(0, timeMs - newMs)) / yearMs),
    });
  }

  /** Of the crack, from its last sizing on. Undefined without a `model`, or unless the last finding has a depth short of the wall. */
  crackCourse(): Course | undefined {
    const { model, path } = this;
    const last = this.cracks.at(-1);
    if (model === undefined || !(last?.depthMm !== undefined && last.depthMm < model.law.criticalDepthMm))
      return undefined;
    const today = path.at(this.twin.nowMs);
    const parts = damageParts.filter((part) => today[part] > 0);
    const { shared, own } = sharedAndOwn(this.spreadsOf(parts));
    // The crack's speed is learnt from the past damage, so the error of that carries into the forecast.
    const ofPast = parts.reduce(
      (sum, part, i) => sum + (own.past[i]! * today[part]) / path.result.totalDamage,
      0,
    );
    const atFailure = { ...model.atFailure, spread: Math.hypot(model.atFailure.spread, shared) };
    const sized = this.cracks.filter(({ depthMm }) => depthMm !== undefined);
    // A crack where the stated damage could hardly have grown one shows that the damage is understated. It is made up evenly over the joint's age.
    const foundMs = Date.parse(sized[0]!.time);
    const newMs = Math.min(
      path.newMs ?? foundMs - this.twin.platform.serviceLifeYears * yearMs,
      foundMs - 0.1 * yearMs,
    );
    const lackingPerMs =
      Math.max(0, atFailure.median * Math.exp(-2 * atFailure.spread) - path.totalAt(foundMs)) /
      (foundMs - newMs);
    const damageAt = (timeMs: number): number => this.damageAt(timeMs) + lackingPerMs * (timeMs - newMs);
    const sizings = sized.map(({ time, depthMm }) => ({
      depthMm: depthMm!,
      damage: damageAt(Date.parse(time)),
    }));
    const pace = (): number => this.growthPace(lackingPerMs * yearMs);
    const crack = new FoundCrack({ ...model, atFailure, pace }, sizings, Math.hypot(own.future, ofPast));
    return {
      odds: crack.odds,
      loadsAt: (timeMs) => crack.loadsOf(Math.max(0, damageAt(timeMs) - sizings.at(-1)!.damage)),
    };
  }

  /** The time before monitoring for which no damage is given, where that is over a year. An unknown age may be the whole service life. */
  get unwatchedMs(): number {
    const { joint, path, twin } = this;
    const lengthMs =
      path.newMs === undefined ? twin.platform.serviceLifeYears * yearMs : path.monitoredFromMs - path.newMs;
    return joint.settings.priorDamage === 0 && lengthMs > yearMs ? lengthMs : 0;
  }

  /** What an engineer should know before relying on the figures. */
  warnings(): string[] {
    const { path, future } = this;
    const unwatchedYears = this.unwatchedMs / yearMs;
    const uncredited =
      this.inspections.filter(({ finding }) => finding === 'sound').length - this.credited.length;
    return [
      future?.source === 'record' ? this.rate!.basis.warnings : [],
      future && future.source !== 'record'
        ? `The record is too short to go by, so the ${future.source} damage's rate is carried on.`
        : [],
      unwatchedYears > 0
        ? path.newMs === undefined
          ? 'No damage is counted for any time before monitoring. Give installedOn, and fatigue.priorDamage.'
          : `No damage is counted for the ${unwatchedYears.toFixed(1)} years before monitoring. Give fatigue.priorDamage.`
        : [],
      path.result.unestimatedS > 0 ? 'Some time without samples has no estimate of its damage.' : [],
      uncredited > 0
        ? `An inspection by a method without a detection curve earns no credit. This joint has ${uncredited}.`
        : [],
    ].flat();
  }

  private spreadsOf(parts: readonly (keyof DamageParts)[]): DamageSpreads {
    const { future, spreads, path } = this;
    // Prior damage that is carried on has one error, past and future. The little that is counted besides is given that too.
    const least = future?.source === 'prior' && path.result.mostly === 'prior' ? spreads.prior : 0;
    return {
      past: parts.map((part) => Math.max(least, spreads[part])),
      future: future?.perYear.spread ?? this.ownSpread,
    };
  }

  private toCome(timeMs: number): number {
    return ((this.future?.perYear.median ?? 0) * Math.max(0, timeMs - this.twin.nowMs)) / yearMs;
  }

  private inspected(inspections: readonly CreditedInspection[], course: Course): Course {
    for (const { timeMs, curve } of inspections) course.odds.foundNothing(course.loadsAt(timeMs), curve);
    return course;
  }

  private futureDamage(): FutureDamage | undefined {
    const { rate, joint, path, twin } = this;
    const byRecord: FutureDamage | undefined = rate && {
      source: 'record',
      perYear: { median: rate.rate.median, spread: Math.hypot(rate.rate.spread, this.ownSpread) },
    };
    if (rate?.basis.warnings.length === 0) return byRecord;
    // A short record may be a calm one, so it can raise the rate that was known before it, but not lower it.
    const { priorDamage, designDamage } = joint.settings;
    const priorYears =
      priorDamage > 0 ? (path.monitoredFromMs - (twin.platform.installedOn ?? Infinity)) / yearMs : 0;
    const [source, median] =
      priorYears > 0.1
        ? (['prior', priorDamage / priorYears] as const)
        : (['design', designDamage && this.designPerYear] as const);
    return median && median > (rate?.rate.median ?? 0)
      ? { source, perYear: { median, spread: this.spreads.prior } }
      : byRecord;
  }

  /** By the ranges of the last year of record, scaled to the damage that the site's climate gives. */
  private growthPace(addedPerYear = 0): number {
    const { twin, joint, path } = this;
    const { measuredS, to } = path.result;
    const perYear = addedPerYear + (this.future?.perYear.median ?? this.designPerYear);
    if (joint.settings.curve.knee === undefined || to === null || measuredS < 30 * 86_400)
      return growthPace(joint.settings.curve, perYear);
    const bins = twin.part(FatigueHistory).bins(joint.point.id, floorTo(Date.parse(to) - yearMs, dayMs));
    const years = Math.min(1, measuredS / yearS);
    const ranges = bins.map(({ fromMPa, toMPa, cycles }) => ({
      rangeMPa: (fromMPa + toMPa) / 2,
      cycles: cycles / years,
    }));
    return growthPace(joint.settings.curve, perYear, ranges.length > 0 ? ranges : undefined);
  }
}
