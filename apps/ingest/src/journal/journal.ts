import { Inject, Injectable } from '@nestjs/common';
import type { Readings } from '@plimsoll/feeds';
import { defineTable, type PackedBlock, type SampleBlock, type Table } from '@plimsoll/platform';
import { decodeFrame, type FrameSource, type JournalFrame } from '@plimsoll/link';
import { type IngestOptions, OPTIONS } from '../options';
import { decodeReadings, encodeReadings } from './readings-json';
import { IngestState } from './state';

interface Marks {
  newestSeq: number;
  /** InfluxDB has every frame up to this one, but for those that were shed. */
  storedSeq: number;
  shedSamples: number;
}

export interface PlatformFrame extends JournalFrame {
  readonly platform: string;
  /** Absent in a frame of format 1. */
  readonly readings?: Readings;
  /** Of the frame and its readings. */
  readonly size: number;
}

type Sized = [seq: number, size: number];

/** So much of the newest frames is in memory too, and need not be read back for assess and InfluxDB. */
const mostRecent = { bytes: 8 * 2 ** 20, frames: 2000 };

/** So much of the latest readings outlives its frames, so that a restart still knows their repeats. */
const mostSpareBytes = 4 * 2 ** 20;

const SIZE = 'length(bytes) + coalesce((SELECT size FROM reading WHERE reading.seq = frame.seq), 0)';

/** The leading frames that fit in `maxBytes`, or the first frame. */
function thatFit(frames: readonly Sized[], maxBytes: number): Sized[] {
  let bytes = 0;
  return frames.filter(([, size], i) => (bytes += size) <= maxBytes || i === 0);
}

