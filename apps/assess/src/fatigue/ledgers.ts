import { Inject, Injectable } from '@nestjs/common';
import { Fatigue, type FatigueResult, type WhatIf } from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Workers } from '../jobs/workers';
import type { AskedPeriod, HistoryQuery } from './fatigue-jobs';

/** A chart that is a second old is as good, and spares the alarm thread a commit. */
const chartWithinMs = 1000;

/** Reads the joints' ledgers. */
@Injectable()
export class Ledgers {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  totals(id: string): FatigueResult[] {
    return this.fleet.twin(id).part(Fatigue).results();
  }

  periods(platform: string, point: string, query: HistoryQuery, signal: AbortSignal) {
    return this.workers.read(
      'damagePeriods',
      { platform, input: { ...query, point }, signal },
      chartWithinMs,
    );
  }

  bins(platform: string, point: string, query: AskedPeriod, signal: AbortSignal) {
    return this.workers.read('rangeBins', { platform, input: { ...query, point }, signal }, chartWithinMs);
  }

  whatIf(platform: string, point: string, changes: WhatIf, signal: AbortSignal) {
    return this.workers.read('whatIf', { platform, input: { ...changes, point }, signal });
  }
}
