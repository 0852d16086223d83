import { defineTable, settingsForCheck, type Table } from '@plimsoll/platform';
import { isoTime, type Part, type TwinContext } from '../core';
import {
  type Action,
  type Alarm,
  type AlarmChange,
  type AlarmEvent,
  isCalling,
  type Priority,
  stateOf,
  urgencyOf,
} from './alarm';
import type { Course } from './course';

/** Something that people must hear of. */
export interface Condition {
  readonly subject: string;
  /** Diagnostic by default. */
  readonly priority?: Priority;
  readonly message: string;
  readonly members?: readonly string[];
  /** Whether a member that joins the active alarm needs a new acknowledgement. By default it does. */
  readonly isNews?: (member: string, alarm: Alarm) => boolean;
  /** For a check: what its readings have been. */
  readonly course?: Course;
  /** It has grown enough to call again at the same priority. */
  readonly isWorse?: boolean;
}

type Statement = Pick<Condition, 'message' | 'course'>;
type StoredAlarm = Alarm & { readonly course?: Course };

export const alarmTable = defineTable<Alarm>('alarm', { commitsAlone: true });

/** One alarm for each condition of a platform, with the lifecycle of ISA-18.2. */
export class AlarmBoard implements Part {
  private readonly table: Table<StoredAlarm>;
  private readonly alarms = new Map<string, Alarm>();
  private readonly courses = new Map<string, Course | undefined>();
  private events: AlarmEvent[] = [];

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(alarmTable);
    for (const key of this.table.keys()) {
      const { course, ...alarm } = this.table.get(key)!;
      this.alarms.set(key, alarm);
      this.courses.set(key, course);
    }
  }

  /** Whether there are changes that should be committed and sent without delay. */
  get hasEvents(): boolean {
    return this.events.length > 0;
  }

  takeEvents(): AlarmEvent[] {
    return this.events.splice(0);
  }

  /** Every alarm that has ever been raised. */
  all(): Alarm[] {
    return [...this.alarms.values()];
  }

  /** Those that are active or unacknowledged. */
  list(): Alarm[] {
    return this.all().filter((alarm) => alarm.active || !alarm.acknowledged);
  }

  find(condition: string): Alarm | undefined {
    return this.alarms.get(condition);
  }

  courseOf(condition: string): Course | undefined {
    return this.courses.get(condition);
  }

  /** Raises the alarm of a condition that holds, and clears that of one that does not. */
  report(id: string, condition: Condition | false | undefined): void {
    if (condition) this.raise(id, condition);
    else this.clear(id);
  }

  raise(id: string, condition: Condition): void {
    const { priority = 'diagnostic', message, members, subject, isWorse, isNews = () => true } = condition;
    const old = this.alarms.get(id);
    if (!old?.active) return this.annunciate('raised', id, condition, { active: true, raisedAt: this.now });
    const joined = members?.filter((member) => !old.members?.includes(member)) ?? [];
    if (
      isWorse ||
      urgencyOf(priority) > urgencyOf(old.priority) ||
      joined.some((member) => isNews(member, old))
    )
      this.annunciate('escalated', id, condition, { active: true, raisedAt: old.raisedAt });
    else if (joined.length > 0 || members?.length !== old.members?.length)
      this.record('updated', { ...old, subject, message, members });
    else if (condition.course !== undefined || priority === old.priority) this.restate(id, condition);
  }

  /** Keeps an alarm's text and worst value true. It is no event: nobody is called, and the history does not grow. */
  restate(id: string, statement: Statement): void {
    const old = this.alarms.get(id);
    if (old && (statement.message !== old.message || statement.course !== this.courses.get(id)))
      this.put(this.stated(old, statement));
  }

  /** Lowers the priority of an alarm that someone has seen, so that it can rise again. */
  ease(id: string, condition: Condition): void {
    const { priority = 'diagnostic' } = condition;
    const old = this.alarms.get(id);
    if (old?.active && old.acknowledged && urgencyOf(priority) < urgencyOf(old.priority))
      this.record('eased', { ...this.stated(old, condition), priority });
  }

  /** `reason` is for an alarm that ends without its condition having been seen to pass. */
  clear(id: string, { message, reason }: { message?: string; reason?: string } = {}): void {
    const old = this.alarms.get(id);
    if (!old?.active) return;
    const cleared = { ...old, message: message ?? old.message, active: false, clearedAt: this.now };
    this.record('cleared', cleared, { comment: reason });
  }

  /** An exceedance that is over by the time it is known. It is logged at its own time, and must be acknowledged. */
  raiseLate(
    id: string,
    condition: Condition & { readonly priority: Priority },
    time: string,
    comment: string,
  ): void {
    const old = this.alarms.get(id);
    const inView =
      old !== undefined &&
      (old.active || !old.acknowledged) &&
      urgencyOf(old.priority) >= urgencyOf(condition.priority);
    if (inView && !condition.isWorse) this.restate(id, condition);
    else {
      const timing = old?.active
        ? { active: true, raisedAt: old.raisedAt }
        : { active: false, raisedAt: time };
      this.annunciate(old?.active ? 'escalated' : 'raised', id, condition, timing);
    }
    this.log({ change: 'late-exceedance', time, alarm: this.alarms.get(id)!, comment });
  }

  acknowledge(old: Alarm, action: Action): Alarm {
    if (old.acknowledged) return old;
    return this.record(
      'acknowledged',
      { ...old, acknowledged: true, acknowledgement: { ...action, time: this.now } },
      action,
    );
  }

  unacknowledge(old: Alarm, action: Action): Alarm {
    if (!old.acknowledged) return old;
    return this.record(
      'unacknowledged',
      { ...old, acknowledged: false, acknowledgement: undefined, annunciatedAt: this.now },
      action,
    );
  }

  shelve(old: Alarm, action: Action, untilMs: number): Alarm {
    return this.record(
      'shelved',
      { ...old, shelf: { ...action, time: this.now, until: isoTime(untilMs) } },
      action,
    );
  }

  unshelve(old: Alarm, action?: Action): Alarm {
    return old.shelf ? this.restore('unshelved', { ...old, shelf: undefined }, action) : old;
  }

  takeOutOfService(old: Alarm, action: Action): Alarm {
    return this.record('out-of-service', { ...old, outOfService: { ...action, time: this.now } }, action);
  }

  returnToService(old: Alarm, action: Action): Alarm {
    return old.outOfService ? this.restore('in-service', { ...old, outOfService: undefined }, action) : old;
  }

  tick(): void {
    for (const alarm of this.alarms.values()) {
      if (alarm.shelf && Date.parse(alarm.shelf.until) <= this.twin.nowMs) this.unshelve(alarm);
    }
    for (const alarm of this.alarms.values()) {
      const suppressed = this.isSuppressed(alarm.condition) && (alarm.active || !alarm.acknowledged);
      if (suppressed && !alarm.suppressed) this.record('suppressed', { ...alarm, suppressed });
      else if (!suppressed && alarm.suppressed)
        this.restore('unsuppressed', { ...alarm, suppressed: undefined });
    }
  }

  private get now(): string {
    return isoTime(this.twin.nowMs);
  }

  private isSuppressed(id: string): boolean {
    return settingsForCheck(this.twin.platform.alarms, id).suppressInModes?.includes(this.twin.mode) ?? false;
  }

  private annunciate(
    change: AlarmChange,
    id: string,
    condition: Condition,
    timing: Pick<Alarm, 'active' | 'raisedAt'>,
  ): void {
    const { subject, members, course } = condition;
    const platform = this.twin.platform.id;
    const old = this.alarms.get(id);
    let { priority = 'diagnostic', message } = condition;
    // A lesser return must not wipe out an exceedance that nobody has seen.
    if (old && (old.active || !old.acknowledged) && urgencyOf(old.priority) > urgencyOf(priority)) {
      priority = old.priority;
      if (course === undefined) message = old.message;
    }
    // What was shelved is the alarm as it then was. A worse one comes back into view.
    const shelf =
      old && change !== 'escalated' && urgencyOf(priority) <= urgencyOf(old.priority) ? old.shelf : undefined;
    // An alarm that grows while it calls must not put off the routes that wait for it to go unanswered.
    const goesOn =
      change === 'escalated' && condition.isWorse && old?.priority === priority && isCalling(old);
    this.courses.set(id, course);
    this.record(change, {
      id: `${platform}:${id}`,
      platform,
      condition: id,
      subject,
      priority,
      ...timing,
      acknowledged: false,
      annunciatedAt: goesOn ? old.annunciatedAt : this.now,
      message,
      worst: course?.worst,
      members,
      shelf,
      outOfService: old?.outOfService,
      suppressed: this.isSuppressed(id) || undefined,
    });
  }

  /** An alarm that comes back into view while active needs acknowledging again. */
  private restore(change: AlarmChange, alarm: Alarm, action?: Action): Alarm {
    const again = alarm.active
      ? { acknowledged: false, acknowledgement: undefined, annunciatedAt: this.now }
      : {};
    return this.record(change, { ...alarm, ...again }, action);
  }

  private stated(old: Alarm, { message, course }: Statement): Alarm {
    this.courses.set(old.condition, course);
    return { ...old, message, worst: course?.worst };
  }

  private put(alarm: Alarm): void {
    this.alarms.set(alarm.condition, alarm);
    this.table.put(alarm.condition, 0, { ...alarm, course: this.courses.get(alarm.condition) });
  }

  private record(change: AlarmChange, changed: Omit<Alarm, 'state'>, action?: Partial<Action>): Alarm {
    const alarm = { ...changed, state: stateOf(changed) };
    this.put(alarm);
    this.log({ change, time: this.now, alarm, ...action });
    return alarm;
  }

  private log(event: AlarmEvent): void {
    const { condition, subject, priority, message, active, state } = event.alarm;
    this.events.push(event);
    this.twin.emit({
      measurement: 'alarm',
      tags: { condition, subject, priority, change: event.change },
      fields: { message, active, state, by: event.by ?? '' },
      timeMs: Date.parse(event.time),
    });
  }
}
