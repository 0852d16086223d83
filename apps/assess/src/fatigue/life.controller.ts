import { Body, Controller, Inject, Param } from '@nestjs/common';
import { instant } from '@plimsoll/platform';
import { z } from 'zod';
import { type Caller, Endpoint, HangUp, Who } from '../http/endpoint';
import { comment } from '../http/inputs';
import { Lives } from './lives';

const record = z
  .strictObject({
    point: z.string(),
    kind: z.enum(['inspection', 'repair']),
    time: instant.optional().describe('When the work was done. Default: now.'),
    method: z.string().max(200).optional(),
    finding: z.enum(['sound', 'cracked']).optional().describe('Required for an inspection.'),
    comment: comment.optional(),
  })
  .refine(({ kind, finding }) => kind === 'repair' || finding !== undefined, {
    path: ['finding'],
    message: 'is missing. An inspection finds the joint sound or cracked.',
  });

@Controller()
export class LifeController {
  constructor(@Inject(Lives) private readonly lives: Lives) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/life',
    'viewer',
    'Remaining life with its basis, the joint to inspect first coming first.',
  )
  async life(@Param('id') id: string, @HangUp() signal: AbortSignal) {
    return { points: await this.lives.results(id, signal) };
  }

  @Endpoint('GET /api/v1/platforms/:id/records', 'viewer', 'Inspections and repairs, oldest first.')
  records(@Param('id') id: string) {
    return { records: this.lives.records(id) };
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/records',
    'engineer',
    "Records an inspection, or a repair, which restarts the joint's damage.",
  )
  addRecord(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Body({ schema: record }) { time, ...body }: z.output<typeof record>,
  ) {
    return this.lives.addRecord(id, { ...body, timeMs: time, by });
  }
}
