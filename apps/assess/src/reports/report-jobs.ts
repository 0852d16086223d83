import { type ChannelHealth, stormsOf, type Twin } from '@plimsoll/twin';
import type { LoggedEvent } from '../alarms/event-log';
import type { AskedPeriod, HistoryQuery } from '../fatigue/fatigue-jobs';
import { type JobContext, onStoredTwin } from '../jobs/job';
import { Refusal } from '../refusal';
import { histogramsCsv, ledgerCsv } from './joint-tables';
import { reportOf, type ReportPeriod } from './report';

export interface ReportQuery extends AskedPeriod {
  /** In place of a period: 1 for the newest storm. */
  readonly storm?: number;
}

const monthMs = 30 * 86_400_000;
const aroundStormMs = 3 * 3_600_000;
const newestEvents =
  'SELECT body FROM event WHERE platform = ? AND time >= ? AND time < ? ORDER BY id DESC LIMIT 5000';

function periodOf(twin: Twin, { from, to, storm: number }: ReportQuery): ReportPeriod {
  if (number === undefined) {
    const toMs =
      to ?? Math.max(from ?? 0, Number.isFinite(twin.frontierMs) ? twin.frontierMs : twin.nowMs) + 60_000;
    return { fromMs: from ?? toMs - monthMs, toMs, isStorm: false };
  }
  const { storms, thresholdHsM } = stormsOf(twin);
  const storm = storms[number - 1];
  if (storm === undefined)
    throw new Refusal(
      'unknown',
      `The record holds ${storms.length} storms above ${thresholdHsM.toFixed(1)} m.`,
    );
  return {
    fromMs: Date.parse(storm.from) - aroundStormMs,
    toMs: Date.parse(storm.to) + aroundStormMs,
    isStorm: true,
  };
}

export const reportJobs = {
  storms: onStoredTwin((twin) => stormsOf(twin)),
  /** `channels` are the live twin's, since a stored one has heard from none. */
  report: (query: ReportQuery & { channels: readonly ChannelHealth[] }, context: JobContext) =>
    context.stored(({ twin, sql }) => {
      const period = periodOf(twin, query);
      const events = sql
        .reader<[string]>(newestEvents)
        .all(twin.platform.id, period.fromMs, period.toMs)
        .map(([body]) => JSON.parse(body) as LoggedEvent);
      return reportOf(twin, period, events.reverse(), query.channels);
    }),
  ledgerCsv: onStoredTwin((twin, { step, from, to }: HistoryQuery) => ledgerCsv(twin, step, from, to)),
  histogramsCsv: onStoredTwin((twin, { from, to }: AskedPeriod) => histogramsCsv(twin, from, to)),
};
