import { defineTable, type Table } from '@plimsoll/platform';

type Sums = Record<string, [count: number, sum: number, east: number, north: number]>;

const radiansPerDegree = Math.PI / 180;

export const seaMeanTable = defineTable<Sums>('sea-means');

/** Means of slow channels for each sea-state window. */
export class WindowMeans {
  private readonly unsaved = new Map<number, Sums>();

  constructor(private readonly table: Table<Sums>) {}

  add(startMs: number, name: string, values: Float64Array): void {
    const window = this.read(startMs);
    this.unsaved.set(startMs, window);
    const sums = (window[name] ??= [0, 0, 0, 0]);
    for (const value of values) {
      sums[0]++;
      sums[1] += value;
      sums[2] += Math.sin(value * radiansPerDegree);
      sums[3] += Math.cos(value * radiansPerDegree);
    }
  }

  mean(startMs: number, name: string): number | undefined {
    const sums = this.read(startMs)[name];
    return sums && sums[1] / sums[0];
  }

  bearing(startMs: number, name: string): number | undefined {
    const sums = this.read(startMs)[name];
    return sums && (Math.atan2(sums[2], sums[3]) / radiansPerDegree + 360) % 360;
  }

  flush(): void {
    for (const [startMs, window] of this.unsaved) this.table.put('', startMs, window);
    this.unsaved.clear();
  }

  private read(startMs: number): Sums {
    return this.unsaved.get(startMs) ?? this.table.get('', startMs) ?? {};
  }
}
