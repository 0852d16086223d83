import { Inject, Injectable } from '@nestjs/common';
import { AlarmBoard, type Twin } from '@plimsoll/twin';
import { IngestLink } from '../fleet/ingest-link';
import { Ticker } from '../fleet/ticker';

const everyTicks = 10;

/** Writes each platform's `status` row, from which the dashboards show the state of the pipeline. */
@Injectable()
export class StatusRows {
  constructor(
    @Inject(IngestLink) private readonly link: IngestLink,
    @Inject(Ticker) ticker: Ticker,
  ) {
    ticker.afterEachPlatform('status rows', (twin, count) => {
      if (count % everyTicks === 1) this.write(twin);
    });
  }

  private write(twin: Twin): void {
    const alarms = twin.part(AlarmBoard).list();
    const status = this.link.statusOf(twin.platform.id);
    const fields = {
      activeAlarms: alarms.filter((alarm) => alarm.active).length,
      unacknowledgedAlarms: alarms.filter((alarm) => !alarm.acknowledged).length,
      unknownChecks: twin.checks.results().filter((check) => check.state === 'unknown').length,
      mode: twin.mode,
      ingestHeard: status ? 1 : 0,
      ...(status && {
        acceptedSamples: status.acceptedSamples,
        refusals: status.refusals,
        shedSamples: status.journal.shedSamples,
        journalShare: status.journal.bytes / status.journal.maxBytes,
      }),
    };
    twin.emit({ measurement: 'status', tags: {}, fields, timeMs: twin.nowMs });
  }
}
