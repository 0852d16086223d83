import { type Consequence, detectionCurveOf, inspectionMethods, suggestion } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { isoTime, type TwinContext } from '../core';
import { dayMs, Fatigue } from '../fatigue';
import { type CrackForecast, crackForecast, dateOf } from './crack-forecast';
import { type FutureDamage, JointProspect } from './joint-prospect';
import {
  annualProbability,
  Calendar,
  type Course,
  dueMsOf,
  failedBy,
  type Planning,
  type Schedule,
  schedule,
  yearMs,
} from './schedule';

/** What to plan for, in place of what the platform file says. */
export interface PlanOptions {
  /** Default: the end of the service life, and at least five years from now. */
  readonly untilMs?: number;
  readonly method?: string;
  readonly target?: number;
  /** On the damage to come. */
  readonly loadFactor?: number;
}

export interface Inspections {
  /** The last day for the next inspection. Null where none is needed before the plan's end. */
  readonly dueOn: string | null;
  /** Null where none is planned. */
  readonly method: string | null;
  /** The days of its campaigns, taking it that each finds nothing. */
  readonly inspections: readonly string[];
  /** Whether it holds its target to the plan's end with them. Null where that cannot be told. */
  readonly reaches: boolean | null;
  /** Where it does not: the day from which inspection is not enough, and it must be repaired, improved or relieved. */
  readonly holdsUntil: string | null;
}

export interface JointPlan extends Inspections {
  readonly id: string;
  readonly name?: string;
  /** `clear` needs no inspection before the plan's end. `unknown` has a `reason`. */
  readonly state: 'cracked' | 'due' | 'unknown' | 'planned' | 'clear';
  readonly reason?: string;
  readonly consequence: Consequence;
  /** The annual probability of failure that it may have. */
  readonly target: number;
  /** That it has cracked through by now, given its inspections. */
  readonly probabilityOfFailure: number | null;
  readonly annualProbability: number | null;
  readonly damage: number;
  readonly damagePerYear: number | null;
  readonly rateFrom: FutureDamage['source'] | null;
  /** The median at the plan's end. Beyond the allowable, the rule book's own check fails, whatever the inspections show. */
  readonly damageAtEnd: number | null;
  readonly allowableDamage: number;
  readonly crack: CrackForecast | null;
  /** What the design's damage alone would have asked for. Null without `installedOn`. */
  readonly design: Inspections | null;
  readonly warnings: readonly string[];
}

export interface Campaign {
  readonly on: string;
  readonly joints: readonly { readonly id: string; readonly method: string }[];
}

export interface InspectionPlan {
  readonly time: string;
  readonly until: string;
  /** Whether every joint holds its target to then. Null where none fails to, but some cannot be told. */
  readonly reaches: boolean | null;
  /** The most urgent first. */
  readonly joints: readonly JointPlan[];
  readonly campaigns: readonly Campaign[];
  /** By the design's damage alone. */
  readonly designCampaigns: readonly Campaign[];
}

const urgency: readonly JointPlan['state'][] = ['cracked', 'due', 'unknown', 'planned', 'clear'];
const mostYearsAhead = 100;
const dayOrNull = (timeMs: number | undefined): string | null =>
  timeMs === undefined ? null : dateOf(timeMs);

/** Plans the joints of one platform, as of now. */
export class Planner {
  readonly untilMs: number;
  private readonly calendar: Calendar;

  constructor(
    private readonly twin: TwinContext,
    private readonly options: PlanOptions = {},
  ) {
    const { nowMs, platform } = twin;
    const { installedOn = nowMs, serviceLifeYears, inspection } = platform;
    const {
      method,
      untilMs = Math.min(
        nowMs + mostYearsAhead * yearMs,
        Math.max(installedOn + serviceLifeYears * yearMs, nowMs + 5 * yearMs),
      ),
    } = options;
    if (untilMs <= nowMs || untilMs > nowMs + mostYearsAhead * yearMs)
      throw new OutOfRangeError(
        `A plan must end within the coming ${mostYearsAhead} years, and ${dateOf(untilMs)} is not in them.`,
      );
    if (method !== undefined && !detectionCurveOf(inspection, method))
      throw new OutOfRangeError(
        `There is no method "${method.slice(0, 64)}" with a detection curve. ${suggestion(method.slice(0, 64), inspectionMethods(inspection).keys())}`,
      );
    this.untilMs = untilMs;
    this.calendar = new Calendar(inspection, platform.installedOn);
  }

  /** `onJoint` is called before each, and may throw to end the work. */
  plan(onJoint?: () => void): InspectionPlan {
    const joints = [...this.twin.part(Fatigue).joints.values()].map((joint) => {
      onJoint?.();
      return this.jointPlan(new JointProspect(this.twin, joint, this.options.loadFactor));
    });
    const shareOfTarget = (joint: JointPlan): number => (joint.annualProbability ?? 0) / joint.target;
    joints.sort(
      (a, b) =>
        urgency.indexOf(a.state) - urgency.indexOf(b.state) ||
        (a.dueOn ?? '').localeCompare(b.dueOn ?? '') ||
        shareOfTarget(b) - shareOfTarget(a),
    );
    const answers = new Set(joints.map(({ reaches }) => reaches));
    return {
      time: isoTime(this.twin.nowMs),
      until: dateOf(this.untilMs),
      reaches: answers.has(false) ? false : answers.has(null) ? null : true,
      joints,
      campaigns: campaignsOf(joints),
      designCampaigns: campaignsOf(joints.flatMap(({ id, design }) => (design ? [{ id, ...design }] : []))),
    };
  }

