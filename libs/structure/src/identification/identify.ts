import { combination } from '../solver/vectors';
import { withPeaks } from './peaks';
import { bridged, decimated, principalSignals } from './records';
import { type IdentifiedMode, likeness, median, normalised } from './shapes';
import { polesByOrder } from './subspace';

/** Sensors that were sampled together. NaN is a missing sample. Plain data. */
export interface VibrationRecord {
  readonly rateHz: number;
  readonly columns: readonly ArrayLike<number>[];
  readonly fromHz?: number;
  readonly toHz?: number;
}

export const leastIdentifiedSamples = 600;

/** Each band is fitted at a rate of its own, a third of the one above. */
const bandRatio = 3;
const mostSignals = 8;
/** More damping than a steel structure has: such a pole describes the waves or the wind. */
const mostDampingRatio = 0.1;

const apart = (a: IdentifiedMode, b: IdentifiedMode): number => Math.abs(Math.log(a.hz / b.hz));

/** Takes the largest cluster out of `left` until none has `least` members. Each gives its medians, and the shape at `shapeAt` of its length. */
function takeClusters(
  left: readonly Set<IdentifiedMode>[],
  alike: (mode: IdentifiedMode) => IdentifiedMode[],
  least: number,
  shapeAt: number,
): IdentifiedMode[] {
  const taken: IdentifiedMode[] = [];
  for (;;) {
    const cluster = left
      .flatMap((modes) => [...modes].map(alike))
      .reduce((a, b) => (b.length > a.length ? b : a), []);
    if (cluster.length < Math.max(1, least)) return taken;
    for (const modes of left) for (const mode of cluster) modes.delete(mode);
    taken.push({
      hz: median(cluster.map(({ hz }) => hz)),
      dampingRatio: median(cluster.map(({ dampingRatio }) => dampingRatio)),
      shape: cluster[Math.floor(shapeAt * cluster.length)]!.shape,
    });
  }
}

/** The poles that most orders agree on. */
function stablePoles(orders: readonly IdentifiedMode[][]): IdentifiedMode[] {
  const left = orders.map(
    (poles) =>
      new Set(poles.filter(({ dampingRatio }) => dampingRatio > 0 && dampingRatio < mostDampingRatio)),
  );
  const alike = (pole: IdentifiedMode): IdentifiedMode[] =>
    left.flatMap((poles) => {
      const near = [...poles].filter(
        (other) =>
          apart(pole, other) < 0.005 + pole.dampingRatio / 4 &&
          Math.abs(Math.log(pole.dampingRatio / other.dampingRatio)) < 0.5,
      );
      const best = near.sort((a, b) => likeness(pole.shape, b.shape) - likeness(pole.shape, a.shape))[0];
      return best && likeness(pole.shape, best.shape) > 0.8 ? best : [];
    });
  return takeClusters(left, alike, 0.6 * orders.length, 0.5);
}

function modesAtRate(columns: readonly Float64Array[], rateHz: number): IdentifiedMode[] {
  const { signals, loadings } = principalSignals(columns, mostSignals);
  if (signals.length === 0) return [];
  const lags = Math.min(
    Math.max(20, Math.ceil(40 / signals.length)),
    Math.floor(signals[0]!.length / (12 * signals.length)),
  );
  return withPeaks(stablePoles(polesByOrder(signals, rateHz, lags)), signals, rateHz).map(
    ({ shape, ...pole }) => ({
      ...pole,
      shape: {
        real: [...combination(loadings, shape.real)],
        imaginary: [...combination(loadings, shape.imaginary)],
      },
    }),
  );
}

/** The natural modes in a record of ambient vibration, lowest first. A column that is dead or mostly missing has NaN in the shapes. */
export function identifyModes({
  rateHz,
  columns,
  fromHz = 0,
  toHz = Infinity,
}: VibrationRecord): IdentifiedMode[] {
  const usable = columns.map(bridged);
  let band = usable.filter((column) => column !== undefined);
  const modes: IdentifiedMode[] = [];
  for (
    let bandHz = rateHz, topHz = 0.47 * rateHz;
    (band[0]?.length ?? 0) >= leastIdentifiedSamples && topHz > fromHz;
  ) {
    const isLast =
      band[0]!.length < bandRatio * (leastIdentifiedSamples + 20) || (0.4 * bandHz) / bandRatio < fromHz;
    const footHz = isLast ? bandHz / 40 : (0.38 * bandHz) / bandRatio;
    if (footHz < toHz) {
      // Bands overlap, so that no mode falls between two. One that both find is kept from the faster.
      const isKnown = (mode: IdentifiedMode): boolean =>
        modes.some((other) => apart(mode, other) < 0.01 + mode.dampingRatio);
      modes.push(
        ...modesAtRate(band, bandHz).filter(
          (mode) => mode.hz >= footHz && mode.hz <= topHz && !isKnown(mode),
        ),
      );
    }
    if (isLast) break;
    band = band.map((column) => decimated(column, bandRatio));
    bandHz /= bandRatio;
    topHz = 0.41 * bandHz;
  }
  const forAllColumns = (entries: readonly number[]): number[] => {
    let next = 0;
    return usable.map((column) => (column ? entries[next++]! : NaN));
  };
  return modes
    .filter(({ hz }) => hz >= fromHz && hz <= toHz)
    .sort((a, b) => a.hz - b.hz)
    .map(({ shape, ...pole }) => ({
      ...pole,
      shape: normalised({ real: forAllColumns(shape.real), imaginary: forAllColumns(shape.imaginary) }),
    }));
}

/** The modes that at least half of several records show, at their median. Shapes are not compared, as sensors may have been moved. */
export function commonModes(records: readonly (readonly IdentifiedMode[])[]): IdentifiedMode[] {
  const left = records.map((modes) => new Set(modes));
  const alike = (mode: IdentifiedMode): IdentifiedMode[] =>
    left.flatMap((modes) =>
      [...modes]
        .filter((other) => apart(mode, other) < 0.01 + mode.dampingRatio)
        .sort((a, b) => apart(mode, a) - apart(mode, b))
        .slice(0, 1),
    );
  return takeClusters(left, alike, records.length / 2, 0).sort((a, b) => a.hz - b.hz);
}
