import { moveRows, type Store } from '@plimsoll/platform';
import { addTallies, type DayTally, storedDay, tallyOf } from './day-tally';
import { dayTable, openDayTable, summaryTable } from './joint-ledger';

const secondsOf = ({ countedS, seaS }: DayTally): number => countedS + seaS;

/** Gives the record of a joint of the frame to another id, beside any that has been begun there. */
export function renameFrameJoint(store: Store, from: string, to: string): void {
  const [summaries, openDays, days] = [
    store.table(summaryTable),
    store.table(openDayTable),
    store.table(dayTable),
  ];
  const [old, begun] = [summaries.get(from), summaries.get(to)];
  if (old === undefined) return;
  if (begun?.period === undefined) {
    moveRows(summaries, from, to);
    moveRows(openDays, from, to);
    return moveRows(days, from, to);
  }
  const oldDays = [
    ...days.range(from),
    ...Object.entries(old.open).map(([start, tally]) => ({
      timeMs: Number(start),
      value: storedDay(old.recipe, tally),
    })),
  ];
  // A recount under the new id has counted the old time again. A late sea state reaches back much less far.
  const isRecounted = old.period !== undefined && begun.period[0] < (old.period[0] + old.period[1]) / 2;
  const own = new Set([
    ...days.range(to).map(({ timeMs }) => timeMs),
    ...Object.keys(begun.open).map(Number),
  ]);
  for (const { timeMs, value } of oldDays) {
    if (isRecounted && own.has(timeMs)) continue;
    const there = days.get(to, timeMs);
    const sum = there && addTallies(tallyOf(value), tallyOf(there));
    if (sum === undefined) days.put(to, timeMs, value);
    else if (secondsOf(sum) <= 86_400 + 10_800) days.put(to, timeMs, storedDay(value[0], sum));
  }
  const times = [...(old.period ?? []), ...begun.period];
  // No sum of past days dates from before 1970, so it is made anew.
  summaries.put(to, 0, {
    ...begun,
    period: [Math.min(...times), Math.max(...times)],
    past: { ...begun.past, sinceMs: -1 },
  });
  for (const table of [summaries, openDays, days]) table.deleteRange(from, -Infinity, Infinity);
}
