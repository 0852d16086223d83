import { type BeforeApplicationShutdown, Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { InfluxClient, pointLine } from '@plimsoll/influx';
import { JobLoop } from '@plimsoll/jobs';
import type { SqlReader, SqlWriter } from '@plimsoll/storage';
import type { ResultRow } from '@plimsoll/twin';
import { type AssessOptions, OPTIONS } from '../options';
import { AssessState } from './state';

const mostWaitingBytes = 256e6;
const batchesAtOnce = 20;

/** Result rows wait in the state file until InfluxDB has them. */
@Injectable()
export class ResultWriter implements OnModuleInit, BeforeApplicationShutdown {
  private readonly client: InfluxClient | undefined;
  /** Rows dropped from a full queue, or refused by InfluxDB. The state file keeps what they were made from. */
  lostRows = 0;
  private readonly insert: SqlWriter;
  private readonly remove: SqlWriter;
  private readonly oldest: SqlReader<[id: number, lines: string]>;
  private readonly loop = new JobLoop((signal) => this.writeOldest(signal), {
    everyMs: 500,
    longestPauseMs: 2000,
  });
  private waitingBytes: number;
  private newestId: number;

  constructor(
    @Inject(OPTIONS) private readonly options: AssessOptions,
    @Inject(AssessState) state: AssessState,
  ) {
    this.client = options.influx && new InfluxClient(options.influx);
    this.insert = state.writer('INSERT INTO result VALUES (?, ?)');
    this.remove = state.writer('DELETE FROM result WHERE id = ?');
    this.oldest = state.reader('SELECT id, lines FROM result ORDER BY id LIMIT ?');
    [this.newestId, this.waitingBytes] = state
      .reader<[number, number]>('SELECT coalesce(max(id), 0), total(length(lines)) FROM result')
      .get()!;
  }

  /** Why InfluxDB is not taking the rows. */
  get fault(): string | undefined {
    return this.loop.fault;
  }

  add(rows: readonly ResultRow[]): void {
    if (this.client === undefined || rows.length === 0) return;
    const lines = rows.map(pointLine).join('');
    this.insert(++this.newestId, lines);
    this.waitingBytes += lines.length;
    while (this.waitingBytes > mostWaitingBytes) {
      const oldest = this.oldest.all(1);
      if (oldest.length === 0) break;
      this.lostRows += oldest[0]![1].split('\n').length - 1;
      this.forget(oldest);
    }
  }

  onModuleInit(): void {
    if (this.client) this.loop.start();
  }

  async beforeApplicationShutdown(): Promise<void> {
    const stopped = this.loop.stop();
    this.client?.close();
    await stopped;
  }

  private forget(batches: readonly [number, string][]): void {
    for (const [id, lines] of batches) if (this.remove(id) > 0) this.waitingBytes -= lines.length;
  }

  private async writeOldest(signal: AbortSignal): Promise<'more' | undefined> {
    const batches = this.oldest.all(batchesAtOnce);
    if (batches.length === 0) return undefined;
    const { rejected, kept } = await this.client!.write(
      'results',
      batches.map(([, lines]) => lines).join(''),
    );
    if (signal.aborted) return undefined;
    if (kept) throw kept.error;
    this.forget(batches);
    this.lostRows += rejected.length;
    if (rejected.length > 0)
      this.options.logger.warn({ ...rejected[0], rows: rejected.length }, 'InfluxDB refused results');
    return batches.length === batchesAtOnce ? 'more' : undefined;
  }
}
