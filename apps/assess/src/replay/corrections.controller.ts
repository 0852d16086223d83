import { Body, Controller, Inject, Param } from '@nestjs/common';
import { id as channelId, instant } from '@plimsoll/platform';
import type { NewCorrection } from '@plimsoll/twin';
import { z } from 'zod';
import { type Caller, Endpoint, Who } from '../http/endpoint';
import { comment } from '../http/inputs';
import { RecordCorrections } from './record-corrections';

const reason = comment.trim().min(1, 'is empty. Say why, for whoever reads the record later.');
const samples = {
  channel: channelId,
  from: instant.describe('ISO 8601, inclusive. For a shift, as the samples are stamped now.'),
  to: instant.describe('ISO 8601, exclusive.'),
  arrivedFrom: instant
    .optional()
    .describe('Only samples that arrived from then on, as after a clock was set back.'),
  arrivedTo: instant.optional().describe('Only samples that arrived before then.'),
  reason,
};

const newCorrection = z
  .discriminatedUnion('kind', [
    z.strictObject({ kind: z.enum(['exclude', 'release']), ...samples }),
    z.strictObject({
      kind: z.literal('shift'),
      ...samples,
      bySeconds: z
        .number()
        .refine((seconds) => seconds !== 0, 'is 0, which would move nothing.')
        .describe('What is added to their times. It is negative where the clock was fast.'),
    }),
    z.strictObject({ kind: z.literal('withdraw'), correction: z.number().int().describe('Its id.'), reason }),
  ])
  .refine((body) => body.kind === 'withdraw' || body.from < body.to, {
    path: ['to'],
    message: 'must be after "from".',
  })
  .refine((body) => body.kind === 'withdraw' || (body.arrivedFrom ?? 0) < (body.arrivedTo ?? Infinity), {
    path: ['arrivedTo'],
    message: 'must be after "arrivedFrom".',
  });

function correctionOf(body: z.output<typeof newCorrection>, by: string): NewCorrection {
  if (body.kind === 'withdraw') return { ...body, by };
  const { channel, from: fromMs, to: toMs, arrivedFrom, arrivedTo } = body;
  const arrived =
    (arrivedFrom ?? arrivedTo) === undefined
      ? undefined
      : { fromMs: arrivedFrom ?? 0, toMs: arrivedTo ?? Infinity };
  const common = { channel, fromMs, toMs, arrived, by, reason: body.reason };
  return body.kind === 'shift'
    ? { ...common, kind: 'shift', byMs: 1000 * body.bySeconds }
    : { ...common, kind: body.kind };
}

@Controller()
export class CorrectionsController {
  constructor(@Inject(RecordCorrections) private readonly corrections: RecordCorrections) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/corrections',
    'viewer',
    'Every correction to the record, oldest first.',
  )
  list(@Param('id') id: string) {
    return { corrections: this.corrections.list(id) };
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/corrections',
    'engineer',
    'Excludes or shifts a period of a channel, releases what was held back in it, or withdraws a correction. The next reassessment puts it in the ledger.',
  )
  add(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Body({ schema: newCorrection }) body: z.output<typeof newCorrection>,
  ) {
    return this.corrections.add(id, correctionOf(body, name));
  }
}
