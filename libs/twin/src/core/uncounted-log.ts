import type { Series } from '@plimsoll/platform';

interface Extremes {
  readonly min: number;
  readonly max: number;
}

/** The extremes of a signal's counted samples over the period of an average. */
export interface CountedRange extends Extremes {
  readonly lengthMs: number;
}

/** No average is longer. */
const keptMs = 1_200_000;
const slotMs = 5000;

/** Missing samples are passed over. */
export function extremesOf(values: Iterable<number>): Extremes {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

/** When a signal has lately had uncounted samples, and how far they went. */
export class UncountedLog {
  private slots: (Extremes & { readonly receivedMs: number })[] = [];

  add({ values }: Series, receivedMs: number): void {
    const isSame = (slot: { receivedMs: number }): boolean =>
      Math.floor(slot.receivedMs / slotMs) === Math.floor(receivedMs / slotMs);
    const own = extremesOf(values);
    const { min, max } = this.slots.find(isSame) ?? own;
    this.slots = this.slots.filter((slot) => !isSame(slot) && receivedMs - slot.receivedMs <= keptMs);
    this.slots.push({ receivedMs, min: Math.min(min, own.min), max: Math.max(max, own.max) });
  }

  mayMatter(nowMs: number, staleAfterMs: number, counted?: CountedRange): boolean {
    return this.slots.some(({ receivedMs, min, max }) => {
      const ageMs = Math.abs(nowMs - receivedMs);
      if (ageMs <= staleAfterMs) return true;
      return counted !== undefined && ageMs <= counted.lengthMs && (min < counted.min || max > counted.max);
    });
  }
}
