import { detectionCurveOf, type GivenRecord, suggestion } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import { AlarmBoard } from '../alarms';
import { isoTime, type Part, type TwinContext } from '../core';
import { Fatigue, FatigueHistory, type Joint } from '../fatigue';
import { DamagePath } from './damage-path';
import { type JointRecord, RecordBook } from './record-book';
import type { SteelPart } from './thickness';

export type NewJointRecord = Omit<GivenRecord, 'time'> & {
  readonly by: string;
  readonly timeMs?: number;
};

/** Plate is rolled a little thick, but a reading beyond this is a slip of the pen or of the unit. */
const mostOverBuilt = 1.25;

const facts = ['kind', 'method', 'finding', 'depthMm', 'lengthMm', 'thicknessMm'] as const;

/** Takes inspections, repairs and gaugings, and keeps the joints' repairs, cracks and alarms in step with those that stand. */
export class JointRecords implements Part {
  private readonly book: RecordBook;
  private readonly fatigue: Fatigue;
  private hasReported = false;

  constructor(private readonly twin: TwinContext) {
    this.book = twin.part(RecordBook);
    this.fatigue = twin.part(Fatigue);
    const { inspection } = twin.platform;
    const lists = new Map([['inspection.methods', inspection.methods]]);
    for (const joint of this.fatigue.joints.values()) {
      joint.crackedOn = this.cracks(joint)[0]?.time;
      const { point, settings } = joint;
      if (settings.methods)
        lists.set(
          point.isImplied ? 'structure.fatigue.methods' : `points.${point.id}.fatigue.methods`,
          settings.methods,
        );
    }
    for (const [setting, methods] of lists)
      for (const method of methods.filter((name) => !detectionCurveOf(inspection, name)))
        twin.warn(
          setting,
          `names "${method}", which has no detection curve, so no inspection is planned by it. Give one under inspection.curves.`,
        );
  }

  /** Oldest first. */
  list(pointId?: string): JointRecord[] {
    return [...this.book.list(pointId)];
  }

  /** The standing inspections of the joint as it is since its last repair, oldest first. */
  inspections({ point, repairedMs = -Infinity }: Joint): JointRecord[] {
    const repairs = this.book.standing(point.id, 'repair');
    // Where a finding and a repair bear one time, as with dates alone, the order of recording tells which came first.
    const isAfterRepairs = (record: JointRecord): boolean =>
      record.time === repairs.at(-1)?.time &&
      repairs.every((repair) => repair.time !== record.time || this.placeOf(repair) < this.placeOf(record));
    return this.book
      .standing(point.id, 'inspection')
      .filter((record) => Date.parse(record.time) > repairedMs || isAfterRepairs(record));
  }

  /** Only a repair or a withdrawal ends one. A later inspection that finds nothing may have missed it. */
  cracks(joint: Joint): JointRecord[] {
    return this.inspections(joint).filter(({ finding }) => finding === 'cracked');
  }

  /** Whether the same work is on record, standing or not. */
  has(record: NewJointRecord): boolean {
    return this.book
      .list(record.point)
      .some(
        (old) => Date.parse(old.time) === record.timeMs && facts.every((name) => old[name] === record[name]),
      );
  }

