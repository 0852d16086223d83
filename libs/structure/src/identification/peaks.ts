import { addScaled, combination, innerProduct } from '../solver/vectors';
import { type IdentifiedMode, likeness, normalised } from './shapes';

/** In half-widths of the peak, at which a true resonance has fallen to about a seventh. */
const flankWidths = 4;
const leastProminence = 2;

/** The power that passes two resonators in a row. Frequency and half-width are in radians a sample. */
function powerNear(signal: Float64Array, radians: number, halfWidth: number): number {
  const [cos, sin] = [Math.exp(-halfWidth) * Math.cos(radians), Math.exp(-halfWidth) * Math.sin(radians)];
  let [firstX, firstY, secondX, secondY, power] = [0, 0, 0, 0, 0];
  for (let i = 0; i < signal.length; i++) {
    const x = cos * firstX - sin * firstY + signal[i]!;
    firstY = sin * firstX + cos * firstY;
    firstX = x;
    const next = cos * secondX - sin * secondY + firstX;
    secondY = sin * secondX + cos * secondY + firstY;
    secondX = next;
    power += secondX * secondX + secondY * secondY;
  }
  return power;
}

/**
 * The poles at which the record has a peak. A fit also spends poles on the slopes and edges of the loads' own
 * spectrum, and those stand no higher than one of their flanks.
 */
export function withPeaks(
  poles: readonly IdentifiedMode[],
  signals: readonly Float64Array[],
  rateHz: number,
): IdentifiedMode[] {
  const directionOf = ({ shape }: IdentifiedMode): Float64Array => Float64Array.from(normalised(shape).real);
  return poles.filter((pole) => {
    const radians = (2 * Math.PI * pole.hz) / rateHz;
    const halfWidth = Math.max(pole.dampingRatio * radians, 12 / signals[0]!.length);
    // A neighbour of another shape must not hide it.
    const neighbours = poles.filter(
      (other) =>
        Math.abs(other.hz / pole.hz - 1) * radians < 2 * flankWidths * halfWidth &&
        likeness(pole.shape, other.shape) < 0.7,
    );
    const directions: Float64Array[] = [];
    for (const direction of [...neighbours.slice(0, signals.length - 1), pole].map(directionOf)) {
      for (const other of directions)
        addScaled(direction, other, -innerProduct(other, direction) / (innerProduct(other, other) + 1e-9));
      directions.push(direction);
    }
    return [directionOf(pole), ...(neighbours.length > 0 ? directions.slice(-1) : [])].some((direction) => {
      const signal = combination(signals, direction);
      const [below, at, above] = [-flankWidths, 0, flankWidths].map((widths) =>
        powerNear(signal, Math.min(Math.PI, radians + widths * halfWidth), halfWidth),
      );
      return at! > leastProminence * Math.max(below!, above!);
    });
  });
}
