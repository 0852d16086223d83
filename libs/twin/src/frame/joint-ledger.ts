import { defineTable, type Row, type Store, type Table } from '@plimsoll/platform';
import { dayMs, floorTo } from '../fatigue';
import {
  addTallies,
  damageOf,
  type DayTally,
  noTally,
  type StoredDay,
  storedDay,
  tallyOf,
  withLateTally,
} from './day-tally';
import type { OpenDay, StoredOpenDay } from './open-day';

/** The closed days from `sinceMs` on. */
interface Past {
  readonly sinceMs: number;
  readonly tally: DayTally;
  readonly recipes: readonly string[];
}

/** All that a total needs. It is small, and read at every start. */
interface Summary {
  readonly recipe: string;
  /** The first round of the log that it has not counted. */
  nextRound: number;
  /** The time from its first input to its last. */
  period?: readonly [firstMs: number, endMs: number];
  past: Past;
  /** By their start. */
  open: Record<number, DayTally>;
}

export const summaryTable = defineTable<Summary>('frame-joint');
export const openDayTable = defineTable<StoredOpenDay[]>('frame-joint-open');
export const dayTable = defineTable<StoredDay>('frame-day');

/** A day stays open this long after its end, and after the last that came for it. */
const settleAfterMs = 6 * 3_600_000;
const mostOpenDays = 3;

/** The record of one joint of the frame: a short row for each closed day, and the counts of the open ones. */
export class JointLedger {
  /** As `nextRound`, but of what is in the store. */
  savedRound: number;
  private summary: Summary;
  private days: Map<number, OpenDay> | undefined;
  private readonly summaries: Table<Summary>;
  private readonly openDays: Table<StoredOpenDay[]>;
  private readonly closedDays: Table<StoredDay>;

  /** @param recipe The fingerprint of everything that decides what a sample or a sea adds. */
  constructor(
    store: Store,
    private readonly id: string,
    private readonly recipe: string,
    private readonly newDay: (startMs: number, stored?: StoredOpenDay) => OpenDay,
  ) {
    this.summaries = store.table(summaryTable);
    this.openDays = store.table(openDayTable);
    this.closedDays = store.table(dayTable);
    this.summary = this.summaries.get(id) ?? {
      recipe,
      nextRound: 0,
      past: { sinceMs: 0, tally: noTally, recipes: [] },
      open: {},
    };
    this.savedRound = this.summary.nextRound;
  }

  get nextRound(): number {
    return this.summary.nextRound;
  }

  get period(): Summary['period'] {
    return this.summary.period;
  }

  /** The day that a time lies in, for adding what reaches from it to `endMs`. */
  dayFor(timeMs: number, endMs: number, nowMs: number): OpenDay {
    const [days, startMs] = [this.opened(), floorTo(timeMs, dayMs)];
    const day = days.get(startMs) ?? this.newDay(startMs);
    days.set(startMs, Object.assign(day, { touchedMs: nowMs }));
    const [firstMs, lastMs] = this.summary.period ?? [timeMs, endMs];
    this.summary.period = [Math.min(firstMs, timeMs), Math.max(lastMs, endMs)];
    return day;
  }

  /** Call after counting the rounds before `nextRound`. It brings the totals up to date, and closes the days that are over. */
  conclude(nextRound: number, nowMs: number): void {
    const days = this.opened();
    this.summary.nextRound = nextRound;
    for (const [startMs, day] of days) if (day.touchedMs === nowMs) this.summary.open[startMs] = day.tally();
    const idlest = [...days.values()].sort((a, b) => a.touchedMs - b.touchedMs || a.startMs - b.startMs);
    const over = idlest.filter(
      (day, i) =>
        i < days.size - mostOpenDays || nowMs - Math.max(day.touchedMs, day.startMs + dayMs) > settleAfterMs,
    );
    for (const { startMs } of over) this.close(startMs);
    if (over.length > 0) this.save();
  }

  /** All of the day of a repair goes to the new joint. */
  total(repairedMs = 0): DayTally {
    const sinceMs = floorTo(repairedMs, dayMs);
    if (this.summary.past.sinceMs !== sinceMs) this.sumPast(sinceMs);
    let { tally } = this.summary.past;
    for (const [startMs, open] of Object.entries(this.summary.open))
      if (Number(startMs) >= sinceMs) tally = addTallies(tally, open);
    return tally;
  }

