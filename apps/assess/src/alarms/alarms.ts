import { Inject, Injectable } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { type Action, type Alarm, AlarmBoard, urgencyOf } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Refusal } from '../refusal';
import { alarmLoad } from './alarm-load';
import { EventLog, type EventQuery, type LoggedEvent } from './event-log';

/** The alarms of all platforms, and what an operator does with them. */
@Injectable()
export class Alarms {
  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
  ) {}

  /** Most urgent first. `all` adds those that are shelved or out of service, and quiet. */
  list({ platform, all }: { platform?: string; all: boolean }): Alarm[] {
    const twins = platform === undefined ? [...this.fleet.twins.values()] : [this.fleet.twin(platform)];
    const alarms = all
      ? twins.flatMap((twin) => twin.part(AlarmBoard).all()).filter(({ state }) => state !== 'normal')
      : this.fleet.alarms(platform);
    return alarms.sort(
      (a, b) => urgencyOf(b.priority) - urgencyOf(a.priority) || b.raisedAt.localeCompare(a.raisedAt),
    );
  }

  history(query: EventQuery): LoggedEvent[] {
    return this.events.search(query);
  }

  load(query: { platform?: string; from?: number; to?: number }): ReturnType<typeof alarmLoad> {
    const { platform, to: toMs = this.clock.nowMs() + 1, from: fromMs = toMs - 86_400_000 } = query;
    return alarmLoad(
      this.events.search({ platform, fromMs, toMs, limit: 200_000 }),
      this.fleet.alarms(platform),
      fromMs,
      toMs,
    );
  }

  change(
    id: string,
    how: 'acknowledge' | 'unacknowledge' | 'unshelve' | 'takeOutOfService' | 'returnToService',
    action: Action,
  ): Alarm {
    return this.act(id, (board, alarm) => board[how](alarm, action));
  }

  shelve(id: string, action: Action, minutes: number): Alarm {
    return this.act(id, (board, alarm) => board.shelve(alarm, action, this.clock.nowMs() + minutes * 60_000));
  }

  private act(id: string, apply: (board: AlarmBoard, alarm: Alarm) => Alarm): Alarm {
    const [owner = '', ...condition] = id.split(':');
    const board = this.fleet.twins.get(owner)?.part(AlarmBoard);
    const alarm = board?.find(condition.join(':'));
    if (alarm === undefined) throw new Refusal('unknown', `There is no alarm "${id}".`);
    return this.fleet.act(owner, () => apply(board!, alarm));
  }
}
