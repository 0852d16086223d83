import { aboveZero, anyNumber, between, formula, fromZero, OutOfRangeError } from '../terms';
import { CrackOdds, logStep, normalShares } from './crack-odds';
import { depthWith, type ParisLaw, reserveAt } from './paris-law';

/** The probabilities of a logarithm's cells. The middle of cell i is `first` + i × `logStep`. */
interface LogShares {
  readonly first: number;
  readonly shares: Float64Array;
}

/** Of m ln S, for a normal S. A range under a fiftieth of the mean is taken as that. */
function rangeShares(meanMPa: number, stdMPa: number, m: number): LogShares {
  const logAt = (z: number): number => m * Math.log(Math.max(1 / 50, 1 + (z * stdMPa) / meanMPa));
  const below = Math.ceil(-logAt(-8) / logStep);
  const shares = normalShares(below + Math.ceil(logAt(8) / logStep) + 1, (edge) =>
    edge < 0 ? -Infinity : (meanMPa * Math.expm1(((edge - below) * logStep) / m)) / stdMPa,
  );
  return { first: m * Math.log(meanMPa) - below * logStep, shares };
}

function plusNormal({ first, shares }: LogShares, mean: number, std: number): LogShares {
  const half = Math.ceil((8 * std) / logStep);
  const normal = normalShares(2 * half + 1, (edge) => ((edge - half) * logStep) / std);
  const sums = new Float64Array(shares.length + 2 * half);
  shares.forEach((share, i) => normal.forEach((other, k) => (sums[i + k]! += share * other)));
  return { first: first + mean - half * logStep, shares: sums };
}

/** Of the logarithm of an exponential crack's reserve. One that is through from the start is in the first cell. */
function reserveShares(law: ParisLaw, meanMm: number): LogShares {
  const deepestMm = Math.min(25 * meanMm, 0.9999 * law.criticalDepthMm);
  const first = Math.log(reserveAt(law, deepestMm));
  // Cracks that would outlast the deepest e^16 times over are all alike.
  const last = Math.min(Math.log(reserveAt(law, (1e-4 * deepestMm) / 25)), first + 16);
  const count = Math.ceil((last - first) / logStep) + 1;
  const deeperThan = (edge: number): number =>
    edge === 0
      ? 0
      : edge === count
        ? 1
        : Math.exp(-depthWith(law, Math.exp(first + (edge - 0.5) * logStep)) / meanMm);
  return { first, shares: Float64Array.from({ length: count }, (_, i) => deeperThan(i + 1) - deeperThan(i)) };
}

export const crackFailureProbability = formula(
  {
    id: 'fracture.failure-probability',
    title: 'Probability that a fatigue crack reaches its critical depth',
    clause: "Paris's law",
    text: 'da/dN = C (S √(πa))^m, with a exponential at first, and ln C and S normal; an inspection finds a crack with probability 1 − exp(−a / detectableMeanMm)',
    inputs: {
      initialDepthMeanMm: aboveZero,
      criticalDepthMm: aboveZero,
      stressRangeMPa: aboveZero,
      stressRangeStdMPa: fromZero,
      cyclesPerYear: aboveZero,
      m: between(1, 8),
      lnC: anyNumber,
      lnCStd: between(0, 3),
      years: fromZero,
      inspectedYear: { ...fromZero, optional: true },
      detectableMeanMm: { ...aboveZero, optional: true },
    },
    outputs: ['probabilityOfFailure'],
  },
  ({ m, years, inspectedYear, detectableMeanMm, ...given }) => {
    if ((inspectedYear === undefined) !== (detectableMeanMm === undefined))
      throw new OutOfRangeError('An inspection needs both inspectedYear and detectableMeanMm.');
    if ((inspectedYear ?? 0) > years)
      throw new OutOfRangeError(
        `inspectedYear is ${inspectedYear}, which is after the ${years} years asked about.`,
      );
    if (given.initialDepthMeanMm >= given.criticalDepthMm)
      throw new OutOfRangeError('initialDepthMeanMm must be less than criticalDepthMm.');
    if (given.stressRangeStdMPa > given.stressRangeMPa)
      throw new OutOfRangeError(
        'stressRangeStdMPa must not exceed stressRangeMPa, since a range cannot be negative.',
      );

    const law = { depthExponent: m / 2, criticalDepthMm: given.criticalDepthMm };
    const reserves = reserveShares(law, given.initialDepthMeanMm);
    const growthPerYear = plusNormal(
      rangeShares(given.stressRangeMPa, given.stressRangeStdMPa, m),
      given.lnC + (m / 2) * Math.log(Math.PI) + Math.log(given.cyclesPerYear),
      given.lnCStd,
    );
    // A life in years is the reserve over the growth of a year.
    const slowestLast = growthPerYear.shares.toReversed();
    const starts = [...reserves.shares].map((share, i, { length }) => {
      const shares = new Float64Array(length + slowestLast.length - 1);
      shares.set(
        slowestLast.map((other) => share * other),
        i,
      );
      return { depthMm: depthWith(law, Math.exp(reserves.first + i * logStep)), shares };
    });
    const firstLogLife = reserves.first - growthPerYear.first - (slowestLast.length - 1) * logStep;
    const odds = new CrackOdds({ law, firstLogLife, starts }, [1]);
    if (detectableMeanMm !== undefined)
      odds.foundNothing([inspectedYear!], { meanDepthMm: detectableMeanMm });
    return { probabilityOfFailure: odds.failedBy([years]) };
  },
);
