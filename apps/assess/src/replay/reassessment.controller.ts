import { Body, Controller, Inject, Param } from '@nestjs/common';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { orderedPeriod } from '../http/inputs';
import { Reassessments } from './reassessments';

const scope = orderedPeriod.safeExtend({
  correctionsOnly: z
    .boolean()
    .default(false)
    .describe('Only the joints and days of the corrections that are not applied yet.'),
});
const forcing = z.strictObject({
  force: z.boolean().default(false).describe('Even where the recount lacks samples that the ledger has.'),
});

@Controller()
export class ReassessmentController {
  constructor(@Inject(Reassessments) private readonly recounts: Reassessments) {}

  @Endpoint(
    'POST /api/v1/platforms/:id/reassessment',
    'engineer',
    'Starts a recount of whole UTC days from InfluxDB; by default of all.',
  )
  start(@Param('id') id: string, @Body({ schema: scope }) asked: z.output<typeof scope>) {
    return this.recounts.start(id, asked);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/reassessment',
    'engineer',
    'Its progress and, once it is complete, the differences.',
  )
  status(@Param('id') id: string) {
    return this.recounts.status(id);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/reassessment/apply',
    'engineer',
    "Replaces the period's damage with the recount.",
  )
  apply(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: forcing }) { force }: z.output<typeof forcing>,
  ) {
    return this.recounts.apply(id, by, force);
  }

  @Endpoint('POST /api/v1/platforms/:id/reassessment/discard', 'engineer', 'Stops or forgets it.')
  async discard(@Param('id') id: string) {
    await this.recounts.discard(id);
    return {};
  }
}
