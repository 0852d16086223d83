import { Body, Controller, Inject, Param, Query, Res } from '@nestjs/common';
import { type GivenRecord, instant, jointRecordSchema } from '@plimsoll/platform';
import type { Response } from 'express';
import { z } from 'zod';
import { type Caller, Endpoint, HangUp, Who } from '../http/endpoint';
import { Lives } from './lives';
import { Records } from './records';

const planQuery = z.strictObject({
  until: z
    .string()
    .transform((text) => (/^\d{4}$/.test(text) ? `${text}-12-31` : text))
    .pipe(instant)
    .optional()
    .describe(
      'A date, or a year to whose end the plan runs. Default: the end of the service life, and at least five years from now.',
    ),
  method: z.string().max(200).optional().describe("In place of the platform file's methods."),
  target: z.coerce
    .number()
    .min(1e-7)
    .max(0.1)
    .optional()
    .describe("An annual probability of failure, in place of each joint's own."),
  loadFactor: z.coerce.number().min(0.01).max(100).optional().describe('A factor on the damage to come.'),
});
const reliabilityQuery = planQuery.extend({
  inspectOn: z
    .string()
    .transform((text) => text.split(',').filter(Boolean))
    .pipe(z.array(instant).max(200))
    .optional()
    .describe(
      'Dates of inspections to try in place of the planned ones, with commas between them. Empty for none.',
    ),
});
const importBody = z.strictObject({ records: z.array(jointRecordSchema).min(1) });

@Controller()
export class LifeController {
  constructor(
    @Inject(Lives) private readonly lives: Lives,
    @Inject(Records) private readonly book: Records,
  ) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/life',
    'viewer',
    'Remaining life with its basis, the joint to inspect first coming first.',
  )
  async life(@Param('id') id: string, @HangUp() signal: AbortSignal) {
    return { points: await this.lives.results(id, signal) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/plan',
    'viewer',
    "Each joint's inspections, gathered into campaigns, and whether it reaches the plan's end.",
  )
  plan(
    @Param('id') id: string,
    @Query({ schema: planQuery }) { until, ...options }: z.output<typeof planQuery>,
    @HangUp() signal: AbortSignal,
  ) {
    return this.lives.plan(id, { ...options, untilMs: until }, signal);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/plan.csv',
    'viewer',
    'The inspection plan, with a row for each joint.',
    { contentType: 'text/csv' },
  )
  async planCsv(
    @Param('id') id: string,
    @Query({ schema: planQuery }) { until, ...options }: z.output<typeof planQuery>,
    @HangUp() signal: AbortSignal,
    @Res() response: Response,
  ): Promise<void> {
    const text = await this.lives.planCsv(id, { ...options, untilMs: until }, signal);
    response.attachment(`${id}-plan.csv`).send(text);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/reliability',
    'viewer',
    "A joint's probability of failure over time, with its inspections or others to try, and the growth of a found crack.",
  )
  reliability(
    @Param('id') id: string,
    @Param('point') point: string,
    @Query({ schema: reliabilityQuery }) { until, inspectOn, ...options }: z.output<typeof reliabilityQuery>,
    @HangUp() signal: AbortSignal,
  ) {
    return this.lives.reliability(id, point, { ...options, untilMs: until, inspectMs: inspectOn }, signal);
  }

  @Endpoint('GET /api/v1/platforms/:id/records', 'viewer', 'Inspections, repairs and gaugings, oldest first.')
  records(@Param('id') id: string) {
    return this.book.list(id);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/records',
    'engineer',
    "Records an inspection, a gauging, or a repair, which restarts the joint's damage. It may supersede or withdraw an earlier record.",
  )
  addRecord(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Body({ schema: jointRecordSchema }) record: GivenRecord,
  ) {
    return this.book.add(id, record, name);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/import/records',
    'engineer',
    'Records many at once, or none. Those on record already are passed over.',
  )
  importRecords(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Body({ schema: importBody }) { records }: z.output<typeof importBody>,
  ) {
    return this.book.import(id, records, name);
  }
}
