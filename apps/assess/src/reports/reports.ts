import { Inject, Injectable } from '@nestjs/common';
import { stormsInSteps } from '@plimsoll/twin';
import { EventLog } from '../alarms/event-log';
import type { Period } from '../fatigue/ledgers';
import { Fleet } from '../fleet/fleet';
import { inTurns } from '../fleet/in-turns';
import { Refusal } from '../refusal';
import { histogramsCsv, ledgerCsv } from './joint-tables';
import { reportOf } from './report';

const monthMs = 30 * 86_400_000;
const aroundStormMs = 3 * 3_600_000;

/** Makes reports and tables from a platform's record. */
@Injectable()
export class Reports {
  constructor(
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(EventLog) private readonly events: EventLog,
  ) {}

  storms(id: string, signal: AbortSignal) {
    return inTurns(stormsInSteps(this.fleet.twin(id)), signal);
  }

  async report(
    id: string,
    { from, to, storm: number }: Period & { storm?: number },
    signal: AbortSignal,
  ): Promise<string> {
    const twin = this.fleet.stored(id, 0);
    let toMs =
      to ?? Math.max(from ?? 0, Number.isFinite(twin.frontierMs) ? twin.frontierMs : twin.nowMs) + 60_000;
    let fromMs = from ?? toMs - monthMs;
    if (number !== undefined) {
      const { storms, thresholdHsM } = await this.storms(id, signal);
      const storm = storms[number - 1];
      if (storm === undefined)
        throw new Refusal(
          'unknown',
          `The record holds ${storms.length} storms above ${thresholdHsM.toFixed(1)} m.`,
        );
      [fromMs, toMs] = [Date.parse(storm.from) - aroundStormMs, Date.parse(storm.to) + aroundStormMs];
    }
    const events = this.events.search({ platform: id, fromMs, toMs, limit: 5000 }).reverse();
    return inTurns(reportOf(twin, { fromMs, toMs, isStorm: number !== undefined }, events), signal);
  }

  ledgerCsv(
    id: string,
    { from, to, step }: Period & { step: '10min' | 'day' },
    signal: AbortSignal,
  ): Promise<Uint8Array[]> {
    return inTurns(ledgerCsv(this.fleet.stored(id, 0), step, from, to), signal);
  }

  histogramsCsv(id: string, { from, to }: Period, signal: AbortSignal): Promise<Uint8Array[]> {
    return inTurns(histogramsCsv(this.fleet.stored(id, 0), from, to), signal);
  }
}
