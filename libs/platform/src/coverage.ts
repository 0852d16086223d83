import { type IndexRange, lastTimeOf, type Series } from './sample-block';
import { firstIndexWhere } from './search';
import type { Table } from './store';

/** A period with a sample at every step, from its first sample's time to its last's. */
export interface Span {
  readonly firstMs: number;
  readonly lastMs: number;
  /** The sample period at the span's end. */
  readonly periodMs: number;
}

/** A period without samples, between the last one before it and the first one after it. */
export interface Hole {
  readonly afterMs: number;
  readonly beforeMs: number;
}

export function spanOf(series: Series): Span {
  return { firstMs: series.startMs, lastMs: lastTimeOf(series), periodMs: series.periodMs };
}

export function joinSpans(earlier: Span, later: Span): Span {
  return { firstMs: earlier.firstMs, lastMs: later.lastMs, periodMs: later.periodMs };
}

/** Neighbours touch when no sample fits between them, allowing half a period of jitter. */
function touches(earlier: Span, later: Span): boolean {
  return later.firstMs - earlier.lastMs <= 1.5 * Math.max(earlier.periodMs, later.periodMs);
}

/**
 * The times for which a signal's samples have been seen, as ordered spans that merge when they
 * touch. A span may carry more (a rainflow residue, say), which `join` then merges too.
 * Only the spans that changed are written by `flush`.
 */
export class Coverage<S extends Span = Span> {
  private readonly list: S[];
  /** By first time: the span to write, or undefined for one to delete. */
  private readonly changes = new Map<number, S | undefined>();

  /** `join` may reuse and return `earlier`'s parts, as that span is dropped. */
  constructor(
    private readonly table: Table<S>,
    private readonly key: string,
    private readonly join: (earlier: S, later: S) => S,
  ) {
    this.list = table.range(key).map((row) => row.value);
  }

  get spans(): readonly S[] {
    return this.list;
  }

  get newest(): S | undefined {
    return this.list.at(-1);
  }

  holes(): Hole[] {
    return this.list.slice(1).map((span, i) => ({ afterMs: this.list[i]!.lastMs, beforeMs: span.firstMs }));
  }

  /** Whether a span reaches into the time from `fromMs` to `toMs`. */
  hasBetween(fromMs: number, toMs: number): boolean {
    const next = this.list[firstIndexWhere(this.list, (span) => span.lastMs > fromMs)];
    return next !== undefined && next.firstMs < toMs;
  }

  /** The parts of a series not seen before. A sample within half a period of a span has been. */
  uncovered(series: Series): IndexRange[] {
    const { startMs, periodMs } = series;
    const count = series.values.length;
    const toleranceMs = (span: S): number => Math.min(span.periodMs, periodMs) / 2;
    const ranges: IndexRange[] = [];
    let from = 0;
    let i = firstIndexWhere(this.list, (span) => span.lastMs + toleranceMs(span) > startMs);
    for (; i < this.list.length && from < count; i++) {
      const span = this.list[i]!;
      const coveredFrom = Math.floor((span.firstMs - toleranceMs(span) - startMs) / periodMs) + 1;
      if (coveredFrom >= count) break;
      if (coveredFrom > from) ranges.push([from, coveredFrom]);
      from = Math.max(from, Math.ceil((span.lastMs + toleranceMs(span) - startMs) / periodMs));
    }
    if (from < count) ranges.push([from, count]);
    return ranges;
  }

  /** Adds a span that `uncovered` reported, and returns the index of the span that now holds it. */
  add(span: S): number {
    let index = firstIndexWhere(this.list, (other) => other.firstMs > span.firstMs);
    const before = this.list[index - 1];
    if (before !== undefined && touches(before, span)) this.replace(--index, this.join(before, span));
    else {
      this.list.splice(index, 0, span);
      this.changes.set(span.firstMs, span);
    }
    const after = this.list[index + 1];
    if (after !== undefined && touches(this.list[index]!, after)) this.closeHole(index);
    return index;
  }

  /** Joins the span at `index` with the next. Samples between them count as seen from now on. */
  closeHole(index: number): void {
    const [later] = this.list.splice(index + 1, 1);
    if (later === undefined) return;
    this.changes.set(later.firstMs, undefined);
    this.replace(index, this.join(this.list[index]!, later));
  }

  /** Takes the samples of a span out again. What the spans carry besides their times is copied to both sides. */
  remove({ firstMs, lastMs, periodMs }: Span): void {
    const from = firstIndexWhere(this.list, (span) => span.lastMs > firstMs - periodMs / 2);
    const to = firstIndexWhere(this.list, (span) => span.firstMs > lastMs + periodMs / 2);
    if (from >= to) return;
    const [first, last] = [this.list[from]!, this.list[to - 1]!];
    const left: S[] = [];
    if (first.firstMs < firstMs - periodMs / 2)
      left.push({ ...first, lastMs: Math.max(first.firstMs, firstMs - periodMs) });
    if (last.lastMs > lastMs + periodMs / 2)
      left.push({ ...last, firstMs: Math.min(last.lastMs, lastMs + periodMs) });
    for (const span of this.list.splice(from, to - from, ...left)) this.changes.set(span.firstMs, undefined);
    for (const span of left) this.changes.set(span.firstMs, span);
  }

  /** Drops the oldest spans beyond `limit`. Their samples count as unseen from now on. */
  forgetBeyond(limit: number): void {
    if (this.list.length <= limit) return;
    for (const span of this.list.splice(0, this.list.length - limit))
      this.changes.set(span.firstMs, undefined);
  }

  flush(): void {
    for (const [firstMs, span] of this.changes) {
      if (span === undefined) this.table.delete(this.key, firstMs);
      else this.table.put(this.key, firstMs, span);
    }
    this.changes.clear();
  }

  private replace(index: number, span: S): void {
    this.list[index] = span;
    this.changes.set(span.firstMs, span);
  }
}