/** Those that would be lost with a frame. A copy that is only checked against the limits is not among them. */
export function samplesIn(blocks: readonly SampleBlock[], { recorded, unverified }: Readings): number {
  let samples = 0;
  for (const { values, isUncounted } of blocks) if (!isUncounted) samples += values.length;
  for (const { count, standing } of recorded) if (standing !== 'counted') samples += count;
  for (const { count } of unverified) samples += count;
  return samples;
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
    sizes: state.reader<Sized>(`SELECT seq, ${SIZE} FROM frame WHERE seq > ? ORDER BY seq LIMIT 512`),
    frame: state.reader<[string, Buffer]>('SELECT platform, bytes FROM frame WHERE seq = ?'),
    addReadings: state.writer('INSERT INTO reading VALUES (?, ?, ?, ?)'),
    removeReadings: state.writer('DELETE FROM reading WHERE seq = ?'),
    readings: state.reader<[string]>('SELECT json FROM reading WHERE seq = ?'),
    latestReadings: state.reader<[number, number, string]>(
      'SELECT seq, size, platform FROM reading ORDER BY seq DESC LIMIT 20000',
    ),
    spareReadings: state.reader<Sized>(
      'SELECT seq, size FROM reading WHERE seq NOT IN (SELECT seq FROM frame) ORDER BY seq',
    ),
    done: state.reader<[seq: number, size: number, frameSize: number]>(
      `SELECT seq, ${SIZE}, length(bytes) FROM frame WHERE seq > ? AND seq <= ? AND seq NOT IN (SELECT seq FROM unreceipted)`,
    ),
    oldest: state.reader<[number, number, number]>(
      `SELECT seq, ${SIZE}, samples FROM frame WHERE seq NOT BETWEEN ? AND ? ORDER BY seq LIMIT 1`,
    ),
    bytesAfter: state.reader<[number]>(`SELECT total(${SIZE}) FROM frame WHERE seq > ?`),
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
  /** Readings whose frames are gone, oldest first. */
  private readonly spare: Sized[];
  private spareBytes: number;

  constructor(@Inject(IngestState) state: IngestState, @Inject(OPTIONS) options: IngestOptions) {
    this.maxBytes = options.journalMaxBytes ?? 2e9;
    this.sql = statementsOf(state);
    this.table = state.scope('').table(journalTable);
    this.marks = this.table.get('') ?? { newestSeq: 0, storedSeq: 0, shedSamples: 0 };
    this.bytes = this.sql.bytesAfter.get(0)![0];
    this.waitingBytes = this.sql.bytesAfter.get(this.marks.storedSeq)![0];
    this.spare = this.sql.spareReadings.all();
    this.spareBytes = this.spare.reduce((sum, [, size]) => sum + size, 0);
  }

  get shedSamples(): number {
    return this.marks.shedSamples;
  }

  /** The frame may be empty, where readings gave no samples for assess. */
  append(platform: string, frame: Buffer, readings: Readings): void {
    const [seq, json] = [++this.marks.newestSeq, encodeReadings(readings)];
    const size = frame.length + json.length;
    this.sql.add(seq, platform, samplesIn(decodeFrame(frame), readings), frame);
    this.sql.addReadings(seq, platform, json.length, json);
    if (frame.length > 0) this.sql.owe(seq, platform, frame.length);
    this.bytes += size;
    this.waitingBytes += size;
    this.remember({ seq, platform, bytes: frame, readings, size });
    this.save();
  }

  /** Drops the oldest frames beyond the limit. Gives those that InfluxDB did not have. */
  shed(): PlatformFrame[] {
    const lost: PlatformFrame[] = [];
    while (this.bytes > this.maxBytes) {
      const oldest = this.sql.oldest.get(this.marks.storedSeq + 1, this.writingSeq);
      if (oldest === undefined || oldest[0] === this.marks.newestSeq) break;
      const [seq, size, samples] = oldest;
      if (seq > this.marks.storedSeq) {
        lost.push(this.readWhole([seq, size]));
        this.waitingBytes -= size;
        this.countShed(samples);
      }
      for (const remove of [this.sql.settle, this.sql.remove, this.sql.removeReadings]) remove(seq);
      this.bytes -= size;
    }
    return lost;
  }

  /** The blocks that were recorded last, oldest first. */
  latestRecorded(): { platform: string; blocks: PackedBlock[] }[] {
    let bytes = 0;
    return this.sql.latestReadings
      .all()
      .filter(([, size]) => (bytes += size) - size < mostSpareBytes)
      .map(([seq, , platform]) => ({
        platform,
        blocks: decodeReadings(this.sql.readings.get(seq)![0]).recorded,
      }))
      .reverse();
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
    return frames.map((frame) => this.readWhole(frame));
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

  private read(seq: number): JournalFrame {
    return this.recent.get(seq) ?? { seq, bytes: this.sql.frame.get(seq)![1] };
  }

  private readWhole([seq, size]: Sized): PlatformFrame {
    const recent = this.recent.get(seq);
    if (recent !== undefined) return recent;
    const [[platform, bytes], json] = [this.sql.frame.get(seq)!, this.sql.readings.get(seq)?.[0]];
    return { seq, platform, bytes, size, readings: json === undefined ? undefined : decodeReadings(json) };
  }

  private remember(frame: PlatformFrame): void {
    this.recent.set(frame.seq, frame);
    this.recentBytes += frame.size;
    this.forgetOldest();
  }

  private forgetOldest(): void {
    for (const { seq, size } of this.recent.values()) {
      const fits = this.recentBytes <= mostRecent.bytes && this.recent.size <= mostRecent.frames;
      if (fits && seq > this.marks.storedSeq) return;
      this.recent.delete(seq);
      this.recentBytes -= size;
    }
  }

  private remove(frames: readonly (readonly [seq: number, size: number, frameSize: number])[]): void {
    for (const [seq, size, frameSize] of frames) {
      this.sql.remove(seq);
      this.bytes -= size;
      if (size > frameSize) this.spare.push([seq, size - frameSize]);
      this.spareBytes += size - frameSize;
    }
    while (this.spareBytes > Math.min(mostSpareBytes, this.maxBytes / 8)) {
      const [seq, size] = this.spare.shift()!;
      this.sql.removeReadings(seq);
      this.spareBytes -= size;
    }
  }

  private save(): void {
    this.table.put('', 0, this.marks);
  }
}
