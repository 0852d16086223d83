import { Controller, Inject, NotFoundException, Param, Res } from '@nestjs/common';
import { stormsInSteps } from '@plimsoll/twin';
import type { Response } from 'express';
import { z } from 'zod';
import { EventLog } from '../alarms/event-log';
import { Fleet } from '../fleet/fleet';
import { Endpoint, Input } from '../http/endpoint';
import { LongRead, type Reader } from '../http/long-read';
import { orderedPeriod } from '../http/shapes';
import { histogramsCsv, ledgerCsv } from './joint-tables';
import { reportOf } from './report';

const reportQuery = orderedPeriod.safeExtend({
  storm: z.coerce
    .number()
    .int()
    .min(1)
    .optional()
    .describe('In place of a period: 1 for the newest storm, 2 for the one before.'),
});
const ledgerQuery = orderedPeriod.safeExtend({ step: z.enum(['10min', 'day']).default('day') });

const monthMs = 30 * 86_400_000;
const aroundStormMs = 3 * 3_600_000;

function sendCsv(response: Response, name: string, pieces: readonly Buffer[]): void {
  response
    .attachment(name)
    .set('content-length', String(pieces.reduce((sum, { length }) => sum + length, 0)));
  for (const piece of pieces) response.write(piece);
  response.end();
}

@Controller()
export class ReportsController {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
  ) {}

  @Endpoint('GET /api/v1/platforms/:id/storms', 'viewer', 'The storms in the record, newest first.')
  storms(@Param('id') id: string, @LongRead() read: Reader): Promise<object> {
    return read(stormsInSteps(this.fleet.twin(id)));
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/report',
    'viewer',
    'A self-contained report on a period or a storm; by default on the last 30 days of the record.',
    { input: reportQuery, contentType: 'text/html' },
  )
  async report(
    @Param('id') id: string,
    @Input() { from, to, storm: number }: z.output<typeof reportQuery>,
    @LongRead() read: Reader,
    @Res() response: Response,
  ): Promise<void> {
    const twin = this.fleet.stored(id, 0);
    let toMs =
      to ?? Math.max(from ?? 0, Number.isFinite(twin.frontierMs) ? twin.frontierMs : twin.nowMs) + 60_000;
    let fromMs = from ?? toMs - monthMs;
    if (number !== undefined) {
      const { storms, thresholdHsM } = await read(stormsInSteps(twin));
      const storm = storms[number - 1];
      if (storm === undefined)
        throw new NotFoundException(
          `The record holds ${storms.length} storms above ${thresholdHsM.toFixed(1)} m.`,
        );
      [fromMs, toMs] = [Date.parse(storm.from) - aroundStormMs, Date.parse(storm.to) + aroundStormMs];
    }
    const events = this.events.search({ platform: id, fromMs, toMs, limit: 5000 }).reverse();
    const report = await read(reportOf(twin, { fromMs, toMs, isStorm: number !== undefined }, events));
    response.type('html').send(report);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/ledger.csv',
    'viewer',
    "Every joint's damage by day or by ten minutes.",
    { input: ledgerQuery, contentType: 'text/csv' },
  )
  async ledger(
    @Param('id') id: string,
    @Input() { from, to, step }: z.output<typeof ledgerQuery>,
    @LongRead() read: Reader,
    @Res() response: Response,
  ): Promise<void> {
    const twin = this.fleet.stored(id, 0);
    sendCsv(response, `${id}-ledger.csv`, await read(ledgerCsv(twin, step, from, to)));
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/histograms.csv',
    'viewer',
    "Every joint's cycles by nominal stress range.",
    { input: orderedPeriod, contentType: 'text/csv' },
  )
  async histograms(
    @Param('id') id: string,
    @Input() { from, to }: z.output<typeof orderedPeriod>,
    @LongRead() read: Reader,
    @Res() response: Response,
  ): Promise<void> {
    const twin = this.fleet.stored(id, 0);
    sendCsv(response, `${id}-histograms.csv`, await read(histogramsCsv(twin, from, to)));
  }
}
