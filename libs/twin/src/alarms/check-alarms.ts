import { settingsForCheck } from '@plimsoll/platform';
import type { Mode } from '@plimsoll/rules';
import type { CheckDefinition, CheckObserver, CheckReading, CheckResult, TwinContext } from '../core';
import { type Alarm, type AlarmValue, type Priority, urgencyOf } from './alarm';
import { AlarmBoard, type Condition } from './alarm-board';
import { alarmText, lateText } from './alarm-text';
import {
  callsAgain,
  type Course,
  followCourse,
  format1Course,
  passesNewLimit,
  restartCourse,
  rises,
  startCourse,
  toldWith,
} from './course';
import { Lull } from './lull';

/** An alarm from samples older than this, as in a backlog that is sent in order, gives their time. */
const oldAfterMs = 120_000;

type Level = AlarmValue['state'];

interface Watch {
  readonly underWarning: Lull;
  readonly underLimit: Lull;
  /** By the wall clock and by sample time. */
  readonly passedAt: { warning?: [number, number]; exceeded?: [number, number] };
}

const isListed = (alarm?: Alarm): alarm is Alarm =>
  alarm !== undefined && (alarm.active || !alarm.acknowledged);
const isAnswered = (alarm: Alarm): boolean => alarm.acknowledged || alarm.shelf !== undefined;

/** Turns the checks' readings into alarms, with deadband and delays. */
export class CheckAlarms implements CheckObserver {
  private readonly board: AlarmBoard;
  private readonly watches = new Map<string, Watch>();
  private wordedInMode: Mode | undefined;

  constructor(private readonly twin: TwinContext) {
    this.board = twin.part(AlarmBoard);
    twin.checks.addObserver(this);
  }

  /** The texts follow the mode, and after a start the platform file. */
  tick(): void {
    if (this.wordedInMode === this.twin.mode) return;
    this.wordedInMode = this.twin.mode;
    for (const { id, definition } of this.twin.checks.all()) {
      const alarm = this.board.find(id);
      const course = this.courseOf(id, definition);
      if (course) this.board.restate(id, { course, message: this.text(definition, course, !alarm!.active) });
    }
  }

  observe(reading: CheckReading): void {
    const { id, state, limitState } = reading.result;
    // What is known may be enough to raise a warning, though never to clear one.
    if (reading.bound) this.raise({ ...reading, result: reading.bound }, 'warning');
    const alarm = this.board.find(id);
    if (!alarm?.active && (state === 'ok' || state === 'unknown')) return void this.watches.delete(id);
    const watch = this.watches.get(id) ?? { underWarning: new Lull(), underLimit: new Lull(), passedAt: {} };
    this.watches.set(id, watch);
    if (state === 'unknown') {
      // Bad data never clears an alarm, nor counts towards clearing it.
      watch.underWarning.interrupt();
      watch.underLimit.interrupt();
      return;
    }
    const { deadband, onDelayS, offDelayS } = this.settingsOf(id);
    const now: [number, number] = [this.twin.nowMs, reading.asOfMs];
    const { passedAt } = watch;
    passedAt.warning = state === 'ok' ? undefined : (passedAt.warning ?? now);
    passedAt.exceeded = state === 'exceeded' ? (passedAt.exceeded ?? now) : undefined;
    const lasted = (since?: [number, number]): boolean =>
      since?.some((timeMs, i) => now[i]! - timeMs >= onDelayS * 1000) ?? false;
    const atOnce = state === 'exceeded' && (limitState === 'ultimate' || limitState === 'accidental');
    if (atOnce || lasted(passedAt.exceeded)) this.raise(reading, 'exceeded');
    // Of a peak inside a long block there is no second reading, so its delay would never run out.
    else if (reading.span && state === 'exceeded') {
      this.observeLate(reading);
      if (lasted(passedAt.warning)) this.raise(reading, 'warning');
    } else if (lasted(passedAt.warning)) this.raise(reading, 'warning');
    else if (state !== 'ok' && alarm?.active) this.keepWorst(reading, alarm);

    const offDelayMs = limitState === 'fatigue' ? 0 : offDelayS * 1000;
    const underLimit = watch.underLimit.observe(reading, reading.exceededAt, deadband, offDelayMs);
    if (watch.underWarning.observe(reading, reading.warningAt, deadband, offDelayMs))
      this.clear(id, reading.definition);
    else if (underLimit) this.ease(reading);
  }

  observeLate(reading: CheckReading): void {
    const { definition, result, overload } = reading;
    if (result.state !== 'exceeded') return;
    const value = { ...this.valueOf(result), isLate: true };
    const last = this.board.courseOf(result.id);
    const told =
      overload &&
      [last?.toldLate, last?.told].find(
        (one) => one && overload[0] <= one[1] + 1 && one[0] <= overload[1] + 1,
      );
    const span = told
      ? ([Math.min(told[0], overload[0]), Math.max(told[1], overload[1])] as const)
      : overload;
    if (told && last && !rises(last, value))
      return this.board.restate(result.id, {
        message: this.board.find(result.id)!.message,
        course: { ...last, toldLate: span },
      });
    const condition = this.conditionOf(reading, value, 'exceeded', !this.board.find(result.id)?.active);
    this.board.raiseLate(
      result.id,
      { ...condition, course: { ...condition.course, told: last?.told, toldLate: span ?? last?.toldLate } },
      value.time,
      lateText(definition, value, this.twin.platform),
    );
  }

