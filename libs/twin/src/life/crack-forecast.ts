import type { LifeYears } from '@plimsoll/rules';
import { isoTime } from '../core';
import type { JointProspect } from './joint-prospect';
import { type Course, failedBy, reachesMs, yearMs } from './schedule';

/** Longer lives are shown as this. */
export const longestLifeYears = 1000;

export const dateOf = (timeMs: number): string => isoTime(timeMs).slice(0, 10);

export interface CrackForecast {
  readonly foundOn: string;
  /** At the last inspection that found it. Without one, the crack is taken to be through. */
  readonly depthMm: number | null;
  readonly thicknessMm: number;
  /** That it is through by now. */
  readonly probabilityThrough: number;
  /** From now. Null where there is no forecast, and `note` then says why. */
  readonly yearsToThrough: LifeYears | null;
  readonly note?: string;
}

export function yearsToFailure(course: Course, nowMs: number): LifeYears {
  const at = (probability: number): number =>
    (reachesMs(course, probability, nowMs, nowMs + longestLifeYears * yearMs) - nowMs) / yearMs;
  return { p10: at(0.1), p50: at(0.5), p90: at(0.9) };
}

/** Null for a joint without a known crack. `course` is its `crackCourse`. */
export function crackForecast(
  prospect: JointProspect,
  course: Course | undefined,
  nowMs: number,
): CrackForecast | null {
  const { cracks, model, future, joint } = prospect;
  if (cracks.length === 0) return null;
  const { depthMm = null } = cracks.at(-1)!;
  const found = {
    foundOn: cracks[0]!.time.slice(0, 10),
    depthMm,
    thicknessMm: model?.law.criticalDepthMm ?? joint.point.steel.thicknessMm,
  };
  if (course && future)
    return {
      ...found,
      probabilityThrough: failedBy(course, nowMs),
      yearsToThrough: yearsToFailure(course, nowMs),
    };
  if (depthMm !== null && depthMm >= found.thicknessMm)
    return { ...found, probabilityThrough: 1, yearsToThrough: { p10: 0, p50: 0, p90: 0 } };
  const lack =
    depthMm === null
      ? 'its depth is recorded'
      : model
        ? 'the joint has a rate of damage'
        : 'fatigue.logStd is given';
  return {
    ...found,
    probabilityThrough: 1,
    yearsToThrough: null,
    note: `The crack is taken to be through until ${lack}.`,
  };
}
