import { combination, eigenpairs, innerProduct } from '../solver/vectors';

/** With straight lines across its NaNs. Undefined if under half of it is there, or it never moves. */
export function bridged(samples: ArrayLike<number>): Float64Array | undefined {
  const values = Float64Array.from(samples);
  let [last, present, moves] = [-1, 0, false];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    const from = values[last < 0 ? i : last]!;
    for (let j = last + 1; j < i; j++) values[j] = from + ((values[i]! - from) * (j - last)) / (i - last);
    moves ||= values[i] !== from;
    last = i;
    present++;
  }
  return moves && present >= values.length / 2 ? values.fill(values[last]!, last) : undefined;
}

/** Every `factor`th sample, behind a Hamming filter that passes 0.4 of the new rate and stops 0.6 of it. */
export function decimated(values: Float64Array, factor: number): Float64Array {
  const half = 9 * factor;
  const taps = new Float64Array(2 * half + 1).map((_, i) => {
    const angle = (Math.PI * (i - half)) / factor;
    return (
      ((angle === 0 ? 1 : Math.sin(angle) / angle) * (0.54 - 0.46 * Math.cos((Math.PI * i) / half))) / factor
    );
  });
  const slower = new Float64Array(Math.max(0, Math.floor((values.length - 2 * half) / factor)));
  for (let i = 0; i < slower.length; i++) {
    let sum = 0;
    for (let tap = 0, at = i * factor; tap < taps.length; tap++) sum += taps[tap]! * values[at + tap]!;
    slower[i] = sum;
  }
  return slower;
}

/** Differences take out drift, and weaken the slow response to waves. They move no pole and change no shape. */
function standardChanges(values: Float64Array): { changes: Float64Array; spread: number } {
  const changes = new Float64Array(values.length - 1);
  const mean = (values.at(-1)! - values[0]!) / changes.length;
  for (let i = 0; i < changes.length; i++) changes[i] = values[i + 1]! - values[i]! - mean;
  const spread = Math.sqrt(innerProduct(changes, changes) / changes.length);
  // A column that rises evenly, such as a row number, has only rounding left.
  const scale = spread > 1e-6 * Math.abs(mean) ? 1 / spread : 0;
  for (let i = 0; i < changes.length; i++) changes[i]! *= scale;
  return { changes, spread };
}

/** The few independent signals in many columns, and for each of them how much of it each column has. */
export function principalSignals(
  columns: readonly Float64Array[],
  most: number,
): { signals: Float64Array[]; loadings: Float64Array[] } {
  const standard = columns.map(standardChanges);
  const changes = standard.map((column) => column.changes);
  const components = eigenpairs(columns.length, (a, b) => innerProduct(changes[a]!, changes[b]!)).filter(
    ({ value }, i, all) => i < most && value > 1e-9 * all[0]!.value,
  );
  return {
    signals: components.map(({ vector }) => combination(changes, vector)),
    loadings: components.map(({ vector }) =>
      Float64Array.from(vector, (share, i) => share * standard[i]!.spread),
    ),
  };
}
