import { detectionCurveOf } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { isoTime, type TwinContext } from '../core';
import { dayMs, FatigueHistory } from '../fatigue';
import { dateOf } from './crack-forecast';
import type { DamageParts } from './damage-path';
import { type CreditedInspection, JointProspect } from './joint-prospect';
import { type JointPlan, Planner, type PlanOptions } from './plan';
import { annualProbability, type Course, failedBy, yearMs } from './schedule';

export interface ReliabilityOptions extends PlanOptions {
  /** The times of inspections to try, in place of the planned ones. */
  readonly inspectMs?: readonly number[];
}

export interface ReliabilityStep {
  readonly time: string;
  /** The median. */
  readonly damage: number;
  /** Of having cracked through by then, given the inspections up to then. */
  readonly probability: number;
  readonly annualProbability: number;
  /** The same without the inspections that are still to come. */
  readonly annualUninspected: number;
}

export interface JointReliability {
  readonly plan: JointPlan;
  readonly until: string;
  /** Those on record since the last repair, and those to come. */
  readonly inspections: readonly {
    readonly time: string;
    readonly method: string | null;
    readonly result: 'sound' | 'cracked' | 'planned';
    readonly isCredited: boolean;
    readonly depthMm?: number;
  }[];
  /** Oldest first, with a step just before each inspection and one at it. Empty where the plan has no probability. */
  readonly steps: readonly ReliabilityStep[];
  /** Of a found crack, from its last sizing: the depths that it stays under one, five and nine times in ten. */
  readonly crackGrowth: readonly {
    readonly time: string;
    readonly p10Mm: number;
    readonly p50Mm: number;
    readonly p90Mm: number;
  }[];
  /** What the figures rest on. Null without the scatter of the S-N curve. */
  readonly working: {
    /** The median damage at failure. */
    readonly failureDamage: number;
    /** This and the other spreads are standard deviations of a natural logarithm. */
    readonly failureSpread: number;
    readonly damage: DamageParts;
    readonly spreads: DamageParts & { readonly future: number | null };
    readonly initialDepthMm: number;
    readonly criticalDepthMm: number;
    /** The last part of the life, in which the crack grows. */
    readonly growingShare: number;
  } | null;
}

const evenly = (fromMs: number, toMs: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => Math.round(fromMs + ((toMs - fromMs) * i) / steps));

function stepsOf(
  prospect: JointProspect,
  [inspected, uninspected]: readonly Course[],
  inspections: readonly CreditedInspection[],
  timesMs: readonly number[],
): ReliabilityStep[] {
  const waiting = inspections.toSorted((a, b) => a.timeMs - b.timeMs);
  const all = new Set([...timesMs, ...waiting.flatMap(({ timeMs }) => [timeMs - 1000, timeMs])]);
  return [...all]
    .sort((a, b) => a - b)
    .map((timeMs) => {
      while (waiting[0]?.timeMs === timeMs) {
        const inspection = waiting.shift()!;
        for (const course of prospect.credited.includes(inspection)
          ? [inspected!, uninspected!]
          : [inspected!])
          course.odds.foundNothing(course.loadsAt(timeMs), inspection.curve);
      }
      return {
        time: isoTime(timeMs),
        damage: prospect.damageAt(timeMs),
        probability: failedBy(inspected!, timeMs),
        annualProbability: annualProbability(inspected!, timeMs),
        annualUninspected: annualProbability(uninspected!, timeMs),
      };
    });
}

/** One joint's probability of failure over time, with its inspections or with others to try. It changes nothing. */
export function jointReliability(
  twin: TwinContext,
  pointId: string,
  options: ReliabilityOptions = {},
): JointReliability {
  const { nowMs, platform } = twin;
  const planner = new Planner(twin, options);
  const { untilMs } = planner;
  const prospect = new JointProspect(twin, twin.part(FatigueHistory).joint(pointId), options.loadFactor);
  const { model, future, path, cracks } = prospect;
  const plan = planner.jointPlan(prospect);
  const outside = options.inspectMs?.find((timeMs) => timeMs < nowMs - dayMs || timeMs > untilMs);
  if (outside !== undefined)
    throw new OutOfRangeError(
      `An inspection to try must lie from today to ${dateOf(untilMs)}, and ${dateOf(outside)} does not.`,
    );
  const method = plan.method ?? planner.methodsFor(prospect)[0];
  const curve = cracks.length > 0 ? undefined : detectionCurveOf(platform.inspection, method);
  const toCome = curve
    ? (options.inspectMs ?? plan.inspections.map(Date.parse)).map((timeMs) => ({
        timeMs: Math.max(nowMs, timeMs),
        curve,
      }))
    : [];

  let steps: ReliabilityStep[] = [];
  let crackGrowth: JointReliability['crackGrowth'] = [];
  if (plan.crack?.yearsToThrough && plan.annualProbability !== null) {
    const course = prospect.crackCourse()!;
    const endMs = Math.min(untilMs, nowMs + Math.max(0.1, 1.1 * plan.crack.yearsToThrough.p90) * yearMs);
    const timesMs = evenly(Date.parse(cracks.at(-1)!.time), endMs, 50);
    steps = stepsOf(prospect, [course, course], [], timesMs);
    crackGrowth = timesMs.map((timeMs) => {
      const [p10Mm, p50Mm, p90Mm] = course.odds.depthsAt(course.loadsAt(timeMs), [0.1, 0.5, 0.9]) as [
        number,
        number,
        number,
      ];
      return { time: isoTime(timeMs), p10Mm, p50Mm, p90Mm };
    });
  } else if (cracks.length === 0 && model && future) {
    const timesMs = [nowMs, ...evenly(Math.min(nowMs, path.newMs ?? path.monitoredFromMs), untilMs, 120)];
    steps = stepsOf(
      prospect,
      [prospect.course([]), prospect.course([])],
      [...prospect.credited, ...toCome],
      timesMs,
    );
  }
  return {
    plan,
    until: dateOf(untilMs),
    inspections: [
      ...prospect.inspections.map(({ time, method: by, finding, depthMm }) => ({
        time,
        method: by ?? null,
        result: finding!,
        isCredited: finding === 'cracked' || detectionCurveOf(platform.inspection, by) !== undefined,
        depthMm,
      })),
      ...toCome.map(({ timeMs }) => ({
        time: isoTime(timeMs),
        method: method!,
        result: 'planned' as const,
        isCredited: true,
      })),
    ],
    steps,
    crackGrowth,
    working: model
      ? {
          failureDamage: model.atFailure.median,
          failureSpread: model.atFailure.spread,
          damage: path.at(nowMs),
          spreads: { ...prospect.spreads, future: future?.perYear.spread ?? null },
          initialDepthMm: model.initialDepthMm,
          criticalDepthMm: model.law.criticalDepthMm,
          growingShare: 1 / model.pace(),
        }
      : null,
  };
}