  observeNotApplicable(checkId: string): void {
    this.watches.delete(checkId);
    if (!this.board.find(checkId)?.active) return;
    const { definition } = this.twin.checks.all().find(({ id }) => id === checkId)!;
    this.clear(checkId, definition, `The check does not apply in ${this.twin.mode} mode.`);
  }

  private raise(reading: CheckReading, level: Level): void {
    const { result, definition, asOfMs } = reading;
    const value = this.valueOf(result);
    const alarm = this.board.find(result.id);
    let course = this.courseOf(result.id, definition);
    if (course && alarm?.active && !value.isLate && passesNewLimit(course, value)) {
      course = restartCourse(course, value);
      const message = this.text(definition, course, false);
      const priority = priorityOf(reading, level);
      return this.board.raise(result.id, {
        subject: result.subject,
        priority,
        message,
        course,
        isWorse: true,
      });
    }
    const isQuiet =
      course !== undefined &&
      alarm!.active &&
      !rises(course, value) &&
      urgencyOf(alarm!.priority) >= urgencyOf(priorityOf(reading, level)) &&
      !callsAgain(course, value, isAnswered(alarm!), this.settingsOf(result.id).callAgainStep);
    if (isQuiet) return;
    const condition = this.conditionOf(reading, value, level, false);
    const told = value.state === 'exceeded' ? toldWith(course, Date.parse(value.time), asOfMs) : course?.told;
    this.board.raise(result.id, { ...condition, course: { ...condition.course, told } });
  }

  /** A reading that the on-delay holds back calls nobody, but it may be the worst. */
  private keepWorst({ result, definition }: CheckReading, alarm: Alarm): void {
    const before = this.courseOf(result.id, definition);
    const course = before && followCourse(before, this.valueOf(result), isAnswered(alarm));
    if (course && course !== before)
      this.board.restate(result.id, { course, message: this.text(definition, course, false) });
  }

  private ease(reading: CheckReading): void {
    const { result, definition, warningAt } = reading;
    const alarm = this.board.find(result.id);
    const priority = priorityOf(reading, 'warning');
    if (!alarm?.active || !alarm.acknowledged || urgencyOf(alarm.priority) <= urgencyOf(priority)) return;
    const value = this.valueOf(result);
    const before = this.courseOf(result.id, definition) ?? startCourse(value);
    // The readings have just been anywhere up to the deadband, and a return to there is no news.
    const seen = Math.max(
      value.utilisation,
      warningAt,
      reading.exceededAt - this.settingsOf(result.id).deadband,
    );
    const course = { ...restartCourse(before, value), seen };
    const message = this.text(definition, course, false);
    this.board.ease(result.id, { subject: result.subject, priority, message, course });
  }

  private clear(id: string, definition: CheckDefinition, reason?: string): void {
    const course = this.courseOf(id, definition);
    const text = course && this.text(definition, course, true);
    this.board.clear(id, { message: text, reason });
  }

  private conditionOf(
    reading: CheckReading,
    value: AlarmValue,
    level: Level,
    isOver: boolean,
  ): Condition & { priority: Priority; course: Course } {
    const { result, definition } = reading;
    const alarm = this.board.find(result.id);
    const priority = priorityOf(reading, level);
    const before = this.courseOf(result.id, definition);
    let course = startCourse(value);
    let isWorse = false;
    if (alarm && before) {
      isWorse = callsAgain(before, value, isAnswered(alarm), this.settingsOf(result.id).callAgainStep);
      course = followCourse(before, value, isAnswered(alarm));
      if (isWorse || urgencyOf(priority) > urgencyOf(alarm.priority) || alarm.active === isOver)
        course = { ...course, called: course.shown.utilisation, seen: course.shown.utilisation };
    }
    return {
      subject: result.subject,
      priority,
      message: this.text(definition, course, isOver),
      course,
      isWorse,
    };
  }

  /** Of an alarm that is active or unacknowledged. */
  private courseOf(id: string, definition: CheckDefinition): Course | undefined {
    const alarm = this.board.find(id);
    if (!isListed(alarm)) return undefined;
    const { modeLog, mode } = this.twin;
    return (
      this.board.courseOf(id) ??
      format1Course(alarm, definition, modeLog.at(Date.parse(alarm.annunciatedAt)) ?? mode)
    );
  }

  private text(check: CheckDefinition, course: Course, isOver: boolean): string {
    return alarmText(check, course, isOver, this.twin);
  }

  private settingsOf(id: string): Record<'deadband' | 'onDelayS' | 'offDelayS' | 'callAgainStep', number> {
    const { alarms } = this.twin.platform;
    return { ...alarms, ...settingsForCheck(alarms, id) };
  }

  private valueOf(result: CheckResult): AlarmValue {
    const { utilisation, demand, capacity, unit, clause, provenance, time, mode, limitState, state } = result;
    const isLate = limitState !== 'fatigue' && this.twin.nowMs - Date.parse(time!) > oldAfterMs;
    return {
      utilisation: utilisation!,
      demand: demand!,
      capacity: capacity!,
      state: state === 'exceeded' ? state : 'warning',
      time: time!,
      unit,
      clause,
      provenance,
      mode,
      isLowerBound: result.atLeast !== undefined || undefined,
      isLate: isLate || undefined,
    };
  }
}

export function priorityOf({ result, definition }: CheckReading, level: Level): Priority {
  if (definition.priority) return definition.priority;
  const grave = result.limitState === 'ultimate' || result.limitState === 'accidental';
  if (level === 'exceeded') return grave ? 'critical' : 'high';
  return grave ? 'high' : 'low';
}
