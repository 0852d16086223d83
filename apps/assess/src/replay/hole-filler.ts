import { Inject, Injectable } from '@nestjs/common';
import { JobLoop } from '@plimsoll/jobs';
import { type Hole, lastTimeOf } from '@plimsoll/platform';

import { Fleet } from '../fleet/fleet';
import { type AssessOptions, OPTIONS } from '../options';
import { ResultWriter } from '../fleet/result-writer';
import { storedBlocks } from './stored-blocks';

/** How long after a hole is first seen InfluxDB is asked for its samples. Most holes are the sensor's own, and stay. */
const askAfterMs = [10_000, 120_000, 1_800_000, 21_600_000];
const queriesInRound = 20;
const holesOfChannel = 50;

/** Looks in InfluxDB for samples that ingest stored and assess never got. */
@Injectable()
export class HoleFiller {
  private readonly loop = new JobLoop(() => this.round(), { everyMs: 5000 });
  private known = new Map<string, { readonly seenMs: number; asked: number }>();

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(Fleet) private readonly fleet: Fleet,
    @Inject(ResultWriter) private readonly results: ResultWriter,
  ) {}

  onApplicationBootstrap(): void {
    this.loop.start();
  }

  onModuleDestroy(): void {
    void this.loop.stop();
  }

  async round(): Promise<void> {
    const { client } = this.results;
    if (client === undefined) return;
    const nowMs = performance.now();
    const known = new Map<string, { seenMs: number; asked: number }>();
    const due = [...this.fleet.twins.values()].flatMap((twin) =>
      twin.signals.holes(holesOfChannel).flatMap(({ channels, hole }) => {
        const key = `${twin.platform.id} ${channels.join()} ${hole.afterMs} ${hole.beforeMs}`;
        const record = this.known.get(key) ?? { seenMs: nowMs, asked: 0 };
        known.set(key, record);
        return nowMs - record.seenMs >= (askAfterMs[record.asked] ?? Infinity)
          ? [{ twin, channels, hole, record }]
          : [];
      }),
    );
    this.known = known;
    const lengthOf = ({ hole }: { hole: Hole }): number => hole.beforeMs - hole.afterMs;
    try {
      for (const { twin, channels, hole, record } of due
        .sort((a, b) => lengthOf(b) - lengthOf(a))
        .slice(0, queriesInRound)) {
        for await (const block of storedBlocks(
          client,
          twin.platform,
          channels,
          hole.afterMs + 0.002,
          hole.beforeMs,
        ))
          this.fleet.accept(twin.platform.id, [{ ...block, receivedMs: lastTimeOf(block) }]);
        record.asked++;
      }
    } catch (error) {
      this.options.logger.debug({ fault: String(error) }, 'Holes cannot be filled from InfluxDB now');
    }
  }
}
