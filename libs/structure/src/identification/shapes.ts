/** A mode as the sensors show it: a complex number for each, since their clocks and the damping shift its phase. */
export interface MeasuredShape {
  readonly real: readonly number[];
  readonly imaginary: readonly number[];
}

export interface IdentifiedMode {
  readonly hz: number;
  readonly dampingRatio: number;
  readonly shape: MeasuredShape;
}

export const realShape = (real: readonly number[]): MeasuredShape => ({ real, imaginary: real.map(() => 0) });

/** The inner product of two shapes, and the square of each, over the sensors that are not NaN in either. */
function products(
  a: MeasuredShape,
  b: MeasuredShape,
): { real: number; imaginary: number; sizeA: number; sizeB: number } {
  const sums = { real: 0, imaginary: 0, sizeA: 0, sizeB: 0 };
  a.real.forEach((ar, i) => {
    const [ai, br, bi] = [a.imaginary[i]!, b.real[i]!, b.imaginary[i]!];
    if (Number.isNaN(ar + br)) return;
    sums.real += ar * br + ai * bi;
    sums.imaginary += ar * bi - ai * br;
    sums.sizeA += ar ** 2 + ai ** 2;
    sums.sizeB += br ** 2 + bi ** 2;
  });
  return sums;
}

/** The modal assurance criterion: 1 for one shape at any scale and phase, and 0 for unrelated ones. */
export function likeness(a: MeasuredShape, b: MeasuredShape): number {
  const { real, imaginary, sizeA, sizeB } = products(a, b);
  return sizeA * sizeB > 0 ? (real ** 2 + imaginary ** 2) / (sizeA * sizeB) : 0;
}

/** The part of a shape that is unrelated to another. */
export function partAcross(shape: MeasuredShape, other: MeasuredShape): MeasuredShape {
  const { real, imaginary, sizeA } = products(other, shape);
  return {
    real: shape.real.map(
      (part, i) => part - (real * other.real[i]! - imaginary * other.imaginary[i]!) / sizeA,
    ),
    imaginary: shape.imaginary.map(
      (part, i) => part - (real * other.imaginary[i]! + imaginary * other.real[i]!) / sizeA,
    ),
  };
}

/** Scaled and turned so that its largest entry is 1. */
export function normalised({ real, imaginary }: MeasuredShape): MeasuredShape {
  const squares = real.map((part, i) => part ** 2 + imaginary[i]! ** 2 || 0);
  const at = squares.indexOf(Math.max(...squares));
  const [cos, sin] = [real[at]! / squares[at]!, imaginary[at]! / squares[at]!];
  return {
    real: real.map((part, i) => part * cos + imaginary[i]! * sin),
    imaginary: real.map((part, i) => imaginary[i]! * cos - part * sin),
  };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1]! + sorted[(sorted.length - 1) >> 1]!) / 2;
}
