import { randomBytes } from 'node:crypto';
import { Inject, Injectable } from '@nestjs/common';
import { type IngestStatus, LinkSender } from '@plimsoll/link';
import { MqttConnection } from '@plimsoll/mqtt';
import { defineTable } from '@plimsoll/platform';
import { interval, Subscription } from 'rxjs';
import { DeadLetters } from './dead-letters';
import { Journal } from './journal';
import { connectToNmea, listenForNmea, type NmeaSource } from './nmea-sockets';
import { type IngestOptions, OPTIONS } from './options';
import { Pipeline } from './pipeline';
import { IngestState } from './state';
import { SampleWriter } from './storage/sample-writer';
import { filtersOf } from './topics';

const clientIdTable = defineTable<string>('client-id');

/** Connects the sources to the pipeline, and the journal to assess and InfluxDB. */
@Injectable()
export class IngestService {
  private readonly subscriptions = new Subscription();
  private readonly sockets: NmeaSource[] = [];
  private sensors: MqttConnection | undefined;
  private link: LinkSender | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
    @Inject(Journal) private readonly journal: Journal,
    @Inject(SampleWriter) private readonly writer: SampleWriter,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {}

  get isSubscribed(): boolean {
    return this.sensors?.state.subscribed ?? false;
  }

  statusOf(platform: string): IngestStatus {
    const { journal, pipeline } = this;
    return {
      subscribed: this.isSubscribed,
      brokerFault: this.sensors?.state.fault,
      journal: {
        bytes: journal.bytes,
        maxBytes: journal.maxBytes,
        shedSamples: pipeline.shedSamples,
        fault: pipeline.fault,
      },
      influx: {
        configured: this.options.influx !== undefined,
        waitingBytes: journal.waitingBytes,
        fault: this.writer.fault,
      },
      acceptedSamples: pipeline.lanes.get(platform)!.acceptedSamples,
      refusals: this.deadLetters.countOf(platform),
      notices: pipeline.noticesOf(platform),
    };
  }

  async start(): Promise<void> {
    const { platforms, mqtt, broker, logger } = this.options;
    const { pipeline } = this;
    await this.openSockets();
    const link = (this.link = new LinkSender({
      mqtt,
      platforms: platforms.map(({ id }) => id),
      journal: this.journal,
      status: (platform) => this.statusOf(platform),
      onError: (err) => logger.error({ err }, 'The link to assess met a fault'),
    }));
    const sensors = (this.sensors = new MqttConnection({
      ...mqtt,
      clientId: this.clientId(),
      persistent: broker === undefined,
      subscriptions: broker ? [] : [...new Set(platforms.flatMap(filtersOf))],
      onMessage: (message) => pipeline.receive(message),
      onState: ({ url, subscribed, fault, sessionPresent }) => {
        if (fault !== undefined) logger.warn({ fault }, 'The broker cannot be used');
        else if (subscribed) logger.info({ url, sessionPresent }, 'Taking sensor messages');
        link.announce();
      },
    }));
    broker?.attach(pipeline);
    this.subscriptions.add(pipeline.journalled.subscribe((platform) => link.wake(platform)));
    this.subscriptions.add(
      pipeline.unjournalled.subscribe(({ platform, frame }) => link.sendUnjournalled(platform, frame)),
    );
    // A request that is lost is made again.
    this.subscriptions.add(
      pipeline.requests.subscribe(
        ({ topic, payload }) => void sensors.publish(topic, Buffer.from(payload), { qos: 0 }).catch(() => {}),
      ),
    );
    this.subscriptions.add(interval(1000).subscribe(() => pipeline.tick()));
    this.writer.start();
  }

  async stop(): Promise<void> {
    this.options.broker?.attach(undefined);
    for (const socket of this.sockets) socket.close();
    this.pipeline.commit();
    await this.sensors?.close();
    await this.writer.stop();
    await this.link?.close();
    this.subscriptions.unsubscribe();
    this.pipeline.commit();
    this.state.close();
  }

  /** The broker queues messages under this name while ingest is away, so it stays with the data folder. */
  private clientId(): string {
    const table = this.state.scope('').table(clientIdTable);
    if (table.get('') === undefined) {
      table.put('', 0, `plimsoll-ingest-${randomBytes(6).toString('hex')}`);
      this.state.commit();
    }
    return table.get('')!;
  }

  private async openSockets(): Promise<void> {
    for (const { id: platform, feeds } of this.options.platforms) {
      for (const feed of feeds.values()) {
        if (feed.format !== 'nmea') continue;
        const topic = feed.tcp ? `tcp://${feed.tcp}` : `udp://${feed.udp}`;
        const take = (payload: Buffer): void =>
          this.pipeline.take({ topic, payload, receivedMs: Date.now(), retained: false }, { platform, feed });
        if (feed.udp) this.sockets.push(await listenForNmea(feed.udp, take));
        if (feed.tcp)
          this.sockets.push(
            connectToNmea(feed.tcp, take, (fault) =>
              this.options.logger.warn(
                { platform, feed: feed.id, fault },
                'An NMEA server cannot be reached',
              ),
            ),
          );
      }
    }
  }
}
