import type { Mode } from '@plimsoll/rules';
import type { CheckDefinition } from '../core';
import { type Alarm, type AlarmValue, format1Reading } from './alarm';

type Overload = readonly [fromMs: number, toMs: number];

/** What a check's readings have been, since its alarm was last normal. */
export interface Course {
  readonly worst: AlarmValue;
  /** What the text gives: the worst since the alarm was eased, or since the mode brought another limit. */
  readonly shown: AlarmValue;
  /** The utilisation when it last called. */
  readonly called: number;
  /** The utilisation that an operator has seen. It follows `shown` until the alarm is answered. */
  readonly seen: number;
  /** The sample times of the newest overload that it has told of live. After a crash they come again, late. */
  readonly told?: Overload;
  /** Those of the newest that came late. One that spans blocks comes in pieces. */
  readonly toldLate?: Overload;
}

/** A smaller rise changes nothing, or a damage that creeps would rewrite its alarm every second. */
const leastRise = 1.001;
/** An alarm that nobody has answered tells its routes again each time that its value grows by this factor. */
const unansweredFactor = 2;

/** Exceedances that are seen live within this time of each other are one overload. */
const sameOverloadMs = 10_000;

export const startCourse = (value: AlarmValue): Course => ({
  worst: value,
  shown: value,
  called: value.utilisation,
  seen: value.utilisation,
});

/** Starts again from `value`, and keeps only the worst. */
export function restartCourse({ worst, told, toldLate }: Course, value: AlarmValue): Course {
  return {
    ...startCourse(value),
    told,
    toldLate,
    worst: value.utilisation > worst.utilisation ? value : worst,
  };
}

export const rises = ({ shown }: Course, value: AlarmValue): boolean =>
  value.utilisation > leastRise * shown.utilisation ||
  (value.state === 'exceeded' && shown.state === 'warning');

/** The same object where `value` changes nothing. */
export function followCourse(course: Course, value: AlarmValue, isAnswered: boolean): Course {
  if (!rises(course, value)) return course;
  const { called, seen } = course;
  return { ...restartCourse(course, value), called, seen: isAnswered ? seen : value.utilisation };
}

export function callsAgain(course: Course, value: AlarmValue, isAnswered: boolean, step: number): boolean {
  const level = isAnswered ? course.seen * (1 + step) : course.called * Math.max(unansweredFactor, 1 + step);
  return value.utilisation >= level;
}

export function toldWith(course: Course | undefined, fromMs: number, toMs: number): Course['told'] {
  const told = course?.told;
  return told && Math.abs(fromMs - told[1]) <= sameOverloadMs
    ? [Math.min(told[0], fromMs), toMs]
    : [fromMs, toMs];
}

/** Whether the mode has brought another limit, and that one is exceeded. */
export function passesNewLimit({ shown }: Course, value: AlarmValue): boolean {
  return value.state === 'exceeded' && value.mode !== shown.mode && value.capacity !== shown.capacity;
}

export function format1Course(alarm: Alarm, check: CheckDefinition, mode: Mode): Course | undefined {
  const [, demand, capacity, percent] = format1Reading.exec(alarm.message) ?? [];
  if (percent === undefined) return undefined;
  const { unit, clause, provenance } = check;
  return startCourse({
    utilisation: Number(percent) / 100,
    demand: Number(demand),
    capacity: Number(capacity),
    state: alarm.message.includes(' near its limit at ') ? 'warning' : 'exceeded',
    time: alarm.annunciatedAt,
    unit,
    clause,
    provenance,
    mode,
  });
}
