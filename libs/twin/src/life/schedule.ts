import type { InspectionSettings } from '@plimsoll/platform';
import { type CrackOdds, type DetectionCurve, yearS } from '@plimsoll/rules';

export const yearMs = 1000 * yearS;
const monthMs = yearMs / 12;
/** A joint above its target is inspected as often as it may be, which can bring it back. After this many tries it is given up. */
const mostLateInARow = 4;

/** A joint's odds with its loading in time. */
export interface Course {
  readonly odds: CrackOdds;
  loadsAt(timeMs: number): ArrayLike<number>;
}

export interface Limits {
  /** The annual probability of failure. */
  readonly target: number;
  /** The probability of having failed since the last inspection. */
  readonly accumulated?: number;
}

export interface Schedule {
  /** When the first inspection is needed. Undefined where that is after the end. */
  readonly dueMs: number | undefined;
  readonly inspectionsMs: readonly number[];
  /** When the limits are passed in spite of the inspections. Undefined where they hold to the end. */
  readonly holdsUntilMs: number | undefined;
}

export const failedBy = (course: Course, timeMs: number): number =>
  course.odds.failedBy(course.loadsAt(timeMs));

const perYear = (before: number, after: number, stepMs: number): number =>
  before >= 1 ? 1 : -Math.expm1((Math.log1p(-Math.max(0, after - before) / (1 - before)) * yearMs) / stepMs);

/** The probability of failing in a year at the rate of the coming month, for a joint that has lasted until then. */
export function annualProbability(course: Course, timeMs: number): number {
  return perYear(failedBy(course, timeMs), failedBy(course, timeMs + monthMs), monthMs);
}

/** The first time from `fromMs` up to `untilMs` at which a limit is passed, with no further inspection. */
export function dueMsOf(
  course: Course,
  { target, accumulated = Infinity }: Limits,
  fromMs: number,
  untilMs: number,
): number | undefined {
  let before = failedBy(course, fromMs);
  let last: { timeMs: number; used: number } | undefined;
  for (let timeMs = fromMs; timeMs < untilMs + monthMs;) {
    const stepMs = Math.max(monthMs, (timeMs - fromMs) / 100);
    const after = failedBy(course, timeMs + stepMs);
    const used = Math.max(perYear(before, after, stepMs) / target, (before + after) / 2 / accumulated);
    const middleMs = timeMs + stepMs / 2;
    if (used > 1) {
      const dueMs = last
        ? last.timeMs + ((middleMs - last.timeMs) * (1 - last.used)) / (used - last.used)
        : fromMs;
      return dueMs < untilMs ? dueMs : undefined;
    }
    [last, before, timeMs] = [{ timeMs: middleMs, used }, after, timeMs + stepMs];
  }
  return undefined;
}

/** The time at which the probability of having failed reaches `probability`, from `fromMs` up to `untilMs`. */
export function reachesMs(course: Course, probability: number, fromMs: number, untilMs: number): number {
  if (failedBy(course, fromMs) >= probability) return fromMs;
  if (failedBy(course, untilMs) < probability) return untilMs;
  let [low, high] = [0, Math.log(untilMs - fromMs)];
  while (high - low > 1e-3) {
    if (failedBy(course, fromMs + Math.exp((low + high) / 2)) < probability) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return fromMs + Math.exp(low);
}

/** The days on which a vessel may go out. All the joints share them, and that is what gathers inspections into campaigns. */
export class Calendar {
  private readonly firstMonth: number;

  constructor(
    private readonly settings: InspectionSettings,
    installedOn = 0,
  ) {
    this.firstMonth = 12 * new Date(installedOn).getUTCFullYear() + settings.campaignMonth - 1;
  }

  /** The earliest day for another inspection. The days of months differ, and so it allows a few. */
  after(inspectedMs: number): number {
    return inspectedMs + this.settings.leastIntervalMonths * monthMs - 4 * 86_400_000;
  }

  firstFrom(fromMs: number): number {
    return this.lastIn(fromMs, fromMs + this.settings.leastIntervalMonths * 31 * 86_400_000)!;
  }

  /** The last regular campaign in the period, or else the last yearly season, or else the last day between seasons. */
  lastIn(fromMs: number, toMs: number): number | undefined {
    const { campaignEveryYears, leastIntervalMonths } = this.settings;
    const end = new Date(toMs);
    const months = 12 * end.getUTCFullYear() + end.getUTCMonth() - this.firstMonth;
    return [12 * campaignEveryYears, 12, leastIntervalMonths]
      .map((every) => Date.UTC(0, this.firstMonth + every * Math.floor(months / every) - 12 * 1900))
      .find((dayMs) => dayMs >= fromMs);
  }
}

export interface Planning {
  readonly limits: Limits;
  readonly calendar: Calendar;
  readonly nowMs: number;
  readonly untilMs: number;
  /** The last inspection that earned credit. */
  readonly inspectedMs?: number;
}

/** Inspects as late as the limits and the calendar allow, taking it that nothing is found. It uses up the course. */
export function schedule(course: Course, curve: DetectionCurve | undefined, planning: Planning): Schedule {
  const { limits, calendar, nowMs, untilMs } = planning;
  const firstDueMs = dueMsOf(course, limits, nowMs, untilMs);
  const inspectionsMs: number[] = [];
  let [dueMs, lastMs] = [firstDueMs, planning.inspectedMs ?? -Infinity];
  let holdsUntilMs: number | undefined;
  for (let lateInARow = 0; dueMs !== undefined && curve !== undefined;) {
    const earliestMs = Math.max(nowMs, calendar.after(lastMs));
    lateInARow = dueMs < earliestMs ? lateInARow + 1 : 0;
    if (lateInARow > 0) holdsUntilMs ??= dueMs;
    if (lateInARow > mostLateInARow || earliestMs > untilMs) break;
    lastMs = lateInARow > 0 ? calendar.firstFrom(earliestMs) : (calendar.lastIn(earliestMs, dueMs) ?? dueMs);
    if (lastMs > untilMs) break;
    inspectionsMs.push(lastMs);
    course.odds.foundNothing(course.loadsAt(lastMs), curve);
    dueMs = dueMsOf(course, limits, lastMs, untilMs);
  }
  return { dueMs: firstDueMs, inspectionsMs, holdsUntilMs: holdsUntilMs ?? dueMs };
}
