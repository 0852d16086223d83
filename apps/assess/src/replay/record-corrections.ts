import { Inject, Injectable } from '@nestjs/common';
import { type CorrectionEntry, Corrections, describeCorrection, type NewCorrection } from '@plimsoll/twin';
import { EventLog } from '../alarms/event-log';
import { Fleet } from '../fleet/fleet';
import { Refusal } from '../refusal';

/** Takes engineers' corrections to the record, and enters them in the history. */
@Injectable()
export class RecordCorrections {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
  ) {}

  /** Oldest first. */
  list(platform: string): CorrectionEntry[] {
    return this.fleet.twin(platform).part(Corrections).list();
  }

  add(platform: string, correction: NewCorrection): CorrectionEntry {
    const { fleet, events } = this;
    if (fleet.fault !== undefined) throw new Refusal('unavailable', `Nothing was changed. ${fleet.fault}`);
    return fleet.act(platform, (twin) => {
      const entry = twin.part(Corrections).add(correction);
      const { time, by, reason: comment } = entry;
      events.add({ platform, time, by, comment, change: 'correction', message: describeCorrection(entry) });
      return entry;
    });
  }
}
