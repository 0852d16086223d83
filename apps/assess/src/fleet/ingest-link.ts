import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { type IngestStatus, LinkReceiver, type ReceivedBlock } from '@plimsoll/link';
import type { MqttState } from '@plimsoll/mqtt';
import type { RecordReport } from '@plimsoll/platform';
import { type AssessOptions, OPTIONS } from '../options';
import { Fleet } from './fleet';

/** Receipts go out with a commit, and ingest sends only so much without them. */
const commitAfter = { messages: 150, samples: 400_000 };

/** Gives the fleet the blocks that ingest sends, and ingest a receipt for those that are committed. */
@Injectable()
export class IngestLink implements OnApplicationBootstrap, OnModuleDestroy {
  private receiver: LinkReceiver | undefined;
  private uncommitted = { messages: 0, samples: 0 };

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) private readonly fleet: Fleet,
  ) {}

  /** Undefined before the start. */
  get broker(): MqttState | undefined {
    return this.receiver?.state;
  }

  /** Undefined while the platform's ingest is not heard. */
  statusOf(platform: string): IngestStatus | undefined {
    return this.receiver?.ingestStatus(platform);
  }

  /** As ingest last gave it. Undefined until it has been heard. */
  recordOf(platform: string): RecordReport | undefined {
    return this.receiver?.recordReport(platform);
  }

  /** Whether sensor messages published from now on will be assessed. */
  isFlowing(platform: string): boolean {
    return this.receiver?.isFlowing(platform) ?? false;
  }

  onApplicationBootstrap(): void {
    const { fleet, options } = this;
    const receiver = (this.receiver = new LinkReceiver({
      mqtt: options.mqtt,
      platforms: [...fleet.twins.keys()],
      onBlocks: (platform, blocks) => this.take(platform, blocks),
      onError: (err) => options.logger.error({ err }, 'A message from ingest could not be assessed'),
    }));
    fleet.committed.subscribe(() => {
      // On a full disk too, or ingest would stop sending. After a restart InfluxDB fills the hole.
      receiver.committed();
      this.uncommitted = { messages: 0, samples: 0 };
    });
  }

  async onModuleDestroy(): Promise<void> {
    try {
      this.fleet.commit();
    } finally {
      await this.receiver?.close();
    }
  }

  private take(platform: string, blocks: readonly ReceivedBlock[]): void {
    const { messages, samples } = this.uncommitted;
    if (messages >= commitAfter.messages || samples >= commitAfter.samples) this.fleet.commit();
    this.uncommitted.messages++;
    for (const block of blocks) this.uncommitted.samples += block.values.length;
    this.fleet.accept(platform, blocks);
  }
}
