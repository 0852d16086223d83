import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { Clock } from '@plimsoll/jobs';
import { Pipeline } from '../intake/pipeline';
import { type IngestOptions, OPTIONS } from '../options';
import { connectToNmea, listenForNmea, type NmeaSource } from './nmea-sockets';

/** Brings the NMEA feeds that come by TCP or UDP to the pipeline. */
@Injectable()
export class NmeaFeeds implements OnModuleInit, OnModuleDestroy {
  private readonly sockets: NmeaSource[] = [];

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(Pipeline) private readonly pipeline: Pipeline,
  ) {}

  async onModuleInit(): Promise<void> {
    const { platforms, logger } = this.options;
    for (const { id: platform, feeds } of platforms) {
      for (const feed of feeds.values()) {
        if (feed.format !== 'nmea') continue;
        const topic = feed.tcp ? `tcp://${feed.tcp}` : `udp://${feed.udp}`;
        const take = (payload: Buffer): void =>
          this.pipeline.take(
            { topic, payload, receivedMs: this.clock.nowMs(), retained: false },
            { platform, feed },
          );
        const warn = (fault: string): void =>
          logger.warn({ platform, feed: feed.id, fault }, 'An NMEA server cannot be reached');
        if (feed.udp) this.sockets.push(await listenForNmea(feed.udp, take));
        if (feed.tcp) this.sockets.push(connectToNmea(feed.tcp, take, warn));
      }
    }
  }

  onModuleDestroy(): void {
    for (const socket of this.sockets.splice(0)) socket.close();
  }
}
