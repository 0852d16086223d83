import { Controller, Inject, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Endpoint, HangUp } from '../http/endpoint';
import { period } from '../http/inputs';
import { Ledgers } from './ledgers';

const historyQuery = z.strictObject({ ...period, step: z.enum(['10min', 'day']).default('10min') });
const histogramQuery = z.strictObject(period);
const factor = z.coerce.number().positive().optional();
const changes = z.strictObject({ curve: z.string().optional(), scf: factor, thicknessMm: factor });

@Controller()
export class FatigueController {
  constructor(@Inject(Ledgers) private readonly ledgers: Ledgers) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue',
    'viewer',
    "Each joint's damage: measured, modelled and estimated apart.",
  )
  totals(@Param('id') id: string) {
    return { points: this.ledgers.totals(id) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/history',
    'viewer',
    "A joint's damage by ten minutes or by day.",
  )
  async history(
    @Param('id') id: string,
    @Param('point') point: string,
    @Query({ schema: historyQuery }) query: z.output<typeof historyQuery>,
    @HangUp() signal: AbortSignal,
  ) {
    return { periods: await this.ledgers.periods(id, point, query, signal) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/histogram',
    'viewer',
    "A joint's cycles by nominal stress range.",
  )
  async histogram(
    @Param('id') id: string,
    @Param('point') point: string,
    @Query({ schema: histogramQuery }) query: z.output<typeof histogramQuery>,
    @HangUp() signal: AbortSignal,
  ) {
    return { bins: await this.ledgers.bins(id, point, query, signal) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/what-if',
    'viewer',
    'The counted damage on another curve, stress concentration or thickness.',
  )
  whatIf(
    @Param('id') id: string,
    @Param('point') point: string,
    @Query({ schema: changes }) query: z.output<typeof changes>,
    @HangUp() signal: AbortSignal,
  ) {
    return this.ledgers.whatIf(id, point, query, signal);
  }
}
