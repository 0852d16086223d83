import { defineTable, type Table } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { AlarmBoard } from '../alarms';
import { isoTime, type TwinContext } from '../core';
import { Fatigue, FatigueHistory, type Joint } from '../fatigue';

export interface JointRecord {
  readonly point: string;
  readonly kind: 'inspection' | 'repair';
  /** When the work was done. */
  readonly time: string;
  readonly by: string;
  readonly recordedAt: string;
  readonly method?: string;
  readonly finding?: 'sound' | 'cracked';
  readonly comment?: string;
  /** The joint's total damage then. */
  readonly damage: number;
}

export type NewJointRecord = Omit<JointRecord, 'time' | 'recordedAt' | 'damage'> & {
  readonly timeMs?: number;
};

const jointRecordTable = defineTable<JointRecord>('joint-record');

/** Inspections and repairs. None is ever changed or removed. */
export class JointRecords {
  private readonly table: Table<JointRecord>;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(jointRecordTable);
  }

  /** Oldest first. */
  list(pointId?: string): JointRecord[] {
    return (pointId === undefined ? this.table.keys() : [pointId])
      .flatMap((key) => this.table.range(key).map((row) => row.value))
      .sort((a, b) => a.time.localeCompare(b.time));
  }

  /** A repair restarts the joint's damage. The twin must have been flushed. */
  add({ timeMs = this.twin.nowMs, ...given }: NewJointRecord): JointRecord {
    const { twin } = this;
    const history = twin.part(FatigueHistory);
    const joint = history.joint(given.point);
    if (timeMs > twin.nowMs + 60_000)
      throw new OutOfRangeError(`The ${given.kind} is dated ${isoTime(timeMs)}, which is in the future.`);
    if (given.kind === 'repair' && timeMs <= (joint.repairedMs ?? -Infinity))
      throw new OutOfRangeError(
        `${given.point} has a later repair already, of ${isoTime(joint.repairedMs!)}.`,
      );
    const since = history
      .periods(given.point, 'day', timeMs)
      .filter(({ start }) => Date.parse(start) >= timeMs)
      .reduce((sum, day) => sum + day.damage + day.modelledDamage, 0);
    const record = {
      ...given,
      time: isoTime(timeMs),
      recordedAt: isoTime(twin.nowMs),
      damage: Math.max(0, twin.part(Fatigue).resultOf(joint).totalDamage - since),
    };
    this.table.put(given.point, this.list(given.point).length, record);
    if (given.kind === 'repair') twin.part(Fatigue).repair(joint, timeMs);
    twin.part(AlarmBoard).report(
      `cracked:${given.point}`,
      this.isCracked(joint) && {
        subject: given.point,
        priority: 'high',
        message: `An inspection found ${given.point} cracked. Its S-N life no longer applies. Assess and repair the joint.`,
      },
    );
    return record;
  }

  /** The damage at which the joint was last seen whole. */
  soundAtDamage(joint: Joint): number {
    return this.inspections(joint).findLast(({ finding }) => finding === 'sound')?.damage ?? 0;
  }

  isCracked(joint: Joint): boolean {
    return this.inspections(joint).at(-1)?.finding === 'cracked';
  }

  private inspections({ point, repairedMs = -Infinity }: Joint): JointRecord[] {
    return this.list(point.id).filter(
      ({ kind, time }) => kind === 'inspection' && Date.parse(time) > repairedMs,
    );
  }
}
