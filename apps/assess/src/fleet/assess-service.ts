import { Inject, Injectable } from '@nestjs/common';
import { type IngestStatus, LinkReceiver } from '@plimsoll/link';
import { AlarmBoard, Fatigue, Life, type Steps } from '@plimsoll/twin';
import { exhaustMap, interval, Subscription } from 'rxjs';
import { Delivery } from '../delivery/delivery';
import { Fleet } from './fleet';
import { HoleFiller } from '../replay/hole-filler';
import { inTurns } from './in-turns';
import { type AssessOptions, OPTIONS } from '../options';
import { ResultWriter } from './result-writer';
import { Reviewer } from '../replay/reviewer';
import { AssessState } from './state';
import { SystemAlarms } from '../health/system-alarms';

/** Receipts go out with a commit, and ingest sends only so much without them. */
const commitAfter = { messages: 150, samples: 400_000 };
/** A tick gives way to samples for so long, and is then finished at once. */
const tickPatienceMs = 300;
const pipelineRowsEveryTicks = 10;
const lifeRowsEveryTicks = 600;

/** Drives the twins with blocks from ingest and with the clock. */
@Injectable()
export class AssessService {
  private readonly subscriptions = new Subscription();
  private link: LinkReceiver | undefined;
  private uncommitted = { messages: 0, samples: 0 };

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(AssessState) private readonly state: AssessState,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(SystemAlarms) private readonly systemAlarms: SystemAlarms,
    @Inject(Delivery) private readonly delivery: Delivery,
    @Inject(ResultWriter) private readonly results: ResultWriter,
    @Inject(HoleFiller) private readonly holeFiller: HoleFiller,
    @Inject(Reviewer) private readonly reviewer: Reviewer,
  ) {}

  /** Why a message published now might not be assessed, or undefined. */
  get notReady(): string | undefined {
    if (!this.link?.state.subscribed)
      return `The broker cannot be used${this.link?.state.fault ? `: ${this.link.state.fault}` : ' yet'}.`;
    const waiting = [...this.fleet.twins.keys()].filter((id) => !this.link!.isFlowing(id));
    return waiting.length > 0 ? `No ingest is heard for ${waiting.join(', ')}.` : undefined;
  }

  ingestStatus(platform: string): IngestStatus | undefined {
    return this.link?.ingestStatus(platform);
  }

  async start(): Promise<void> {
    const { fleet, options } = this;
    await this.delivery.start((platform) => this.link?.isFlowing(platform) ?? false);
    const link = (this.link = new LinkReceiver({
      mqtt: options.mqtt,
      platforms: [...fleet.twins.keys()],
      onBlocks: (platform, blocks) => {
        const { uncommitted } = this;
        if (uncommitted.messages >= commitAfter.messages || uncommitted.samples >= commitAfter.samples)
          fleet.commit();
        this.uncommitted.messages++;
        for (const block of blocks) this.uncommitted.samples += block.values.length;
        fleet.accept(platform, blocks);
      },
      onError: (err) => options.logger.error({ err }, 'A message from ingest could not be assessed'),
    }));
    this.subscriptions.add(
      fleet.committed.subscribe(() => {
        // On a full disk too, or ingest would stop sending. After a restart InfluxDB fills the hole.
        link.committed();
        this.uncommitted = { messages: 0, samples: 0 };
      }),
    );
    this.subscriptions.add(
      interval(1000)
        .pipe(
          exhaustMap((_, count) =>
            inTurns(this.tick(link, count), () => !this.subscriptions.closed, tickPatienceMs),
          ),
        )
        .subscribe(),
    );
    this.subscriptions.add(
      interval(5000)
        .pipe(exhaustMap(() => this.holeFiller.round()))
        .subscribe(),
    );
    this.subscriptions.add(
      interval(1000)
        .pipe(exhaustMap(() => this.reviewer.round((platform) => link.ingestStatus(platform))))
        .subscribe(),
    );
    this.results.start();
    fleet.commit();
  }

  async stop(): Promise<void> {
    this.fleet.commit();
    this.subscriptions.unsubscribe();
    this.reviewer.stop();
    await this.link?.close();
    await Promise.all([this.delivery.stop(), this.results.stop()]);
    this.fleet.commit();
    this.state.close();
  }

  private *tick(link: LinkReceiver, count: number): Steps {
    for (const twin of this.fleet.twins.values()) {
      yield* twin.tickInSteps(Date.now());
      this.systemAlarms.judge(twin, link);
      // One joint at a time: on a long record, all of them at once would hold up an alarm.
      [...twin.part(Fatigue).joints.values()].forEach((joint, i) => {
        if (count % lifeRowsEveryTicks === (30 + i) % lifeRowsEveryTicks) twin.part(Life).record(joint);
      });
      if (count % pipelineRowsEveryTicks !== 0) continue;
      const alarms = twin.part(AlarmBoard).list();
      const status = link.ingestStatus(twin.platform.id);
      const checks = twin.checks.results();
      const fields = {
        activeAlarms: alarms.filter((alarm) => alarm.active).length,
        unacknowledgedAlarms: alarms.filter((alarm) => !alarm.acknowledged).length,
        unknownChecks: checks.filter((check) => check.state === 'unknown').length,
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
    this.delivery.tick();
    yield;
    this.fleet.commitWhenDue();
  }
}
