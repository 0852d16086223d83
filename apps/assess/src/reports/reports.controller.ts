import { Controller, Inject, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { Endpoint, HangUp } from '../http/endpoint';
import { orderedPeriod } from '../http/inputs';
import { Reports } from './reports';

const reportQuery = orderedPeriod.safeExtend({
  storm: z.coerce
    .number()
    .int()
    .min(1)
    .optional()
    .describe('In place of a period: 1 for the newest storm, 2 for the one before.'),
});
const ledgerQuery = orderedPeriod.safeExtend({ step: z.enum(['10min', 'day']).default('day') });

function sendCsv(response: Response, name: string, chunks: readonly Uint8Array[]): void {
  response
    .attachment(name)
    .set('content-length', String(chunks.reduce((sum, { length }) => sum + length, 0)));
  for (const chunk of chunks) response.write(chunk);
  response.end();
}

@Controller()
export class ReportsController {
  constructor(@Inject(Reports) private readonly reports: Reports) {}

  @Endpoint('GET /api/v1/platforms/:id/storms', 'viewer', 'The storms in the record, newest first.')
  storms(@Param('id') id: string, @HangUp() signal: AbortSignal) {
    return this.reports.storms(id, signal);
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/report',
    'viewer',
    'A self-contained report on a period or a storm; by default on the last 30 days of the record.',
    { contentType: 'text/html' },
  )
  async report(
    @Param('id') id: string,
    @Query({ schema: reportQuery }) query: z.output<typeof reportQuery>,
    @HangUp() signal: AbortSignal,
    @Res() response: Response,
  ): Promise<void> {
    response.type('html').send(await this.reports.report(id, query, signal));
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/ledger.csv',
    'viewer',
    "Every joint's damage by day or by ten minutes.",
    { contentType: 'text/csv' },
  )
  async ledger(
    @Param('id') id: string,
    @Query({ schema: ledgerQuery }) query: z.output<typeof ledgerQuery>,
    @HangUp() signal: AbortSignal,
    @Res() response: Response,
  ): Promise<void> {
    sendCsv(response, `${id}-ledger.csv`, await this.reports.ledgerCsv(id, query, signal));
  }

  @Endpoint(
    'GET /api/v1/platforms/:id/histograms.csv',
    'viewer',
    "Every joint's cycles by nominal stress range.",
    { contentType: 'text/csv' },
  )
  async histograms(
    @Param('id') id: string,
    @Query({ schema: orderedPeriod }) query: z.output<typeof orderedPeriod>,
    @HangUp() signal: AbortSignal,
    @Res() response: Response,
  ): Promise<void> {
    sendCsv(response, `${id}-histograms.csv`, await this.reports.histogramsCsv(id, query, signal));
  }
}
