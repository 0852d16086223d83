import { Controller, Inject, NotFoundException, Param } from '@nestjs/common';
import { type Action, type Alarm, AlarmBoard, urgencyOf } from '@plimsoll/twin';
import { z } from 'zod';
import { alarmLoad } from './alarm-load';
import { EventLog, type LoggedEvent } from './event-log';
import { Fleet } from '../fleet/fleet';
import { type Caller, Endpoint, Input, Who } from '../http/endpoint';
import { alarmShape, comment, limit, period } from '../http/shapes';

const platform = z.string().optional();
const listQuery = z.strictObject({
  platform,
  all: z.stringbool().default(false).describe('Also those that are shelved or out of service, and quiet.'),
});
const historyQuery = z.strictObject({
  platform,
  ...period,
  before: z.coerce.number().optional().describe('An event id, for the next page.'),
  limit: limit(200, 10_000),
});
const loadQuery = z.strictObject({ platform, ...period });
const remark = z.object({ comment: comment.nullish() });
const reasoned = z.strictObject({ reason: comment.trim().min(1) });
const shelving = reasoned.extend({
  minutes: z
    .number()
    .positive()
    .max(7 * 24 * 60),
});

type Remark = z.output<typeof remark>;

@Controller()
export class AlarmsController {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
  ) {}

  @Endpoint('GET /api/v1/alarms', 'viewer', 'All that are active or unacknowledged, most urgent first.', {
    input: listQuery,
    output: z.object({ alarms: z.array(alarmShape) }),
  })
  list(@Input() query: z.output<typeof listQuery>): { alarms: Alarm[] } {
    const twins =
      query.platform === undefined ? [...this.fleet.twins.values()] : [this.fleet.twin(query.platform)];
    const alarms = query.all
      ? twins.flatMap((twin) => twin.part(AlarmBoard).all()).filter(({ state }) => state !== 'normal')
      : this.fleet.alarms(query.platform);
    return {
      alarms: alarms.sort(
        (a, b) => urgencyOf(b.priority) - urgencyOf(a.priority) || b.raisedAt.localeCompare(a.raisedAt),
      ),
    };
  }

  @Endpoint('GET /api/v1/alarms/history', 'viewer', 'Who did what and when, newest first.', {
    input: historyQuery,
  })
  history(@Input() { from, to, before, ...query }: z.output<typeof historyQuery>): { events: LoggedEvent[] } {
    return { events: this.events.search({ ...query, fromMs: from, toMs: to, beforeId: before }) };
  }

  @Endpoint(
    'GET /api/v1/alarms/load',
    'viewer',
    'Alarms per ten minutes, standing alarms and worst offenders; by default of the last day.',
    { input: loadQuery },
  )
  load(@Input() query: z.output<typeof loadQuery>): ReturnType<typeof alarmLoad> {
    const { to: toMs = Date.now() + 1, from: fromMs = toMs - 86_400_000 } = query;
    return alarmLoad(
      this.events.search({ platform: query.platform, fromMs, toMs, limit: 200_000 }),
      this.fleet.alarms(query.platform),
      fromMs,
      toMs,
    );
  }

  @Endpoint('POST /api/v1/alarms/:id/acknowledge', 'operator', 'Acknowledges an alarm.', {
    input: remark,
    output: alarmShape,
  })
  acknowledge(@Param('id') id: string, @Who() caller: Caller, @Input() body: Remark): Alarm {
    return this.change(id, caller, body.comment, (board, ...args) => board.acknowledge(...args));
  }

  @Endpoint('POST /api/v1/alarms/:id/unacknowledge', 'operator', 'Takes an acknowledgement back.', {
    input: remark,
    output: alarmShape,
  })
  unacknowledge(@Param('id') id: string, @Who() caller: Caller, @Input() body: Remark): Alarm {
    return this.change(id, caller, body.comment, (board, ...args) => board.unacknowledge(...args));
  }

  @Endpoint('POST /api/v1/alarms/:id/shelve', 'operator', 'Shelves an alarm for up to a week.', {
    input: shelving,
    output: alarmShape,
  })
  shelve(@Param('id') id: string, @Who() caller: Caller, @Input() body: z.output<typeof shelving>): Alarm {
    return this.change(id, caller, body.reason, (board, ...args) =>
      board.shelve(...args, Date.now() + body.minutes * 60_000),
    );
  }

  @Endpoint('POST /api/v1/alarms/:id/unshelve', 'operator', 'Takes an alarm off the shelf.', {
    input: remark,
    output: alarmShape,
  })
  unshelve(@Param('id') id: string, @Who() caller: Caller, @Input() body: Remark): Alarm {
    return this.change(id, caller, body.comment, (board, ...args) => board.unshelve(...args));
  }

  @Endpoint(
    'POST /api/v1/alarms/:id/out-of-service',
    'operator',
    'Takes an alarm out of service until it is returned.',
    { input: reasoned, output: alarmShape },
  )
  takeOutOfService(
    @Param('id') id: string,
    @Who() caller: Caller,
    @Input() body: z.output<typeof reasoned>,
  ): Alarm {
    return this.change(id, caller, body.reason, (board, ...args) => board.takeOutOfService(...args));
  }

  @Endpoint('POST /api/v1/alarms/:id/return-to-service', 'operator', 'Returns an alarm to service.', {
    input: remark,
    output: alarmShape,
  })
  returnToService(@Param('id') id: string, @Who() caller: Caller, @Input() body: Remark): Alarm {
    return this.change(id, caller, body.comment, (board, ...args) => board.returnToService(...args));
  }

  private change(
    id: string,
    { name }: Caller,
    said: string | null | undefined,
    apply: (board: AlarmBoard, alarm: Alarm, action: Action) => Alarm,
  ): Alarm {
    const [owner = '', ...condition] = id.split(':');
    const board = this.fleet.twins.get(owner)?.part(AlarmBoard);
    const alarm = board?.find(condition.join(':'));
    if (alarm === undefined) throw new NotFoundException(`There is no alarm "${id}".`);
    return this.fleet.act(owner, () => apply(board!, alarm, { by: name, comment: said || undefined }));
  }
}
