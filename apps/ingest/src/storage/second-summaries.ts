import {
  defineTable,
  isBearing,
  type Platform,
  Quality,
  type SampleBlock,
  type Store,
  type Table,
} from '@plimsoll/platform';

/** One second's accepted samples. `east` and `north` sum bearings as unit vectors. */
type Second = [
  count: number,
  sum: number,
  min: number,
  max: number,
  coveredMs: number,
  east: number,
  north: number,
];

const radians = Math.PI / 180;
const incompleteKeptS = 30 * 86_400;

const summaryIncompleteTable = defineTable<Second>('summary-incomplete');
const summaryNewestTable = defineTable<Record<string, [second: number, Second]>>('summary-newest');

/**
 * One platform's min, mean and max for each second. A second that is not full yet is remembered, so
 * that later samples add to its row and do not replace it.
 */
export class SecondSummaries {
  private readonly incomplete: Table<Second>;
  private readonly newestTable: Table<Record<string, [second: number, Second]>>;
  private readonly newest: Map<string, [second: number, Second]>;
  private draft = new Map<string, Map<number, Second>>();
  private prunedAtMs = -Infinity;

  constructor(
    private readonly platform: Platform | undefined,
    private readonly platformId: string,
    store: Store,
  ) {
    this.incomplete = store.table(summaryIncompleteTable);
    this.newestTable = store.table(summaryNewestTable);
    this.newest = new Map(Object.entries(this.newestTable.get('') ?? {}));
  }

  /** Adds to the draft. */
  add({ channel, startMs, periodMs, values, flags }: SampleBlock): void {
    const seconds = this.draft.get(channel) ?? new Map<number, Second>();
    this.draft.set(channel, seconds);
    const asVector = this.isBearing(channel);
    let endMs = -Infinity;
    let sums: Second | undefined;
    for (let i = 0; i < values.length; i++) {
      const value = values[i]!;
      if (Number.isNaN(value) || flags?.[i] === Quality.failed) continue;
      const timeMs = startMs + i * periodMs + 0.0005;
      if (sums === undefined || timeMs >= endMs) {
        const second = Math.floor(timeMs / 1000);
        endMs = (second + 1) * 1000;
        seconds.set(second, (sums = seconds.get(second) ?? this.sumsSoFar(channel, second)));
      }
      sums[0]++;
      sums[1] += value;
      if (value < sums[2]) sums[2] = value;
      if (value > sums[3]) sums[3] = value;
      sums[4] += periodMs;
      if (!asVector) continue;
      sums[5] += Math.sin(value * radians);
      sums[6] += Math.cos(value * radians);
    }
  }

  /** The draft as line protocol. Ids and kinds need no escaping. */
  lines(): string {
    let lines = '';
    for (const [channel, seconds] of this.draft) {
      const series = `summary,channel=${channel},kind=${this.platform?.channels.get(channel)?.kind ?? 'unknown'},platform=${this.platformId}`;
      const asVector = this.isBearing(channel);
      for (const [second, [count, sum, min, max, , east, north]] of seconds) {
        const mean = asVector ? (Math.atan2(east, north) / radians + 360) % 360 : sum / count;
        lines += `${series} count=${count},max=${max},mean=${mean},min=${min} ${second}000000000\n`;
      }
    }
    return lines;
  }

  /** Call once InfluxDB has the draft's lines. */
  keep(nowMs: number): void {
    if (this.draft.size === 0) return;
    const pruning = Math.abs(nowMs - this.prunedAtMs) > 3_600_000;
    if (pruning) this.prunedAtMs = nowMs;
    for (const [channel, seconds] of this.draft) {
      const before = this.newest.get(channel);
      if (before !== undefined && !seconds.has(before[0])) seconds.set(...before);
      const last = [...seconds].reduce<[number, Second] | undefined>(
        (a, b) => (a && a[0] > b[0] ? a : b),
        undefined,
      );
      if (last === undefined) continue;
      this.newest.set(channel, last);
      for (const [second, sums] of seconds) {
        // A second may hold one sample more than its share, where the rate is not a whole number.
        const periodMs = sums[4] / sums[0];
        const full = sums[4] >= 999.9 || Math.abs(sums[4] - 1000) < periodMs / 100;
        if (second !== last[0] && !full) this.incomplete.put(channel, second, sums);
        else if (second < (before?.[0] ?? -Infinity)) this.incomplete.delete(channel, second);
      }
      if (pruning) this.incomplete.deleteRange(channel, -Infinity, last[0] - incompleteKeptS);
    }
    this.newestTable.put('', 0, Object.fromEntries(this.newest));
    this.draft = new Map();
  }

  private isBearing(channel: string): boolean {
    const kind = this.platform?.channels.get(channel)?.kind;
    return kind !== undefined && isBearing(kind);
  }

  private sumsSoFar(channel: string, second: number): Second {
    const [newestSecond = -Infinity, newestSums] = this.newest.get(channel) ?? [];
    const known =
      second === newestSecond
        ? newestSums
        : second < newestSecond
          ? this.incomplete.get(channel, second)
          : undefined;
    return known ? [...known] : [0, 0, Infinity, -Infinity, 0, 0, 0];
  }
}
