import { Matrix, pseudoInverse } from 'ml-matrix';
import { fibreWeights } from '../model/response';
import type { NaturalMode } from '../model/natural-modes';
import type { Gauge } from '../stress/expansion';
import { likeness, type MeasuredShape, realShape } from './shapes';

/** Where a sensor is on the frame. Undefined where that is not known. */
export type SensorPlace =
  (Gauge & { readonly mpaPerUnit: number }) | { readonly node: string; readonly axis: 0 | 1 | 2 } | undefined;

export interface MeasuredMode {
  readonly hz: number;
  /** With an entry for each sensor. */
  readonly shape?: MeasuredShape;
}

/** The modes of the model that a measured one may be a mix of. */
export interface ModeMatch {
  readonly numbers: readonly number[];
  /** How like the measured shape a mix of all the model's modes is. Absent unless the sensors' places bear the match out. */
  readonly likenessOf?: (mix: readonly number[]) => number;
}

/** Modes that are nearer than this cannot be told apart by their frequencies. */
const sameWithin = 0.04;

function atSensors({ hz, shape }: NaturalMode, places: readonly SensorPlace[]): number[] {
  const stresses = shape.sectionStresses();
  return places.map((place) => {
    if (place === undefined) return NaN;
    if ('node' in place) return -((2 * Math.PI * hz) ** 2) * shape.nodeMotion(place.node)[place.axis]!;
    const { section, angleDeg, towards = { section, share: 0 }, mpaPerUnit } = place;
    const stressAt = (at: number): number =>
      fibreWeights(angleDeg).reduce((sum, weight, i) => sum + weight * stresses[3 * at + i]!, 0);
    return ((1 - towards.share) * stressAt(section) + towards.share * stressAt(towards.section)) / mpaPerUnit;
  });
}

const mixed = (modes: readonly number[][], mix: readonly number[]): MeasuredShape =>
  realShape(modes[0]!.map((_, i) => modes.reduce((sum, mode, k) => sum + mix[k]! * mode[i]!, 0)));

/** Of the mix of some modes that is most like a measured shape. Undefined where too few sensors have a place. */
function bestLikeness(modes: readonly number[][], shape: MeasuredShape | undefined): number | undefined {
  const sensors = [...modes[0]!.keys()].filter((i) => !Number.isNaN(modes[0]![i]! + (shape?.real[i] ?? NaN)));
  if (shape === undefined || sensors.length < 2) return undefined;
  const values = new Matrix(sensors.map((i) => modes.map((mode) => mode[i]!)));
  return likeness(
    mixed(
      modes,
      pseudoInverse(values, 1e-3)
        .mmul(Matrix.columnVector(sensors.map((i) => shape.real[i]!)))
        .getColumn(0),
    ),
    shape,
  );
}

/** Every way to give each of `count` things a rising number under `to`, or none. */
function* choices(count: number, from: number, to: number): Generator<(number | undefined)[]> {
  if (count === 0) return yield [];
  for (let first = from; first < to; first++)
    for (const rest of choices(count - 1, first + 1, to)) yield [first, ...rest];
  for (const rest of choices(count - 1, from, to)) yield [undefined, ...rest];
}

/** A mode that is some 15% further from the model than the others are is better left without a match. */
const unmatchedCost = 0.02;

/**
 * Pairs measured modes with the model's, in the order of their frequencies. A model is often too stiff or too soft as
 * a whole, so a difference that all of them share counts for little. One that is like none of the model's, as the
 * mode of a flare boom is, gets no match.
 */
export function matchModes(
  measured: readonly MeasuredMode[],
  modes: readonly NaturalMode[],
  places: readonly SensorPlace[],
): (ModeMatch | undefined)[] {
  const values = modes.map((mode) => atSensors(mode, places));
  const options = measured.map(({ hz, shape }) =>
    modes.map((mode) => {
      const numbers = [...modes.keys()].filter(
        (other) => Math.abs(modes[other]!.hz / mode.hz - 1) < sameWithin,
      );
      const best = bestLikeness(
        numbers.map((number) => values[number]!),
        shape,
      );
      const likenessOf =
        (best ?? 0) > 0.7 ? (mix: readonly number[]) => likeness(mixed(values, mix), shape!) : undefined;
      return { offset: Math.log(hz / mode.hz), unlike: 1 - (best ?? 1), match: { numbers, likenessOf } };
    }),
  );
  const order = [...measured.keys()].sort((a, b) => measured[a]!.hz - measured[b]!.hz);
  let best = { cost: Infinity, matches: [] as (ModeMatch | undefined)[] };
  for (const choice of choices(measured.length, 0, modes.length)) {
    const chosen = measured.map((_, i) => options[i]![choice[order.indexOf(i)] ?? -1]);
    const paired = chosen.filter((option) => option !== undefined);
    const shared = paired.reduce((sum, { offset }) => sum + offset, 0) / paired.length;
    const cost = paired.reduce(
      (sum, { offset, unlike }) => sum + (offset - shared) ** 2 + 0.05 * shared ** 2 + 0.015 * unlike,
      unmatchedCost * (chosen.length - paired.length),
    );
    if (paired.length > 0 && cost < best.cost)
      best = { cost, matches: chosen.map((option) => option?.match) };
  }
  return best.matches;
}

/** Enough of a frame's modes to hold those that are measured. */
export const modesMatched = 12;
