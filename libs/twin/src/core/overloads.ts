/** Samples from `from` up to, but not including, `to`. */
export interface Overload {
  readonly from: number;
  readonly to: number;
  /** The index of its worst sample. */
  readonly worst: number;
}

/** The least of the sorted severities that passes a test, which all greater ones pass too. */
function leastPassing(
  order: readonly number[],
  severities: Float64Array,
  passes: (i: number) => boolean,
): number {
  let [low, high] = [0, order.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(order[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low === order.length ? Infinity : severities[order[low]!]!;
}

/**
 * The separate overloads in a run of samples. One begins at `exceededAt`, and lasts until the utilisation is
 * under `endsUnder`, so that noise about the limit is one overload. Utilisation is costly and rises with
 * severity, so it is worked out for only a few samples.
 */
export function overloadsIn(
  severities: Float64Array,
  utilisationAt: (index: number) => number,
  exceededAt: number,
  endsUnder: number,
): Overload[] {
  const order = [...severities.keys()]
    .filter((i) => !Number.isNaN(severities[i]))
    .sort((a, b) => (severities[a]! < severities[b]! ? -1 : severities[a]! > severities[b]! ? 1 : 0));
  const begins = leastPassing(order, severities, (i) => utilisationAt(i) >= exceededAt);
  const lasts = leastPassing(order, severities, (i) => utilisationAt(i) >= endsUnder);
  const overloads: Overload[] = [];
  for (let from = 0; from < severities.length; from++) {
    let [to, worst] = [from, from];
    for (; to < severities.length && severities[to]! >= lasts; to++)
      if (severities[to]! >= severities[worst]!) worst = to;
    if (to > from && severities[worst]! >= begins) overloads.push({ from, to, worst });
    from = to;
  }
  return overloads;
}
