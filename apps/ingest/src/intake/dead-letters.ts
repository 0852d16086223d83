import { isUtf8 } from 'node:buffer';
import { Inject, Injectable } from '@nestjs/common';
import { defineTable, type Table } from '@plimsoll/platform';
import { readDatabase, type SqlReader, type SqlWriter } from '@plimsoll/storage';
import { Clock } from '@plimsoll/jobs';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from '../journal/state';

export interface DeadLetter {
  readonly id: number;
  readonly time: string;
  /** Empty where the topic is no platform's. */
  readonly platform: string;
  readonly topic: string;
  readonly reason: string;
  /** The first 16 KB of the message. */
  readonly payload: string;
  readonly encoding: 'utf8' | 'base64';
  readonly bytes: number;
}

export interface DeadLetterQuery {
  readonly platform?: string;
  readonly limit?: number;
}

const kept = { letters: 10_000, bytesOfEach: 16_384 };
const logEveryMs = 5000;

type Stored = [
  id: number,
  timeMs: number,
  platform: string,
  topic: string,
  reason: string,
  payload: Buffer,
  bytes: number,
];

const newestFirst = 'SELECT * FROM dead_letter WHERE ?1 IS NULL OR platform = ?1 ORDER BY id DESC LIMIT ?2';

function letterOf([id, timeMs, platform, topic, reason, stored, bytes]: Stored): DeadLetter {
  const payload = Buffer.from(stored);
  const encoding = isUtf8(payload) ? 'utf8' : 'base64';
  return {
    id,
    time: new Date(timeMs).toISOString(),
    platform,
    topic,
    reason,
    payload: payload.toString(encoding),
    encoding,
    bytes,
  };
}

const refusalTable = defineTable<number>('refusals');

/** From the journal file of an ingest that may be running. */
export function readDeadLetters(file: string, limit: number): DeadLetter[] {
  return readDatabase(file, (select) => (select(newestFirst, null, limit) as Stored[]).map(letterOf));
}

/** The newest refusals with their reasons, and a count of all. */
@Injectable()
export class DeadLetters {
  private readonly insert: SqlWriter;
  private readonly trim: SqlWriter;
  private readonly select: SqlReader<Stored>;
  private readonly table: Table<number>;
  private readonly counts = new Map<string, number>();
  private newestId: number;
  private loggedAtMs = -Infinity;

  constructor(
    @Inject(IngestState) state: IngestState,
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(Clock) private readonly clock: Clock,
  ) {
    this.insert = state.writer('INSERT INTO dead_letter VALUES (?, ?, ?, ?, ?, ?, ?)');
    this.trim = state.writer('DELETE FROM dead_letter WHERE id <= ?');
    this.select = state.reader(newestFirst);
    this.table = state.scope('').table(refusalTable);
    for (const platform of this.table.keys()) this.counts.set(platform, this.table.get(platform)!);
    this.newestId = this.select.get(null, 1)?.[0] ?? 0;
  }

  countOf(platform: string): number {
    return this.counts.get(platform) ?? 0;
  }

  add(platform: string, topic: string, reason: string, payload: Uint8Array): void {
    this.insert(
      ++this.newestId,
      this.clock.nowMs(),
      platform,
      topic.slice(0, 500),
      reason,
      Buffer.from(payload.subarray(0, kept.bytesOfEach)),
      payload.length,
    );
    if (this.newestId > kept.letters) this.trim(this.newestId - kept.letters);
    this.counts.set(platform, this.countOf(platform) + 1);
    this.table.put(platform, 0, this.countOf(platform));
    if (this.clock.steadyMs() - this.loggedAtMs < logEveryMs) return;
    this.loggedAtMs = this.clock.steadyMs();
    this.options.logger.warn(
      { platform, topic, reason, refusals: this.countOf(platform) },
      'Refused; the dead letters list every refusal',
    );
  }

  /** Newest first. */
  list({ platform, limit = 100 }: DeadLetterQuery): { total: number; deadLetters: DeadLetter[] } {
    const deadLetters = this.select.all(platform ?? null, limit).map(letterOf);
    return { total: platform === undefined ? this.newestId : this.countOf(platform), deadLetters };
  }
}
