import { defineTable, lastTimeOf, type Series, type Table } from '@plimsoll/platform';
import type { StoredRun } from '../core/waiting-runs';

export const seaElevationTable = defineTable<StoredRun>('sea-elevation');

/** The surface elevation of the windows that may still change. It outlives a restart. */
export class ElevationRecord {
  private readonly windows = new Map<number, Series[]>();
  private unsaved: Series[] = [];

  constructor(
    private readonly table: Table<StoredRun>,
    private readonly windowMs: number,
  ) {
    for (const { timeMs, value } of table.range('')) {
      this.hold({ startMs: timeMs, periodMs: value.periodMs, values: Float64Array.from(value.values) });
    }
  }

  /** Oldest first. */
  get starts(): number[] {
    return [...this.windows.keys()].sort((a, b) => a - b);
  }

  /** `run` lies within one window. */
  add(run: Series): void {
    const copy = { ...run, values: run.values.slice() };
    this.hold(copy);
    this.unsaved.push(copy);
  }

  /** The samples from `fromMs` up to `toMs` on one grid, with NaN where there is none. */
  between(fromMs: number, toMs: number): Series | undefined {
    const runs: Series[] = [];
    for (let startMs = this.windowOf(fromMs); startMs < toMs; startMs += this.windowMs) {
      for (const run of this.windows.get(startMs) ?? [])
        if (run.startMs < toMs && lastTimeOf(run) >= fromMs) runs.push(run);
    }
    if (runs.length === 0) return undefined;
    const periodMs = runs.map((run) => run.periodMs).sort((a, b) => a - b)[runs.length >> 1]!;
    const firstMs = runs.reduce((least, run) => Math.min(least, run.startMs), Infinity);
    const startMs = firstMs + Math.max(0, Math.ceil((fromMs - firstMs) / periodMs)) * periodMs;
    const values = new Float64Array(Math.ceil((toMs - startMs) / periodMs) + 1).fill(NaN);
    for (const run of runs) {
      const [offset, step] = [(run.startMs - startMs) / periodMs, run.periodMs / periodMs];
      for (let i = 0; i < run.values.length; i++) {
        const index = Math.round(offset + i * step);
        if (index >= 0 && index < values.length) values[index] = run.values[i]!;
      }
    }
    return { startMs, periodMs, values };
  }

  forget(windowStartMs: number): void {
    this.windows.delete(windowStartMs);
    this.unsaved = this.unsaved.filter((run) => this.windowOf(run.startMs) !== windowStartMs);
    this.table.deleteRange('', windowStartMs, windowStartMs + this.windowMs);
  }

  flush(): void {
    for (const { startMs, periodMs, values } of this.unsaved.splice(0))
      this.table.put('', startMs, { periodMs, values: Array.from(values) });
  }

  private windowOf(timeMs: number): number {
    return Math.floor(timeMs / this.windowMs) * this.windowMs;
  }

  private hold(run: Series): void {
    const startMs = this.windowOf(run.startMs);
    if (!this.windows.has(startMs)) this.windows.set(startMs, []);
    this.windows.get(startMs)!.push(run);
  }
}
