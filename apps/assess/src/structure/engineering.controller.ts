import { Controller, Inject, Param } from '@nestjs/common';
import { instant } from '@plimsoll/platform';
import { JointRecords, Life, ModelBias, NaturalFrequencies, Outlook, whatIfInSteps } from '@plimsoll/twin';
import { z } from 'zod';
import { Fleet } from '../fleet/fleet';
import { ForecastFeed, forecastSchema } from '../forecast/forecast-feed';
import { type Caller, Endpoint, Input, Who } from '../http/endpoint';
import { LongRead, type Reader } from '../http/long-read';
import { comment, orderedPeriod } from '../http/shapes';
import { Reassessments } from '../replay/reassessments';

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
const factor = z.coerce.number().positive().optional();
const changes = z.strictObject({ curve: z.string().optional(), scf: factor, thicknessMm: factor });
const forcing = z.strictObject({
  force: z.boolean().default(false).describe('Even where the recount has fewer samples than the ledger.'),
});

@Controller()
export class EngineeringController {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ForecastFeed) private readonly forecasts: ForecastFeed,
    @Inject(Reassessments) private readonly reassessments: Reassessments,
  ) {}

  @Endpoint(
    'GET /api/v1/platforms/:id/life',
    'viewer',
    'Remaining life with its basis, the joint to inspect first coming first.',
  )
  async life(@Param('id') id: string, @LongRead() read: Reader): Promise<object> {
    return { points: await read(this.fleet.twin(id).part(Life).resultsInSteps()) };
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/fatigue/:point/what-if',
    'viewer',
    'The counted damage on another curve, stress concentration or thickness.',
    { input: changes },
  )
  whatIf(
    @Param('id') id: string,
    @Param('point') point: string,
    @Input() query: z.output<typeof changes>,
    @LongRead() read: Reader,
  ): Promise<object> {
    return read(whatIfInSteps(this.fleet.stored(id), point, query));
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/models',
    'viewer',
    'Measured against predicted stress, and the natural frequencies.',
  )
  models(@Param('id') id: string): object {
    const twin = this.fleet.twin(id);
    return {
      bias: twin.part(ModelBias).results(),
      naturalFrequenciesHz: twin.part(NaturalFrequencies).tracked.map((tracked) => tracked.summary()),
    };
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/models/relearn',
    'engineer',
    'Learns the baselines of bias and frequency anew, after a change to the structure.',
  )
  relearn(@Param('id') id: string, @Who() { name: by }: Caller): object {
    this.fleet.act(
      id,
      (twin) =>
        [
          ...twin.part(NaturalFrequencies).tracked,
          ...twin.part(ModelBias).tracked.map(({ ratio }) => ratio),
        ].forEach((tracked) => tracked.reset()),
      {
        change: 'reassessment',
        by,
        message: 'The baselines of model bias and natural frequency are being learnt anew.',
      },
    );
    return this.models(id);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/forecast',
    'viewer',
    'What the forecast, or else the trend, will do to the checks and joints.',
  )
  outlook(@Param('id') id: string): object {
    return this.fleet.twin(id).part(Outlook).result();
  }

  @Endpoint('POST /api/v1/platforms/:id/forecast', 'operator', 'Replaces the metocean forecast.', {
    input: forecastSchema,
  })
  forecast(@Param('id') id: string, @Input() body: z.output<typeof forecastSchema>): object {
    return this.forecasts.set(id, body);
  }

  @Endpoint('GET /api/v1/platforms/:id/records', 'viewer', 'Inspections and repairs, oldest first.')
  records(@Param('id') id: string): object {
    return { records: this.fleet.twin(id).part(JointRecords).list() };
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/records',
    'engineer',
    "Records an inspection, or a repair, which restarts the joint's damage.",
    { input: record },
  )
  addRecord(
    @Param('id') id: string,
    @Who() { name: by }: Caller,
    @Input() { time, ...body }: z.output<typeof record>,
  ): object {
    const message =
      body.kind === 'repair'
        ? `${body.point} was repaired.`
        : `${body.point} was inspected, and found ${body.finding}.`;
    this.fleet.commit();
    return this.fleet.act(id, (twin) => twin.part(JointRecords).add({ ...body, timeMs: time, by }), {
      change: body.kind,
      by,
      comment: body.comment,
      message,
    });
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/reassessment',
    'engineer',
    'Starts a recount of whole UTC days from InfluxDB; by default of all.',
    { input: orderedPeriod },
  )
  reassess(@Param('id') id: string, @Input() { from, to }: z.output<typeof orderedPeriod>): object {
    return this.reassessments.start(id, from, to);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/reassessment',
    'engineer',
    'Its progress and, once it is complete, the differences.',
  )
  reassessment(@Param('id') id: string): object {
    return this.reassessments.status(id);
  }

  @Endpoint(
    'POST /api/v1/platforms/:id/reassessment/apply',
    'engineer',
    "Replaces the period's damage with the recount.",
    { input: forcing },
  )
  apply(
    @Param('id') id: string,
    @Who() { name }: Caller,
    @Input() { force }: z.output<typeof forcing>,
  ): object {
    return this.reassessments.apply(id, name, force);
  }

  @Endpoint('POST /api/v1/platforms/:id/reassessment/discard', 'engineer', 'Stops or forgets it.')
  discard(@Param('id') id: string): object {
    this.reassessments.discard(this.fleet.twin(id).platform.id);
    return {};
  }
}
