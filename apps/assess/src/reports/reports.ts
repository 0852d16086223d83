import { Inject, Injectable } from '@nestjs/common';
import { PeakLog, SensorHealth } from '@plimsoll/twin';
import type { AskedPeriod, HistoryQuery } from '../fatigue/fatigue-jobs';
import { Fleet } from '../fleet/fleet';
import { Workers } from '../jobs/workers';
import type { ReportQuery } from './report-jobs';

/** Makes reports and tables from a platform's record. */
@Injectable()
export class Reports {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  storms(platform: string, signal: AbortSignal) {
    return this.workers.read('storms', { platform, input: undefined, signal });
  }

  report(platform: string, query: ReportQuery, signal: AbortSignal): Promise<string> {
    const twin = this.fleet.twin(platform);
    twin.part(PeakLog).save();
    return this.workers.read('report', {
      platform,
      input: { ...query, channels: twin.part(SensorHealth).results() },
      signal,
    });
  }

  ledgerCsv(platform: string, input: HistoryQuery, signal: AbortSignal): Promise<Uint8Array[]> {
    return this.workers.read('ledgerCsv', { platform, input, signal });
  }

  histogramsCsv(platform: string, input: AskedPeriod, signal: AbortSignal): Promise<Uint8Array[]> {
    return this.workers.read('histogramsCsv', { platform, input, signal });
  }
}
