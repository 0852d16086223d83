import { Inject, Injectable } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import type { IngestStatus } from '@plimsoll/link';
import { defineTable } from '@plimsoll/platform';
import { AlarmBoard, type Twin } from '@plimsoll/twin';
import { Delivery } from '../delivery/delivery';
import { Fleet } from '../fleet/fleet';
import { IngestLink } from '../fleet/ingest-link';
import { ResultWriter } from '../fleet/result-writer';
import { Ticker } from '../fleet/ticker';

/** A fault must last this long to be an alarm, and be over for this long to clear one. */
const settleMs = 5000;
const journalWarningAt = 0.8;
const shedAlarmMs = 600_000;

/** The message of a fault; false where there is none; undefined where that cannot be told. */
type Finding = string | false | undefined;

const shedTable = defineTable<{ samples: number; atMs: number }>('shed');

/** Diagnostic alarms on Plimsoll itself and what it depends on. */
@Injectable()
export class SystemAlarms {
  private readonly changingSinceMs = new Map<string, number>();

  constructor(
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestLink) private readonly link: IngestLink,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ResultWriter) private readonly results: ResultWriter,
    @Inject(Delivery) private readonly delivery: Delivery,
    @Inject(Ticker) ticker: Ticker,
  ) {
    ticker.afterEachPlatform('system alarms', (twin) => this.judge(twin));
  }

  private judge(twin: Twin): void {
    const status = this.link.statusOf(twin.platform.id);
    const { subscribed, fault, url } = this.link.broker!;
    const brokerFault = subscribed
      ? status?.subscribed === false && (status.brokerFault ?? 'ingest is not subscribed')
      : (fault ?? url);
    const influxFault = status?.influx.fault ?? this.results.fault;
    const findings: Record<string, Finding> = {
      broker:
        brokerFault && `The MQTT broker cannot be used (${brokerFault}). No samples are being assessed.`,
      ingest: subscribed
        ? status === undefined && 'ingest is not heard. No samples are being assessed.'
        : undefined,
      influxdb:
        influxFault === undefined
          ? status && false
          : `${influxFault}. Samples wait in the journal; alarms and fatigue go on.`,
      journal: status && journalFinding(status),
      shed: status && this.shedFinding(twin, status),
      state: this.fleet.fault ?? false,
      delivery: this.delivery.faultsOf(twin.platform.id).join(' ') || false,
    };
    for (const [subject, finding] of Object.entries(findings)) this.settle(twin, subject, finding);
    if (status === undefined) return;
    const board = twin.part(AlarmBoard);
    for (const { id, subject, message } of status.notices) board.raise(`feed-${id}`, { subject, message });
    for (const { condition } of board.list()) {
      if (condition.startsWith('feed-') && !status.notices.some(({ id }) => condition === `feed-${id}`))
        board.clear(condition);
    }
  }

  private shedFinding(twin: Twin, { journal: { shedSamples } }: IngestStatus): Finding {
    const table = twin.store.table(shedTable);
    let last = table.get('') ?? { samples: 0, atMs: 0 };
    if (shedSamples !== last.samples)
      table.put('', 0, (last = { samples: shedSamples, atMs: shedSamples > last.samples ? twin.nowMs : 0 }));
    return (
      Math.abs(twin.nowMs - last.atMs) < shedAlarmMs &&
      `The journal had no room, and samples were shed before InfluxDB had them: ${shedSamples} so far.`
    );
  }

  private settle(twin: Twin, subject: string, finding: Finding): void {
    const board = twin.part(AlarmBoard);
    const id = `system:${subject}`;
    const key = `${twin.platform.id} ${id}`;
    if (finding && board.find(id)?.active) board.restate(id, { message: finding });
    if (finding === undefined || (finding !== false) === (board.find(id)?.active ?? false))
      return void this.changingSinceMs.delete(key);
    const sinceMs = this.changingSinceMs.get(key) ?? this.clock.steadyMs();
    this.changingSinceMs.set(key, sinceMs);
    if (this.clock.steadyMs() - sinceMs >= settleMs)
      board.report(id, finding !== false && { subject, message: finding });
  }
}

function journalFinding({ journal: { bytes, maxBytes, fault } }: IngestStatus): Finding {
  if (fault !== undefined) return `${fault} Live alarms go on, but samples are not being stored.`;
  return (
    bytes > journalWarningAt * maxBytes &&
    `The journal is ${Math.round((100 * bytes) / maxBytes)}% full. When it is full, the oldest samples are shed.`
  );
}
