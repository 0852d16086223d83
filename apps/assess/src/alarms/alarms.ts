import { Inject, Injectable } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import {
  type Action,
  type Alarm,
  AlarmBoard,
  type AlarmGroup,
  floodsAmong,
  groupIdOf,
  isCalling,
  worstFirst,
} from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Workers } from '../jobs/workers';
import { Refusal } from '../refusal';
import type { alarmLoad } from './alarm-load';
import { EventLog, type EventQuery, type LoggedEvent } from './event-log';

export interface AlarmList {
  /** Worst first. */
  readonly alarms: Alarm[];
  /** The floods among them, worst first. */
  readonly groups: AlarmGroup[];
}

/** The alarms of all platforms, and what an operator does with them. */
@Injectable()
export class Alarms {
  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  /** `all` adds those that are shelved or out of service, and quiet. */
  list({ platform, all }: { platform?: string; all: boolean }): AlarmList {
    const twins = platform === undefined ? [...this.fleet.twins.values()] : [this.fleet.twin(platform)];
    const alarms = all
      ? twins.flatMap((twin) => twin.part(AlarmBoard).all()).filter(({ state }) => state !== 'normal')
      : this.fleet.alarms(platform);
    return { alarms: alarms.sort(worstFirst), groups: floodsAmong(alarms) };
  }

  history(query: EventQuery): LoggedEvent[] {
    return this.events.search(query);
  }

  load(query: { platform?: string; from?: number; to?: number }): Promise<ReturnType<typeof alarmLoad>> {
    const { platform, to: toMs = this.clock.nowMs() + 1, from: fromMs = toMs - 86_400_000 } = query;
    const input = { platform, fromMs, toMs, listed: this.fleet.alarms(platform) };
    // The history is of all platforms, so any of them serves for the job.
    return this.workers.run('alarmLoad', { platform: platform ?? [...this.fleet.twins.keys()][0]!, input });
  }

  change(
    id: string,
    how: 'acknowledge' | 'unacknowledge' | 'unshelve' | 'takeOutOfService' | 'returnToService',
    action: Action,
  ): Alarm {
    return this.act(id, (board, alarm) => board[how](alarm, action));
  }

  /** Acknowledges the calling alarms of one cause. One that has called since `seenUpToMs` has not been seen, and calls on. */
  acknowledgeGroup(id: string, action: Action, seenUpToMs = Infinity): Alarm[] {
    const members = this.fleet.alarms().filter((alarm) => groupIdOf(alarm) === id);
    if (members[0] === undefined) throw new Refusal('unknown', `There are no alarms of the group "${id}".`);
    const seen = members.filter((alarm) => isCalling(alarm) && Date.parse(alarm.annunciatedAt) <= seenUpToMs);
    return this.fleet.act(members[0].platform, (twin) =>
      seen.sort(worstFirst).map((alarm) => twin.part(AlarmBoard).acknowledge(alarm, action)),
    );
  }

  shelve(id: string, action: Action, minutes: number): Alarm {
    return this.act(id, (board, alarm) => board.shelve(alarm, action, this.clock.nowMs() + minutes * 60_000));
  }

  private act(id: string, apply: (board: AlarmBoard, alarm: Alarm) => Alarm): Alarm {
    const alarm = this.fleet.alarm(id);
    if (alarm === undefined) throw new Refusal('unknown', `There is no alarm "${id}".`);
    return this.fleet.act(alarm.platform, (twin) => apply(twin.part(AlarmBoard), alarm));
  }
}
