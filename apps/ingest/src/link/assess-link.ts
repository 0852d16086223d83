import { type BeforeApplicationShutdown, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { LinkSender } from '@plimsoll/link';
import { Subscription } from 'rxjs';
import { SensorConnection } from '../broker/sensor-connection';
import { IngestHealth } from '../health/ingest-health';
import { Pipeline } from '../intake/pipeline';
import { Journal } from '../journal/journal';
import { type IngestOptions, OPTIONS } from '../options';

/** Keeps the link to assess, from before the first message comes until after the last. */
@Injectable()
export class AssessLink implements OnModuleInit, BeforeApplicationShutdown {
  private readonly subscriptions = new Subscription();
  private sender: LinkSender | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
    @Inject(SensorConnection) private readonly sensors: SensorConnection,
    @Inject(IngestHealth) private readonly health: IngestHealth,
  ) {}

  onModuleInit(): void {
    const { platforms, mqtt, logger } = this.options;
    const { pipeline, subscriptions } = this;
    const sender = (this.sender = new LinkSender({
      mqtt,
      platforms: platforms.map(({ id }) => id),
      journal: this.journal,
      status: (platform) => this.health.statusOf(platform),
      report: (platform) => pipeline.reportOf(platform),
      onError: (err) => logger.error({ err }, 'The link to assess met a fault'),
    }));
    subscriptions.add(this.sensors.changed.subscribe(() => sender.announce()));
    subscriptions.add(pipeline.journalled.subscribe((platform) => sender.wake(platform)));
    subscriptions.add(
      pipeline.unjournalled.subscribe(({ platform, frame }) => sender.sendUnjournalled(platform, frame)),
    );
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.subscriptions.unsubscribe();
    await this.sender?.close();
  }
}
