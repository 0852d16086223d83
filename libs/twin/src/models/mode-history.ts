import { defineTable, type Table } from '@plimsoll/platform';
import { median, type Sighting } from '@plimsoll/structure';
import { isoTime, type TwinContext } from '../core';

const historyTable = defineTable<Sighting>('mode-history');
const keptMs = 400 * 86_400_000;
const mostFigures = 1000;

/** Each tracked mode's frequency and damping over time. */
export class ModeHistory {
  private readonly table: Table<Sighting>;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(historyTable);
  }

  add(id: string, { timeMs, hz, dampingRatio }: Sighting & { readonly timeMs: number }): void {
    this.table.put(id, timeMs, { hz, dampingRatio });
    this.table.deleteRange(id, 0, timeMs - keptMs);
    this.twin.emit({
      measurement: 'natural_frequency',
      tags: { subject: id },
      fields: { value: hz, dampingRatio },
      timeMs,
    });
  }

  clear(): void {
    for (const id of this.table.keys()) this.table.deleteRange(id, 0, Number.MAX_SAFE_INTEGER);
  }

  /** Oldest first. Over a long time, the medians of equal parts. */
  between(id: string, fromMs: number, toMs: number): (Sighting & { readonly time: string })[] {
    const rows = this.table.range(id, { fromMs, toMs });
    const size = Math.max(1, Math.ceil(rows.length / mostFigures));
    return Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => {
      const part = rows.slice(i * size, (i + 1) * size);
      const middle = (of: keyof Sighting): number => median(part.map(({ value }) => value[of]));
      return { time: isoTime(part[0]!.timeMs), hz: middle('hz'), dampingRatio: middle('dampingRatio') };
    });
  }
}
