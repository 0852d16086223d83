import { FatigueHistory, type WhatIf, whatIf } from '@plimsoll/twin';
import { onStoredTwin } from '../jobs/job';

export interface AskedPeriod {
  readonly from?: number;
  readonly to?: number;
}

export type HistoryQuery = AskedPeriod & { readonly step: '10min' | 'day' };

type OfPoint<Query> = Query & { readonly point: string };

export const fatigueJobs = {
  damagePeriods: onStoredTwin((twin, { point, step, from, to }: OfPoint<HistoryQuery>) =>
    twin.part(FatigueHistory).periods(point, step, from, to),
  ),
  rangeBins: onStoredTwin((twin, { point, from, to }: OfPoint<AskedPeriod>) =>
    twin.part(FatigueHistory).bins(point, from, to),
  ),
  whatIf: onStoredTwin((twin, { point, ...changes }: OfPoint<WhatIf>) => whatIf(twin, point, changes)),
};