  get hasEarlierParameters(): boolean {
    const { recipe, past, open } = this.summary;
    return (
      past.recipes.some((other) => other !== this.recipe) ||
      (recipe !== this.recipe && Object.keys(open).length > 0)
    );
  }

  /** Each day that starts in the period. */
  tallies(fromMs: number, toMs: number): Row<DayTally>[] {
    const [firstMs, endMs] = this.period ?? [Infinity, -Infinity];
    // A search for a record's start asks for hundreds of empty months, at each of thousands of joints.
    if (toMs <= floorTo(firstMs, dayMs) || fromMs > endMs) return [];
    const days = new Map(
      this.closedDays.range(this.id, { fromMs, toMs }).map(({ timeMs, value }) => [timeMs, tallyOf(value)]),
    );
    for (const [start, open] of Object.entries(this.summary.open))
      if (Number(start) >= fromMs && Number(start) < toMs)
        days.set(Number(start), withLateTally(days.get(Number(start)) ?? noTally, open));
    return [...days].sort(([a], [b]) => a - b).map(([timeMs, value]) => ({ timeMs, value }));
  }

  /** Takes whole days from a recount, in place of its own. Both must have counted all of their logs. */
  replaceDays(recount: JointLedger, fromMs: number, toMs: number, nowMs: number): void {
    const days = this.opened();
    for (const startMs of days.keys()) {
      if (startMs < fromMs || startMs >= toMs) continue;
      days.delete(startMs);
      delete this.summary.open[startMs];
    }
    this.closedDays.deleteRange(this.id, fromMs, toMs);
    for (const { timeMs, value } of recount.closedDays.range(this.id, { fromMs, toMs }))
      this.closedDays.put(this.id, timeMs, value);
    for (const [startMs, day] of recount.opened())
      if (startMs >= fromMs && startMs < toMs)
        days.set(startMs, this.newDay(startMs, { ...day.stored(), touchedMs: nowMs }));
    const times = [...(this.period ?? []), ...(recount.period ?? [])];
    if (times.length > 0) this.summary.period = [Math.min(...times), Math.max(...times)];
    this.sumPast(this.summary.past.sinceMs);
    this.conclude(this.nextRound, nowMs);
    this.save();
  }

  save(): void {
    this.openDays.put(
      this.id,
      0,
      [...this.opened().values()].map((day) => day.stored()),
    );
    this.summaries.put(this.id, 0, this.summary);
    this.savedRound = this.nextRound;
  }

  /** Days that were begun with other parameters cannot be counted on, and are closed as they stand. */
  private opened(): Map<number, OpenDay> {
    if (this.days !== undefined) return this.days;
    const isAlike = this.summary.recipe === this.recipe;
    this.days = new Map(
      (isAlike ? (this.openDays.get(this.id) ?? []) : []).map((stored) => [
        stored.startMs,
        this.newDay(stored.startMs, stored),
      ]),
    );
    if (isAlike) return this.days;
    for (const startMs of Object.keys(this.summary.open)) this.close(Number(startMs));
    this.summary = { ...this.summary, recipe: this.recipe };
    this.save();
    return this.days;
  }

  private close(startMs: number): void {
    const { recipe, past, open } = this.summary;
    const [before, tally] = [this.closedDays.get(this.id, startMs), open[startMs]!];
    delete open[startMs];
    this.days!.delete(startMs);
    if (before !== undefined) {
      // A day that holds any count with earlier parameters is marked by those.
      this.closedDays.put(
        this.id,
        startMs,
        storedDay(before[0] === this.recipe ? recipe : before[0], withLateTally(tallyOf(before), tally)),
      );
      return this.sumPast(past.sinceMs);
    }
    const row = storedDay(recipe, tally);
    this.closedDays.put(this.id, startMs, row);
    if (startMs >= past.sinceMs) this.summary.past = withDay(past, row);
  }

  private sumPast(sinceMs: number): void {
    this.summary.past = this.closedDays
      .range(this.id, { fromMs: sinceMs })
      .reduce((past: Past, { value }) => withDay(past, value), { sinceMs, tally: noTally, recipes: [] });
  }
}

function withDay({ sinceMs, tally, recipes }: Past, row: StoredDay): Past {
  const day = tallyOf(row);
  return {
    sinceMs,
    tally: addTallies(tally, day),
    recipes: damageOf(day) > 0 && !recipes.includes(row[0]) ? [...recipes, row[0]] : recipes,
  };
}
