import { Inject, Injectable } from '@nestjs/common';
import {
  Fatigue,
  type JointRecord,
  JointRecords,
  Life,
  type LifeResult,
  type NewJointRecord,
} from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Ticker } from '../fleet/ticker';
import { Workers } from '../jobs/workers';

const lifeRowsEveryTicks = 600;

/** The joints' remaining life, and their inspections and repairs. */
@Injectable()
export class Lives {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Ticker) ticker: Ticker,
  ) {
    // One joint at a time: on a long record, all of them at once would hold up an alarm.
    ticker.afterEachPlatform('remaining life', (twin, count) =>
      [...twin.part(Fatigue).joints.values()].forEach((joint, i) => {
        if (count % lifeRowsEveryTicks === (30 + i) % lifeRowsEveryTicks) twin.part(Life).record(joint);
      }),
    );
  }

  results(id: string, signal: AbortSignal): Promise<LifeResult[]> {
    return this.workers.read('lives', { platform: id, input: undefined, signal });
  }

  records(id: string): JointRecord[] {
    return this.fleet.twin(id).part(JointRecords).list();
  }

  addRecord(id: string, record: NewJointRecord): JointRecord {
    const { kind, point, finding, by, comment } = record;
    const message =
      kind === 'repair' ? `${point} was repaired.` : `${point} was inspected, and found ${finding}.`;
    this.fleet.commit();
    return this.fleet.act(id, (twin) => twin.part(JointRecords).add(record), {
      change: kind,
      by,
      comment,
      message,
    });
  }
}