  /** Throws, and says why, unless the record can be taken. A record from `history` may be older than the last repair. */
  check(record: NewJointRecord, origin: 'new' | 'history' = 'new'): void {
    const { twin } = this;
    const { point, kind, supersedes, depthMm = 0, thicknessMm = 0 } = record;
    const old = this.superseded(record);
    if (supersedes !== undefined) {
      if (old === undefined) throw new OutOfRangeError(`${point.slice(0, 64)} has no record ${supersedes}.`);
      if (old.status !== 'standing')
        throw new OutOfRangeError(`Record ${supersedes} of ${point} is ${old.status} already.`);
      if (old.kind === 'withdrawal')
        throw new OutOfRangeError(
          `Record ${supersedes} of ${point} is a withdrawal. To undo it, record the work again.`,
        );
    }
    const timeMs = this.timeOf(record);
    if (timeMs > twin.nowMs + 60_000)
      throw new OutOfRangeError(`The ${kind} is dated ${isoTime(timeMs)}, which is in the future.`);
    if (kind === 'withdrawal') return;
    const { steel } =
      kind === 'gauging' ? this.steelPart(point) : twin.part(FatigueHistory).joint(point).point;
    const sizeMm = Math.max(depthMm, thicknessMm);
    if (sizeMm > mostOverBuilt * steel.thicknessMm)
      throw new OutOfRangeError(
        `The ${depthMm ? 'depth' : 'thickness'} is ${sizeMm} mm, but ${point} was built ${steel.thicknessMm} mm thick.`,
      );
    const later = this.book
      .standing(point, 'repair')
      .findLast((repair) => repair !== old && Date.parse(repair.time) >= timeMs);
    if (kind === 'repair' && origin === 'new' && old === undefined && later)
      throw new OutOfRangeError(`${point} has a later repair already, of ${later.time}.`);
  }

  /** A repair restarts the joint's damage, and its withdrawal brings that back. The twin must have been flushed. */
  add(record: NewJointRecord, origin: 'new' | 'history' = 'new'): JointRecord {
    const { twin, book } = this;
    this.check(record, origin);
    const { timeMs = this.timeOf(record), ...given } = record;
    const joint = this.fatigue.joints.get(given.point);
    const added = book.append({
      ...given,
      time: isoTime(timeMs),
      recordedAt: isoTime(twin.nowMs),
      damage: joint ? new DamagePath(twin, joint).totalAt(timeMs) : 0,
    });
    if (joint === undefined) return added;
    if ([added, this.superseded(record)].some((one) => one?.kind === 'repair'))
      this.fatigue.keepRepairs(
        joint,
        book.standing(given.point, 'repair').map(({ time }) => Date.parse(time)),
      );
    joint.crackedOn = this.cracks(joint)[0]?.time;
    this.report(joint);
    twin.checks
      .all()
      .find(({ id }) => id === `fatigue:${given.point}`)!
      .refresh();
    return added;
  }

  tick(): void {
    if (this.hasReported) return;
    this.hasReported = true;
    for (const joint of this.fatigue.joints.values()) this.report(joint);
  }

  private report({ point, crackedOn }: Joint): void {
    this.twin.part(AlarmBoard).report(
      `cracked:${point.id}`,
      crackedOn !== undefined && {
        subject: point.id,
        priority: 'high',
        message: `An inspection found ${point.id} cracked. Its S-N life no longer applies. Assess and repair the joint.`,
      },
    );
  }

  /** In the order of recording. A correction keeps the place of what it corrects, unless it changes what was found. */
  private placeOf(record: JointRecord): number {
    const old = this.superseded(record);
    return old?.kind === record.kind && (record.kind === 'repair' || old.finding === record.finding)
      ? this.placeOf(old)
      : record.number;
  }

  private superseded({ point, supersedes }: NewJointRecord): JointRecord | undefined {
    return this.book.list(point).find(({ number }) => number === supersedes);
  }

  private timeOf(record: NewJointRecord): number {
    const old = record.kind === 'withdrawal' ? undefined : this.superseded(record);
    return record.timeMs ?? (old ? Date.parse(old.time) : this.twin.nowMs);
  }

  private steelPart(id: string): SteelPart {
    const { points, members, ice } = this.twin.platform;
    const part = points.get(id) ?? members.get(id) ?? ice?.belt.get(id);
    if (part !== undefined) return part;
    const ids = [...points.keys(), ...members.keys(), ...(ice?.belt.keys() ?? [])];
    throw new OutOfRangeError(
      `There is no point, member or ice-belt panel "${id.slice(0, 64)}". ${suggestion(id.slice(0, 64), ids)}`,
    );
  }
}
