import { defineTable, type Series, type Table } from '@plimsoll/platform';
import { radiansPerDegree } from '@plimsoll/rules';
import type { TwinContext } from './context';
import type { Signal } from './signal';
import { UnknownInput } from './working';

export const recentS = 600;

export interface Second {
  readonly second: number;
  readonly count: number;
  readonly mean: number;
  readonly min: number;
  readonly max: number;
}

export interface RecentPeriod {
  readonly timeMs: number;
  readonly mean: number;
  readonly std: number;
  readonly min: number;
  readonly max: number;
  /** The greatest departure from the mean. */
  readonly amplitude: number;
  /** Those that have samples, oldest first. */
  readonly seconds: readonly Second[];
}

/** For each second: its number, and the count, sum, sum of squares, least and greatest of its samples. */
const width = 6;

const recentTable = defineTable<number[]>('recent');

/** The last ten minutes of a signal, second by second. */
export class RecentSamples {
  private readonly ring = new Float64Array(width * recentS);
  private readonly periods = new Map<number, RecentPeriod>();
  private storage?: { table: Table<number[]>; key: string; unsaved: Set<number> };

  constructor(
    private readonly twin: TwinContext,
    readonly signal: Signal,
    private readonly map?: (value: number) => number,
  ) {
    signal.subscribe((run) => this.add(map ? { ...run, values: run.values.map(map) } : run));
  }

  /** Has it outlive a restart. Call it before samples come. */
  keepIn(table: Table<number[]>, key: string): void {
    for (const { timeMs: at, value } of table.range(key)) this.ring.set(value, at);
    this.storage = { table, key, unsaved: new Set() };
  }

  flush(): void {
    if (this.storage === undefined) return;
    const { table, key, unsaved } = this.storage;
    // Rows are numbered by their place in the ring, so each takes the place of an old one.
    for (const at of unsaved) table.put(key, at, Array.from(this.ring.subarray(at, at + width)));
    unsaved.clear();
  }

  /** Of the `lengthS` up to the newest sample. */
  seconds(lengthS = recentS): Second[] {
    const { ring } = this;
    const lastS = Math.floor((this.signal.newest?.timeMs ?? -1e4) / 1000);
    const seconds: Second[] = [];
    for (let second = Math.max(0, lastS - lengthS + 1); second <= lastS; second++) {
      const at = width * (second % recentS);
      if (ring[at] === second && ring[at + 1]! > 0)
        seconds.push({
          second,
          count: ring[at + 1]!,
          mean: ring[at + 2]! / ring[at + 1]!,
          min: ring[at + 4]!,
          max: ring[at + 5]!,
        });
    }
    return seconds;
  }

  /** Throws `UnknownInput` unless the signal is fresh, and has samples for `leastS` of the period. */
  last(lengthS: number, leastS = 0): RecentPeriod {
    const { signal, ring } = this;
    this.twin.requireFresh(signal);
    let period = this.periods.get(lengthS);
    if (period === undefined) {
      const seconds = this.seconds(lengthS);
      const total = (part: number): number =>
        seconds.reduce((sum, { second }) => sum + ring[width * (second % recentS) + part]!, 0);
      const mean = total(2) / total(1);
      const [min, max] = [
        Math.min(...seconds.map((one) => one.min)),
        Math.max(...seconds.map((one) => one.max)),
      ];
      period = {
        timeMs: signal.newest!.timeMs,
        mean,
        std: Math.sqrt(Math.max(0, total(3) / total(1) - mean ** 2)),
        min,
        max,
        amplitude: Math.max(max - mean, mean - min),
        seconds,
      };
      this.periods.set(lengthS, period);
    }
    if (period.seconds.length === 0 || period.seconds.length * Math.max(1, signal.periodMs / 1000) < leastS)
      throw new UnknownInput(
        `${signal.channels.join(', ')} has given less than ${Math.max(1, leastS)} s of samples`,
      );
    const range = { lengthMs: 1000 * lengthS, min: period.min, max: period.max };
    this.twin.checks.restsOnCounted(signal, this.map ? undefined : range);
    return period;
  }

  private add({ startMs, periodMs, values }: Series): void {
    const { ring } = this;
    if (this.periods.size > 0) this.periods.clear();
    const newestS = (this.signal.newest?.timeMs ?? 0) / 1000;
    for (let i = Math.max(0, values.length - Math.ceil((1000 * recentS) / periodMs)); i < values.length;) {
      const second = Math.floor((startMs + i * periodMs) / 1000);
      const end = Math.min(
        values.length,
        Math.max(i + 1, Math.ceil(((second + 1) * 1000 - startMs) / periodMs)),
      );
      const count = end - i;
      let sum = 0;
      let squares = 0;
      let min = Infinity;
      let max = -Infinity;
      for (; i < end; i++) {
        const value = values[i]!;
        sum += value;
        squares += value * value;
        if (value < min) min = value;
        if (value > max) max = value;
      }
      if (second < 0 || second <= newestS - recentS) continue;
      const at = width * (second % recentS);
      const isNew = ring[at] !== second || ring[at + 1] === 0;
      this.storage?.unsaved.add(at);
      ring[at] = second;
      ring[at + 1] = isNew ? count : ring[at + 1]! + count;
      ring[at + 2] = isNew ? sum : ring[at + 2]! + sum;
      ring[at + 3] = isNew ? squares : ring[at + 3]! + squares;
      ring[at + 4] = isNew ? min : Math.min(ring[at + 4]!, min);
      ring[at + 5] = isNew ? max : Math.max(ring[at + 5]!, max);
    }
  }
}

/** One `RecentSamples` for each signal that any part asks for. Ask before samples come. */
export class Recents {
  private readonly all = new Map<Signal, RecentSamples>();
  private readonly stored = new Map<string, RecentSamples>();

  constructor(private readonly twin: TwinContext) {}

  of(signal: Signal): RecentSamples {
    if (!this.all.has(signal)) this.all.set(signal, new RecentSamples(this.twin, signal));
    return this.all.get(signal)!;
  }

  /** For an average that a check needs whole after a restart. */
  kept(signal: Signal): RecentSamples {
    return this.keep(signal.id, () => this.of(signal));
  }

  flush(): void {
    for (const recent of this.stored.values()) recent.flush();
  }

  /** Reads a bearing's mean as a vector. */
  bearingOf(signal: Signal): (lengthS: number) => { degrees: number; timeMs: number } {
    const [east, north] = [Math.sin, Math.cos].map((project) =>
      this.keep(
        `${signal.id} ${project.name}`,
        () => new RecentSamples(this.twin, signal, (degrees) => project(degrees * radiansPerDegree)),
      ),
    );
    return (lengthS) => ({
      degrees:
        (Math.atan2(east!.last(lengthS).mean, north!.last(lengthS).mean) / radiansPerDegree + 360) % 360,
      timeMs: signal.newest!.timeMs,
    });
  }

  private keep(key: string, make: () => RecentSamples): RecentSamples {
    if (!this.stored.has(key)) {
      this.stored.set(key, make());
      this.stored.get(key)!.keepIn(this.twin.store.table(recentTable), key);
    }
    return this.stored.get(key)!;
  }
}
