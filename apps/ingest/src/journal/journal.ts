import { Inject, Injectable } from '@nestjs/common';
import { defineTable, type Table } from '@plimsoll/platform';
import { decodeFrame, type FrameSource, type JournalFrame } from '@plimsoll/link';
import { type IngestOptions, OPTIONS } from '../options';
import { IngestState } from './state';

interface Marks {
  newestSeq: number;
  /** InfluxDB has every frame up to this one, but for those that were shed. */
  storedSeq: number;
  shedSamples: number;
}

export interface PlatformFrame extends JournalFrame {
  readonly platform: string;
}

type Sized = [seq: number, size: number];

/** So much of the newest frames is in memory too, and need not be read back for assess and InfluxDB. */
const mostRecent = { bytes: 8 * 2 ** 20, frames: 2000 };

/** The leading frames that fit in `maxBytes`, or the first frame. */
function thatFit(frames: readonly Sized[], maxBytes: number): Sized[] {
  let bytes = 0;
  return frames.filter(([, size], i) => (bytes += size) <= maxBytes || i === 0);
}

function statementsOf(state: IngestState) {
  return {
    add: state.writer('INSERT INTO frame VALUES (?, ?, ?, ?)'),
    owe: state.writer('INSERT INTO unreceipted VALUES (?, ?, ?)'),
    settle: state.writer('DELETE FROM unreceipted WHERE seq = ?'),
    remove: state.writer('DELETE FROM frame WHERE seq = ?'),
    owed: state.reader<Sized>(
      'SELECT seq, size FROM unreceipted WHERE platform = ? AND seq > ? ORDER BY seq LIMIT 256',
    ),
    owedBytes: state.reader<[number]>('SELECT total(size) FROM unreceipted WHERE platform = ?'),
    sizes: state.reader<Sized>('SELECT seq, length(bytes) FROM frame WHERE seq > ? ORDER BY seq LIMIT 512'),
    frame: state.reader<[string, Buffer]>('SELECT platform, bytes FROM frame WHERE seq = ?'),
    done: state.reader<Sized>(
      'SELECT seq, length(bytes) FROM frame WHERE seq > ? AND seq <= ? AND seq NOT IN (SELECT seq FROM unreceipted)',
    ),
    oldest: state.reader<[number, number, string, number]>(
      'SELECT seq, length(bytes), platform, samples FROM frame WHERE seq NOT BETWEEN ? AND ? ORDER BY seq LIMIT 1',
    ),
    bytesAfter: state.reader<[number]>('SELECT total(length(bytes)) FROM frame WHERE seq > ?'),
  };
}

const journalTable = defineTable<Marks>('journal');

/** Frames of samples on disk, each kept until InfluxDB has stored it and assess has sent its receipt. */
@Injectable()
export class Journal implements FrameSource {
  readonly maxBytes: number;
  bytes: number;
  /** The size of what InfluxDB does not have yet. */
  waitingBytes: number;
  private readonly sql: ReturnType<typeof statementsOf>;
  private readonly table: Table<Marks>;
  private readonly marks: Marks;
  /** The last frame that is on its way to InfluxDB. None up to it is shed, since it may yet be stored. */
  private writingSeq = 0;
  private readonly recent = new Map<number, PlatformFrame>();
  private recentBytes = 0;

  constructor(@Inject(IngestState) state: IngestState, @Inject(OPTIONS) options: IngestOptions) {
    this.maxBytes = options.journalMaxBytes ?? 2e9;
    this.sql = statementsOf(state);
    this.table = state.scope('').table(journalTable);
    this.marks = this.table.get('') ?? { newestSeq: 0, storedSeq: 0, shedSamples: 0 };
    this.bytes = this.sql.bytesAfter.get(0)![0];
    this.waitingBytes = this.sql.bytesAfter.get(this.marks.storedSeq)![0];
  }

  get shedSamples(): number {
    return this.marks.shedSamples;
  }

  append(platform: string, frame: Buffer): void {
    const samples = decodeFrame(frame).reduce((sum, block) => sum + block.values.length, 0);
    this.sql.add(++this.marks.newestSeq, platform, samples, frame);
    this.sql.owe(this.marks.newestSeq, platform, frame.length);
    this.bytes += frame.length;
    this.waitingBytes += frame.length;
    this.remember({ seq: this.marks.newestSeq, platform, bytes: frame });
    this.save();
  }

  /** Drops the oldest frames beyond the limit. Gives the platforms that lost samples which InfluxDB did not have. */
  shed(): Set<string> {
    const losers = new Set<string>();
    while (this.bytes > this.maxBytes) {
      const oldest = this.sql.oldest.get(this.marks.storedSeq + 1, this.writingSeq);
      if (oldest === undefined || oldest[0] === this.marks.newestSeq) break;
      const [seq, size, platform, samples] = oldest;
      this.sql.settle(seq);
      this.remove([[seq, size]]);
      if (seq <= this.marks.storedSeq) continue;
      this.waitingBytes -= size;
      this.countShed(samples);
      losers.add(platform);
    }
    return losers;
  }

  countShed(samples: number): void {
    this.marks.shedSamples += samples;
    this.save();
  }

  /** The oldest frames after `afterSeq` that InfluxDB does not have. */
  unstored(maxBytes: number, afterSeq = 0): PlatformFrame[] {
    const fromSeq = Math.max(afterSeq, this.marks.storedSeq);
    const frames = thatFit(this.sql.sizes.all(fromSeq), Math.min(maxBytes, this.maxBytes / 8));
    this.writingSeq = frames.at(-1)?.[0] ?? fromSeq;
    return frames.map(([seq]) => this.read(seq));
  }

  stored(toSeq: number): void {
    const { storedSeq } = this.marks;
    for (const [seq, size] of this.sql.sizes.all(storedSeq)) if (seq <= toSeq) this.waitingBytes -= size;
    this.remove(this.sql.done.all(storedSeq, toSeq));
    this.marks.storedSeq = toSeq;
    this.forgetOldest();
    this.save();
  }

  awaitingReceipt(platform: string, afterSeq: number, maxBytes: number): JournalFrame[] {
    return thatFit(this.sql.owed.all(platform, afterSeq), maxBytes).map(([seq]) => this.read(seq));
  }

  backlog(platform: string): { bytes: number; newestSeq: number } {
    return { bytes: this.sql.owedBytes.get(platform)![0], newestSeq: this.marks.newestSeq };
  }

  receipted(_platform: string, seqs: readonly number[]): void {
    for (const seq of seqs) {
      this.sql.settle(seq);
      if (seq <= this.marks.storedSeq) this.remove(this.sql.done.all(seq - 1, seq));
    }
  }

  private read(seq: number): PlatformFrame {
    const recent = this.recent.get(seq);
    if (recent !== undefined) return recent;
    const [platform, bytes] = this.sql.frame.get(seq)!;
    return { seq, platform, bytes };
  }

  private remember(frame: PlatformFrame): void {
    this.recent.set(frame.seq, frame);
    this.recentBytes += frame.bytes.length;
    this.forgetOldest();
  }

  private forgetOldest(): void {
    for (const { seq, bytes } of this.recent.values()) {
      const fits = this.recentBytes <= mostRecent.bytes && this.recent.size <= mostRecent.frames;
      if (fits && seq > this.marks.storedSeq) return;
      this.recent.delete(seq);
      this.recentBytes -= bytes.length;
    }
  }

  private remove(frames: readonly Sized[]): void {
    for (const [seq, size] of frames) {
      this.sql.remove(seq);
      this.bytes -= size;
    }
  }

  private save(): void {
    this.table.put('', 0, this.marks);
  }
}
