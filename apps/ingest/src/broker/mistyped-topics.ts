import { randomBytes } from 'node:crypto';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { MqttConnection } from '@plimsoll/mqtt';
import { Pipeline } from '../intake/pipeline';
import { type IngestOptions, OPTIONS } from '../options';

const mistypedRoots = ['sensor', 'Sensor', 'Sensors', '/sensors'];

/**
 * Another's broker passes on only what is asked for, so the likely misspellings of the sensors' topics
 * are asked for too. That takes a connection of its own: a broker that refuses them must not hold up the samples.
 */
@Injectable()
export class MistypedTopics implements OnApplicationBootstrap, OnModuleDestroy {
  private connection: MqttConnection | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
  ) {}

  onApplicationBootstrap(): void {
    const { broker, mqtt, platforms } = this.options;
    if (broker !== undefined) return;
    this.connection = new MqttConnection({
      ...mqtt,
      clientId: `plimsoll-mistyped-${randomBytes(6).toString('hex')}`,
      subscriptionQos: 0,
      subscriptions: platforms.flatMap(({ id }) => mistypedRoots.map((root) => `${root}/${id}/#`)),
      onMessage: (message) => {
        message.ack();
        this.pipeline.notice(message);
      },
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.connection?.close();
  }
}