  jointPlan(prospect: JointProspect): JointPlan {
    const { nowMs, platform } = this.twin;
    const { joint, path, model, future, consequence } = prospect;
    const planning = this.planningFor(prospect);
    const isCracked = prospect.cracks.length > 0;
    const course = isCracked ? prospect.crackCourse() : model && prospect.course();
    const crack = crackForecast(prospect, course, nowMs);
    const common = {
      id: joint.point.id,
      name: joint.point.name,
      consequence,
      target: planning.limits.target,
      probabilityOfFailure: crack?.probabilityThrough ?? (course ? failedBy(course, nowMs) : null),
      annualProbability: course && future ? annualProbability(course, nowMs) : null,
      damage: path.result.totalDamage,
      damagePerYear: future?.perYear.median ?? null,
      rateFrom: future?.source ?? null,
      damageAtEnd: future ? prospect.damageAt(this.untilMs) : null,
      allowableDamage: path.result.allowableDamage,
      crack,
      design:
        model && path.newMs !== undefined ? this.bestOf(prospect, () => prospect.designCourse()!) : null,
      warnings: prospect.warnings(),
    };
    const none = { dueOn: null, method: null, inspections: [], reaches: null, holdsUntil: null };
    if (isCracked) {
      const holdsMs = course && future ? dueMsOf(course, planning.limits, nowMs, this.untilMs) : nowMs;
      const holdsUntil = dateOf(holdsMs ?? this.untilMs);
      return {
        ...common,
        ...none,
        state: 'cracked',
        reason: 'A crack was found. Repair it.',
        dueOn: dateOf(nowMs),
        reaches: false,
        holdsUntil,
      };
    }
    if (!course || !future) {
      const reason = course
        ? 'The record is too short for a rate of damage.'
        : 'The scatter of its S-N curve is not known. Give fatigue.logStd.';
      // What is known already may call for an inspection.
      const isDue =
        path.result.totalDamage >= path.result.allowableDamage ||
        (common.probabilityOfFailure ?? 0) > platform.serviceLifeYears * common.target;
      return {
        ...common,
        ...none,
        state: isDue ? 'due' : 'unknown',
        reason,
        dueOn: isDue ? dateOf(nowMs) : null,
      };
    }
    const unused = [course];
    const planned = this.bestOf(prospect, () => unused.pop() ?? prospect.course());
    const isDue =
      planned.dueOn !== null && Date.parse(planned.dueOn) <= nowMs + platform.inspection.noticeDays * dayMs;
    const state = isDue ? 'due' : planned.dueOn ? 'planned' : 'clear';
    // Without an inspection the course is unused, and running it on stands for the years that were not counted.
    const isInDoubt =
      prospect.unwatchedMs > 0 &&
      (state !== 'clear' ||
        dueMsOf(course, planning.limits, this.untilMs, this.untilMs + prospect.unwatchedMs) !== undefined);
    if (!isInDoubt) return { ...common, ...planned, state };
    return {
      ...common,
      ...planned,
      reaches: planned.reaches === false ? false : null,
      state: isDue ? 'due' : 'unknown',
      reason: planned.dueOn
        ? 'It may need inspection sooner and more often, by its damage before monitoring.'
        : 'Whether it needs an inspection depends on its damage before monitoring.',
    };
  }

  /** Those with a detection curve, the cheapest first. */
  methodsFor({ joint }: JointProspect): string[] {
    const { inspection } = this.twin.platform;
    const { method } = this.options;
    return (method ? [method] : (joint.settings.methods ?? inspection.methods)).filter((name) =>
      detectionCurveOf(inspection, name),
    );
  }

  private planningFor({ limits, credited }: JointProspect): Planning {
    const { calendar, untilMs, twin, options } = this;
    const target = options.target ?? limits.target;
    return {
      limits: { ...limits, target },
      calendar,
      nowMs: twin.nowMs,
      untilMs,
      inspectedMs: credited.at(-1)?.timeMs,
    };
  }

  /** By the first method that holds the target to the end, or else by the one that holds it longest. */
  private bestOf(prospect: JointProspect, newCourse: () => Course): Inspections {
    const methods = this.methodsFor(prospect);
    let best: (Schedule & { method?: string }) | undefined;
    for (const method of methods.length > 0 ? methods : [undefined]) {
      const tried = schedule(
        newCourse(),
        detectionCurveOf(this.twin.platform.inspection, method),
        this.planningFor(prospect),
      );
      if (best === undefined || (tried.holdsUntilMs ?? Infinity) > best.holdsUntilMs!)
        best = { ...tried, method };
      if (best.holdsUntilMs === undefined) break;
    }
    const { dueMs, inspectionsMs, holdsUntilMs, method } = best!;
    return {
      dueOn: dayOrNull(dueMs),
      method: inspectionsMs.length > 0 ? method! : null,
      inspections: inspectionsMs.map(dateOf),
      reaches: holdsUntilMs === undefined,
      holdsUntil: dayOrNull(holdsUntilMs),
    };
  }
}

/** Joints that cannot wait for the calendar share a campaign with all those of the same month, on the earliest of their days. */
function campaignsOf(joints: readonly (Inspections & { readonly id: string })[]): Campaign[] {
  const visits = joints.flatMap(({ id, method, inspections }) =>
    inspections.map((on) => ({ on, id, method: method! })),
  );
  const byMonth = new Map<string, { on: string; joints: Campaign['joints'][number][] }>();
  for (const { on, ...joint } of visits.sort((a, b) => a.on.localeCompare(b.on))) {
    const month = on.slice(0, 7);
    if (!byMonth.has(month)) byMonth.set(month, { on, joints: [] });
    byMonth.get(month)!.joints.push(joint);
  }
  return [...byMonth.values()];
}
