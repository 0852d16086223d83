import { floodSize, gather, groupIdOf, isSilenced, urgencyOf, worstFirst } from '@plimsoll/twin';
import type { AlarmNews } from '../alarms/event-log';

/** A second alarm of one cause waits this long, for the rest of a flood that comes in several messages. */
const gatherMs = 500;
/** Alarms of one cause that are told within this time of each other count towards a flood. */
const floodMs = 60_000;
/** A call that is worse by this factor than all that its flood has told does not wait for the next notice. */
const worseBy = 1.1;

interface Waiting {
  readonly news: AlarmNews;
  readonly sinceMs: number;
}

/** What a route has lately told of one cause. */
interface Told {
  /** When, by alarm. */
  readonly alarms: Map<string, number>;
  /** When the last flood notice went, by sort of event. */
  readonly notices: Map<string, number>;
  /** When each of its last few late exceedances went. A backlog can bring hundreds for one alarm. */
  lateAtMs: number[];
  urgency: number;
  utilisation: number;
}

/** The events of one notice, oldest first. */
export interface Batch {
  readonly events: readonly AlarmNews[];
  readonly dueAtMs: number;
  readonly isFlood: boolean;
}

/** Events of one sort can share a notice. */
function sortOf({ change, alarm }: AlarmNews): string {
  const sort =
    change === 'raised' || change === 'escalated' || change === 'late-exceedance' ? 'call' : change;
  return isSilenced(alarm) ? `silenced ${sort}` : sort;
}

const isLate = ({ change }: AlarmNews): boolean => change === 'late-exceedance';
const alarmIdOf = ({ news }: Waiting): string => news.alarm.id;

/** One event for each alarm, worst first: the alarm as it last was, under the change that called. */
export function condensed(events: readonly AlarmNews[]): [AlarmNews, ...AlarmNews[]] {
  return [...gather(events, ({ alarm }) => alarm.id).values()]
    .map((own) => ({
      ...(own.find((news) => !isLate(news)) ?? own[0]!),
      alarm: own.at(-1)!.alarm,
    }))
    .sort((a, b) => worstFirst(a.alarm, b.alarm)) as [AlarmNews, ...AlarmNews[]];
}

/**
 * The events that wait on one route, and when each is to go. A lone alarm goes at once. A flood goes as one notice
 * every `groupMs`, which holds up no other cause. The events of one alarm always go in order.
 */
export class Outbox {
  private waiting: Waiting[] = [];
  private readonly told = new Map<string, Told>();

  /** With `groupMs` 0, each event goes on its own. */
  constructor(private readonly groupMs: number) {}

  get size(): number {
    return this.waiting.length;
  }

  get oldestId(): number | undefined {
    return this.waiting[0]?.news.id;
  }

  add(news: AlarmNews, nowMs: number): void {
    this.waiting.push({ news, sinceMs: nowMs });
  }

  /** The batch that is due first, leaving out the alarms `except`. It may not be due yet. */
  next(nowMs: number, except?: ReadonlySet<string>): Batch | undefined {
    const waiting = except ? this.waiting.filter((one) => !except.has(alarmIdOf(one))) : this.waiting;
    if (this.groupMs === 0) return waiting[0] && { events: [waiting[0].news], dueAtMs: 0, isFlood: false };
    const batches = [...gather(waiting, ({ news }) => groupIdOf(news.alarm))].flatMap(([cause, own]) =>
      this.batchesOf(own, this.lately(cause, nowMs)),
    );
    return (
      batches.find(({ dueAtMs }) => dueAtMs <= nowMs) ?? batches.sort((a, b) => a.dueAtMs - b.dueAtMs)[0]
    );
  }

  /** The batch has been accepted, or set aside. */
  remove({ events, isFlood }: Batch, nowMs: number): void {
    const gone = new Set(events);
    this.waiting = this.waiting.filter(({ news }) => !gone.has(news));
    if (this.groupMs === 0) return;
    const sort = sortOf(events[0]!);
    const told = this.lately(groupIdOf(events[0]!.alarm), nowMs);
    if (isFlood) told.notices.set(sort, nowMs);
    told.lateAtMs = [...told.lateAtMs, ...events.filter(isLate).map(() => nowMs)].slice(-floodSize);
    for (const { alarm } of events) {
      told.alarms.set(alarm.id, nowMs);
      if (sort !== 'call') continue;
      told.urgency = Math.max(told.urgency, urgencyOf(alarm.priority));
      told.utilisation = Math.max(told.utilisation, alarm.worst?.utilisation ?? 0);
    }
  }

  private lately(cause: string, nowMs: number): Told {
    const isRecent = (atMs: number): boolean => nowMs - atMs <= floodMs + this.groupMs;
    let told = this.told.get(cause);
    for (const [id, atMs] of told?.alarms ?? []) if (!isRecent(atMs)) told!.alarms.delete(id);
    if (!told?.alarms.size)
      this.told.set(
        cause,
        (told = { alarms: new Map(), notices: new Map(), lateAtMs: [], urgency: -1, utilisation: 0 }),
      );
    told.lateAtMs = told.lateAtMs.filter(isRecent);
    return told;
  }

  private batchesOf(waiting: readonly Waiting[], told: Told): Batch[] {
    const byAlarm = gather(waiting, alarmIdOf);
    const alarms = new Set([...byAlarm.keys(), ...told.alarms.keys()]).size;
    const { news, sinceMs } = waiting[0]!;
    const late = told.lateAtMs.length + waiting.filter((one) => isLate(one.news)).length;
    if (alarms < floodSize && late < floodSize)
      return [{ events: [news], dueAtMs: alarms === 1 ? 0 : sinceMs + gatherMs, isFlood: false }];
    const isWorse = waiting.some(
      (one) =>
        sortOf(one.news) === 'call' &&
        (urgencyOf(one.news.alarm.priority) > told.urgency ||
          (one.news.alarm.worst?.utilisation ?? 0) > worseBy * told.utilisation),
    );
    // Of each alarm, the events up to its first of another sort.
    const fronts = [...byAlarm.values()].flatMap((own) => {
      const end = own.findIndex((one) => sortOf(one.news) !== sortOf(own[0]!.news));
      return end < 0 ? own : own.slice(0, end);
    });
    return [...gather(fronts, (one) => sortOf(one.news))].map(([sort, like]) => {
      const firstMs = like[0]!.sinceMs;
      const lastNoticeMs = isWorse ? -Infinity : (told.notices.get(sort) ?? -Infinity);
      return {
        events: like.map((one) => one.news).sort((a, b) => a.id - b.id),
        dueAtMs: Math.max(firstMs + gatherMs, Math.min(lastNoticeMs, firstMs) + this.groupMs),
        isFlood: true,
      };
    });
  }
}
