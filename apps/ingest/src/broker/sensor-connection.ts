import { randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { MqttConnection } from '@plimsoll/mqtt';
import { defineTable, hostStateTopics } from '@plimsoll/platform';
import { Subject, type Subscription } from 'rxjs';
import { Pipeline } from '../intake/pipeline';
import { filtersOf } from '../intake/topics';
import { IngestState } from '../journal/state';
import { type IngestOptions, OPTIONS } from '../options';
import { SparkplugHost } from './sparkplug-host';

const clientIdTable = defineTable<string>('client-id');

/** Brings the sensors' MQTT messages to the pipeline, from the embedded broker or by subscription to another. */
@Injectable()
export class SensorConnection implements OnApplicationBootstrap, OnModuleDestroy {
  /** The connection was made, lost or refused. */
  readonly changed = new Subject<void>();
  private connection: MqttConnection | undefined;
  private hosts: SparkplugHost[] = [];
  private requests: Subscription | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(IngestState) private readonly state: IngestState,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
  ) {}

  get isSubscribed(): boolean {
    return this.connection?.state.subscribed ?? false;
  }

  get fault(): string | undefined {
    return this.connection?.state.fault;
  }

  onApplicationBootstrap(): void {
    const { platforms, mqtt, broker, logger } = this.options;
    const { pipeline } = this;
    this.hosts = [...new Set(platforms.flatMap(({ feeds }) => hostStateTopics(feeds)))].map(
      (topic, i) => new SparkplugHost(topic, { ...mqtt, clientId: `${this.clientId()}-host${i}` }, Date.now),
    );
    const connection = (this.connection = new MqttConnection({
      ...mqtt,
      clientId: this.clientId(),
      persistent: broker === undefined,
      subscriptions: broker ? [] : [...new Set(platforms.flatMap(filtersOf))],
      onMessage: (message) => pipeline.receive(message),
      onState: ({ url, subscribed, fault, sessionPresent }) => {
        if (fault !== undefined) logger.warn({ fault }, 'The broker cannot be used');
        else if (subscribed) logger.info({ url, sessionPresent }, 'Taking sensor messages');
        if (broker === undefined && !subscribed) pipeline.disconnected();
        for (const host of this.hosts) void host.setOnline(subscribed);
        this.changed.next();
      },
    }));
    broker?.attach(pipeline);
    // A request that is lost is made again.
    this.requests = pipeline.requests.subscribe(
      ({ topic, payload }) =>
        void connection.publish(topic, Buffer.from(payload), { qos: 0 }).catch(() => {}),
    );
  }

  /** What has come is committed first, so that its acknowledgements leave before the connection ends. */
  async onModuleDestroy(): Promise<void> {
    // Edge nodes are told to store their data while what is on its way can still be taken.
    await Promise.all(this.hosts.map((host) => host.close()));
    this.options.broker?.attach(undefined);
    this.pipeline.commit();
    await this.connection?.close();
    this.requests?.unsubscribe();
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
}
