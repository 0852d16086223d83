import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Notice } from '@plimsoll/feeds';
import { type InfluxClient, InfluxError } from '@plimsoll/influx';
import { Clock, JobLoop } from '@plimsoll/jobs';
import { defineTable, type Table } from '@plimsoll/platform';
import type { PlatformFrame } from '../journal/journal';
import { IngestState } from '../journal/state';
import { type IngestOptions, OPTIONS } from '../options';
import { InfluxWrites } from './influx-writes';
import type { PlatformBlock } from './sample-requests';

/** A sample that InfluxDB has taken. If it is gone, so are others. */
interface Witness {
  readonly channel: string;
  readonly timeMs: number;
  readonly periodMs: number;
  readonly hasPoint: boolean;
  readonly storedMs: number;
  /** When it was first missed, and how often since. */
  missed?: { readonly sinceMs: number; readonly times: number };
}

const askEveryMs = 3000;
const witnessEveryMs = 5000;
const mostWitnesses = 32;
/** A cluster may answer a query before it shows the last write. */
const missesToBelieve = 2;
/** What nobody has sent again by then is lost for good, and the alarm ends. */
const missedForMs = 7 * 86_400_000;

const witnessTable = defineTable<Witness[]>('stored-witnesses');

/** Drops the witness that leaves the smallest gap for its age, so that they thin out towards the past. */
function thin(witnesses: Witness[], nowMs: number): void {
  const gaps = witnesses.map(({ storedMs, missed }, i) => {
    const gapMs = (witnesses[i + 1]?.storedMs ?? Infinity) - (witnesses[i - 1]?.storedMs ?? -Infinity);
    return (missed ? 1e6 : 0) + gapMs / (1 + Math.abs(nowMs - storedMs));
  });
  witnesses.splice(gaps.indexOf(Math.min(...gaps)), 1);
}

/** Notices when InfluxDB lacks what it has taken, by asking for a few samples of all ages. */
@Injectable()
export class LossWatch implements OnModuleInit, OnModuleDestroy {
  private readonly table: Table<Witness[]>;
  private readonly witnesses = new Map<string, Witness[]>();
  private readonly loop = new JobLoop((signal) => this.round(signal), { everyMs: askEveryMs });
  private rounds = 0;

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
    @Inject(IngestState) state: IngestState,
    @Inject(InfluxWrites) private readonly influx: InfluxWrites,
  ) {
    this.table = state.scope('').table(witnessTable);
    for (const { id } of options.platforms) this.witnesses.set(id, this.table.get(id) ?? []);
  }

  onModuleInit(): void {
    if (this.influx.client) this.loop.start();
  }

  /** It does not wait for a query under way, which ends when the client is closed. */
  onModuleDestroy(): void {
    void this.loop.stop();
  }

  noteStored(frames: readonly PlatformFrame[], blocks: readonly PlatformBlock[]): void {
    const storedMs = this.clock.nowMs();
    for (const { platform, readings } of frames) {
      const witnesses = this.witnesses.get(platform);
      if (!witnesses || Math.abs(storedMs - (witnesses.at(-1)?.storedMs ?? 0)) < witnessEveryMs) continue;
      const reading = readings?.recorded.find(({ standing }) => standing === 'counted');
      if (reading === undefined) continue;
      const { channel, startMs: timeMs, periodMs } = reading;
      const isFirstSample = ({ block, platform: own }: PlatformBlock): boolean =>
        own === platform &&
        block.channel === channel &&
        block.startMs === timeMs &&
        Number.isFinite(block.values[0]);
      const hasPoint = this.options.influxSamples !== false && blocks.some(isFirstSample);
      if (witnesses.push({ channel, timeMs, periodMs, hasPoint, storedMs }) > mostWitnesses)
        thin(witnesses, storedMs);
      this.table.put(platform, 0, witnesses);
    }
  }

  noticesOf(platform: string): Notice[] {
    const witnesses = this.influx.client ? this.witnesses.get(platform)! : [];
    const lost = witnesses
      .filter(({ missed }) => (missed?.times ?? 0) >= missesToBelieve)
      .map(({ timeMs }) => timeMs);
    if (lost.length === 0) return [];
    const [first, last] = [Math.min(...lost), Math.max(...lost)].map((timeMs) =>
      new Date(timeMs).toISOString(),
    );
    const when = first === last ? `around ${first}` : `from ${first} to ${last} at least`;
    const message = `InfluxDB has lost samples that it had stored, ${when}. The ledger has them, but they cannot be recounted. Restore InfluxDB's backup, or send them again with "plimsoll replay".`;
    return [{ id: 'lost:influxdb', subject: 'influxdb', message }];
  }

  /** It asks for the newest witness and one other, and for all where one is missed. */
  private async round(signal: AbortSignal): Promise<void> {
    const client = this.influx.client!;
    this.rounds++;
    for (const [platform, witnesses] of this.witnesses) {
      if (witnesses.length === 0 || this.influx.fault !== undefined) continue;
      const some = new Set([witnesses.at(-1)!, witnesses[this.rounds % witnesses.length]!]);
      let isSound = witnesses.every(({ missed }) => !missed);
      for (const witness of some) isSound &&= await this.isStored(client, platform, witness);
      if (isSound) continue;
      const keptFromMs = this.clock.nowMs() - (await client.rawRetentionMs());
      for (const witness of witnesses.slice()) {
        const { sinceMs = this.clock.nowMs(), times = 0 } = witness.missed ?? {};
        witness.missed = (await this.isStored(client, platform, witness))
          ? undefined
          : { sinceMs, times: times + 1 };
        const isOver = witness.timeMs < keptFromMs || this.clock.nowMs() - sinceMs > missedForMs;
        if (isOver && witnesses.includes(witness)) witnesses.splice(witnesses.indexOf(witness), 1);
      }
      if (!signal.aborted) this.table.put(platform, 0, witnesses);
    }
  }

  private async isStored(client: InfluxClient, platform: string, witness: Witness): Promise<boolean> {
    const { channel, timeMs, periodMs, hasPoint } = witness;
    // What is sent again may be cut and fitted in another way.
    const period = { platform, channel, fromMs: timeMs - periodMs - 1000, toMs: timeMs + periodMs + 1000 };
    try {
      if (
        hasPoint &&
        this.options.influxSamples !== false &&
        (await client.countPoints('sample', period)) === 0
      )
        return false;
      if ((await client.countPoints('reading', period)) > 0) return true;
      return !(await client.readBlocks(period, 'counted').next()).done;
    } catch (error) {
      if (error instanceof InfluxError && error.fault === 'not-found') return false;
      throw error;
    }
  }
}
