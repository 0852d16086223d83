import { Controller, Inject, Param } from '@nestjs/common';
import { Fatigue, FatigueHistory } from '@plimsoll/twin';
import { z } from 'zod';
import { Fleet } from '../fleet/fleet';
import { Endpoint, Input } from '../http/endpoint';
import { LongRead, type Reader } from '../http/long-read';
import { fatigueShape, period } from '../http/shapes';

const historyQuery = z.strictObject({ ...period, step: z.enum(['10min', 'day']).default('10min') });
const histogramQuery = z.strictObject(period);

@Controller()
export class FatigueController {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue',
    'viewer',
    "Each joint's damage: measured, modelled and estimated apart.",
    { output: z.object({ points: z.array(fatigueShape) }) },
  )
  fatigue(@Param('id') id: string): object {
    return { points: this.fleet.twin(id).part(Fatigue).results() };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/history',
    'viewer',
    "A joint's damage by ten minutes or by day.",
    { input: historyQuery },
  )
  async history(
    @Param('id') id: string,
    @Param('point') point: string,
    @Input() { from, to, step }: z.output<typeof historyQuery>,
    @LongRead() read: Reader,
  ): Promise<object> {
    const history = this.fleet.stored(id).part(FatigueHistory);
    return { periods: await read(history.periodsInSteps(point, step, from, to)) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/histogram',
    'viewer',
    "A joint's cycles by nominal stress range.",
    { input: histogramQuery },
  )
  async histogram(
    @Param('id') id: string,
    @Param('point') point: string,
    @Input() { from, to }: z.output<typeof histogramQuery>,
    @LongRead() read: Reader,
  ): Promise<object> {
    return { bins: await read(this.fleet.stored(id).part(FatigueHistory).binsInSteps(point, from, to)) };
  }
}
