import { missingBetween, type PeriodCount } from './period-count';

/**
 * The time without samples, in ms, that each of a joint's epochs answers for. Epochs may have an outage between them,
 * which goes to the one before it. They may also lie in each other's holes, after a recount of a few days.
 *
 * @param sinceMs Where the record began, if its first samples have been excluded.
 * @param graceMs For this long after the last sample there is no outage yet.
 */
export function missingByEpoch(
  totals: readonly PeriodCount[],
  sinceMs: number | undefined,
  frontierMs: number,
  graceMs: number,
): number[] {
  const missing = totals.map(({ missingMs }) => missingMs);
  const [first, ...later] = [...totals.keys()].sort((a, b) => totals[a]!.firstMs - totals[b]!.firstMs);
  if (first === undefined) return missing;
  let furthest = first;
  const seen = [first];
  for (const next of later) {
    const [reached, total] = [totals[furthest]!, totals[next]!];
    seen.unshift(next);
    if (total.firstMs > reached.lastMs) missing[furthest]! += missingBetween(reached, total);
    else {
      let sharedMs = Math.min(reached.lastMs, total.lastMs) - total.firstMs + total.periodMs;
      for (const epoch of seen) {
        const takenMs = Math.min(sharedMs, missing[epoch]!);
        missing[epoch]! -= takenMs;
        sharedMs -= takenMs;
      }
    }
    if (total.lastMs > reached.lastMs) furthest = next;
  }
  const outageMs = frontierMs - totals[furthest]!.lastMs;
  if (outageMs > graceMs) missing[furthest]! += outageMs;
  missing[first]! += Math.max(0, totals[first]!.firstMs - (sinceMs ?? Infinity));
  return missing;
}
