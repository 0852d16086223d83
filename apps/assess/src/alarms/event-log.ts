import { Inject, Injectable } from '@nestjs/common';
import type { Alarm, AlarmChange } from '@plimsoll/twin';
import type { SqlReader, SqlWriter } from '@plimsoll/storage';
import { Subject } from 'rxjs';
import { AssessState } from '../fleet/state';

export interface NewEvent {
  readonly platform: string;
  readonly time: string;
  /** `unanswered` passes an alarm on to a second route. `rejected`, `resent` and `discarded` are of a route's notice. */
  readonly change:
    | AlarmChange
    | 'unanswered'
    | 'test'
    | 'rejected'
    | 'resent'
    | 'discarded'
    | 'mode'
    | 'inspection'
    | 'repair'
    | 'correction'
    | 'reassessment';
  readonly alarm?: Alarm;
  readonly by?: string;
  readonly comment?: string;
  /** What happened, where there is no alarm to say it. */
  readonly message?: string;
  /** The one route that it is for. */
  readonly route?: string;
}

export interface LoggedEvent extends NewEvent {
  readonly id: number;
}

export type AlarmNews = LoggedEvent & { readonly alarm: Alarm };

export interface EventQuery {
  readonly fromMs?: number;
  readonly toMs?: number;
  readonly platform?: string;
  readonly beforeId?: number;
  readonly limit: number;
}

/** A period with fewer events than this is read whole and sorted. Otherwise the ids are walked, newest first. */
const fewEvents = 2000;

/** The page's ids come from an index, so that only their own bodies are read. */
const pageBy = (index: string, ofPlatform: string): string =>
  `SELECT body FROM event WHERE id IN (
     SELECT id FROM event INDEXED BY ${index}
     WHERE time >= ?1 AND time < ?2 AND ${ofPlatform} AND id < ?4 ORDER BY id DESC LIMIT ?5
   ) ORDER BY id DESC`;

/** Who did what and when. It is also the outbox: each route and each live stream follows it at its own pace. */
@Injectable()
export class EventLog {
  /** Fires after each commit that added events. */
  readonly released = new Subject<void>();
  releasedId: number;
  /** Of the last event before this start. */
  readonly idAtStart: number;
  private newestId: number;
  private readonly insert: SqlWriter;
  private readonly following: SqlReader<[string]>;
  private readonly counting: SqlReader<[number]>;
  private readonly searching: Record<'byId' | 'byPlatform' | 'byTime', SqlReader<[string]>>;

  constructor(@Inject(AssessState) state: AssessState) {
    this.insert = state.writer('INSERT INTO event VALUES (?, ?, ?, ?)');
    this.following = state.reader('SELECT body FROM event WHERE id > ? AND id <= ? ORDER BY id LIMIT ?');
    this.counting = state.reader(
      `SELECT count(*) FROM (SELECT 1 FROM event WHERE time >= ? AND time < ? LIMIT ${fewEvents})`,
    );
    this.searching = {
      byId: state.reader(pageBy('event_by_id', '?3 IS NULL')),
      byPlatform: state.reader(pageBy('event_by_platform', 'platform = ?3')),
      byTime: state.reader(pageBy('event_by_time', '(?3 IS NULL OR platform = ?3)')),
    };
    this.idAtStart = state.reader<[number]>('SELECT coalesce(max(id), 0) FROM event').get()![0];
    this.releasedId = this.newestId = this.idAtStart;
  }

  add(event: NewEvent): LoggedEvent {
    const logged = { id: ++this.newestId, ...event };
    this.insert(logged.id, Date.parse(event.time), event.platform, JSON.stringify(logged));
    return logged;
  }

  release(): void {
    if (this.releasedId === this.newestId) return;
    this.releasedId = this.newestId;
    this.released.next();
  }

  /** Oldest first. */
  after(id: number, limit = 200): LoggedEvent[] {
    return id >= this.releasedId
      ? []
      : this.following.all(id, this.releasedId, limit).map(([body]) => JSON.parse(body) as LoggedEvent);
  }

  /** Newest first. */
  search({
    fromMs = -Infinity,
    toMs = Infinity,
    platform,
    beforeId = Infinity,
    limit,
  }: EventQuery): LoggedEvent[] {
    const isSparse = this.counting.get(fromMs, toMs)![0] < fewEvents;
    return this.searching[isSparse ? 'byTime' : platform === undefined ? 'byId' : 'byPlatform']
      .all(fromMs, toMs, platform ?? null, beforeId, limit)
      .map(([body]) => JSON.parse(body) as LoggedEvent);
  }
}
