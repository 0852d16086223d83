import { Body, Controller, Inject, Param, Query } from '@nestjs/common';
import { instant } from '@plimsoll/platform';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { comment, limit, period } from '../http/inputs';
import { Alarms } from './alarms';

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
const groupRemark = z.strictObject({
  comment: comment.nullish(),
  seenUpTo: instant
    .optional()
    .describe("The group's `annunciatedAt`, as it was shown. An alarm that has called since is left."),
});
const reasoned = z.strictObject({ reason: comment.trim().min(1) });
const shelving = reasoned.extend({
  minutes: z
    .number()
    .positive()
    .max(7 * 24 * 60),
});

@Controller()
export class AlarmsController {
  constructor(@Inject(Alarms) private readonly alarms: Alarms) {}

  @Endpoint(
    'GET /api/v1/alarms',
    'viewer',
    'All that are active or unacknowledged, worst first, and the floods among them.',
  )
  list(@Query({ schema: listQuery }) query: z.output<typeof listQuery>) {
    return this.alarms.list(query);
  }

  @Endpoint('GET /api/v1/alarms/history', 'viewer', 'Who did what and when, newest first.')
  history(@Query({ schema: historyQuery }) { from, to, before, ...query }: z.output<typeof historyQuery>) {
    return { events: this.alarms.history({ ...query, fromMs: from, toMs: to, beforeId: before }) };
  }

  @Endpoint(
    'GET /api/v1/alarms/load',
    'viewer',
    'Alarms per ten minutes, standing alarms and worst offenders; by default of the last day.',
  )
  load(@Query({ schema: loadQuery }) query: z.output<typeof loadQuery>) {
    return this.alarms.load(query);
  }

  @Endpoint('POST /api/v1/alarms/:id/acknowledge', 'operator', 'Acknowledges an alarm.')
  acknowledge(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: remark }) body: z.output<typeof remark>,
  ) {
    return this.alarms.change(id, 'acknowledge', { by, comment: body.comment || undefined });
  }

  @Endpoint('POST /api/v1/alarm-groups/:id/acknowledge', 'operator', 'Acknowledges the alarms of one cause.')
  acknowledgeGroup(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: groupRemark }) body: z.output<typeof groupRemark>,
  ) {
    return {
      alarms: this.alarms.acknowledgeGroup(id, { by, comment: body.comment || undefined }, body.seenUpTo),
    };
  }

  @Endpoint('POST /api/v1/alarms/:id/unacknowledge', 'operator', 'Takes an acknowledgement back.')
  unacknowledge(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: remark }) body: z.output<typeof remark>,
  ) {
    return this.alarms.change(id, 'unacknowledge', { by, comment: body.comment || undefined });
  }

  @Endpoint('POST /api/v1/alarms/:id/shelve', 'operator', 'Shelves an alarm for up to a week.')
  shelve(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: shelving }) body: z.output<typeof shelving>,
  ) {
    return this.alarms.shelve(id, { by, comment: body.reason }, body.minutes);
  }

  @Endpoint('POST /api/v1/alarms/:id/unshelve', 'operator', 'Takes an alarm off the shelf.')
  unshelve(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: remark }) body: z.output<typeof remark>,
  ) {
    return this.alarms.change(id, 'unshelve', { by, comment: body.comment || undefined });
  }

  @Endpoint(
    'POST /api/v1/alarms/:id/out-of-service',
    'operator',
    'Takes an alarm out of service until it is returned.',
  )
  takeOutOfService(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: reasoned }) body: z.output<typeof reasoned>,
  ) {
    return this.alarms.change(id, 'takeOutOfService', { by, comment: body.reason });
  }

  @Endpoint('POST /api/v1/alarms/:id/return-to-service', 'operator', 'Returns an alarm to service.')
  returnToService(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: remark }) body: z.output<typeof remark>,
  ) {
    return this.alarms.change(id, 'returnToService', { by, comment: body.comment || undefined });
  }
}
