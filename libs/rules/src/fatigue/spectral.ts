import { aboveZero, between, formula, fromZero } from '../terms';
import { gamma, lowerGamma } from './gamma';
import type { SnCurve } from './sn-curve';

type Slopes = Pick<SnCurve, 'm1' | 'logA1' | 'knee'>;

/** Moments of a stress spectrum, in MPa² and hertz. */
export interface SpectralMoments {
  readonly m0: number;
  readonly m1: number;
  readonly m2: number;
  readonly m4: number;
}

/** The mean damage of one cycle whose range follows a Weibull distribution, on one or two slopes. */
export function weibullDamagePerCycle(scaleMPa: number, shape: number, { m1, logA1, knee }: Slopes): number {
  if (!(scaleMPa > 0)) return 0;
  const x = knee ? (knee.rangeMPa / scaleMPa) ** shape : 0;
  const above =
    (scaleMPa ** m1 / 10 ** logA1) *
    (x > 60 ? 0 : Math.max(0, gamma(1 + m1 / shape) - lowerGamma(1 + m1 / shape, x)));
  return knee ? above + (scaleMPa ** knee.m2 / 10 ** knee.logA2) * lowerGamma(1 + knee.m2 / shape, x) : above;
}

/** RS 2.4.4.7-2 and DNV-RP-C103 4.2: one Rayleigh cycle for each up-crossing. */
export function narrowBandDamagePerS({ m0, m2 }: Pick<SpectralMoments, 'm0' | 'm2'>, curve: Slopes): number {
  return m0 > 0 ? Math.sqrt(m2 / m0) * weibullDamagePerCycle(Math.sqrt(8 * m0), 2, curve) : 0;
}

/** Dirlik's distribution of rainflow ranges: one exponential and two Rayleigh parts, at the rate of peaks. */
export function dirlikDamagePerS(moments: SpectralMoments, curve: Slopes): number {
  const { m0, m1, m2, m4 } = moments;
  const irregularity = m2 / Math.sqrt(m0 * m4);
  // At one frequency the weights are 0/0, and the narrow band is exact.
  if (!(irregularity < 0.999)) return narrowBandDamagePerS(moments, curve);
  const mean = (m1 / m0) * Math.sqrt(m2 / m4);
  const d1 = (2 * (mean - irregularity ** 2)) / (1 + irregularity ** 2);
  const rest = 1 - irregularity - d1 + d1 ** 2;
  const r = (irregularity - mean - d1 ** 2) / rest;
  const d2 = rest / (1 - r);
  const rangeMPa = 2 * Math.sqrt(m0);
  const perCycle =
    d1 * weibullDamagePerCycle(1.25 * d1 * rangeMPa, 1, curve) +
    d2 * weibullDamagePerCycle(Math.SQRT2 * Math.abs(r) * rangeMPa, 2, curve) +
    (1 - d1 - d2) * weibullDamagePerCycle(Math.SQRT2 * rangeMPa, 2, curve);
  return Math.sqrt(m4 / m2) * perCycle;
}

/** The most probable largest amplitude of a Gaussian response. */
export function largestAmplitude(std: number, cycles: number): number {
  return std * Math.sqrt(2 * Math.log(Math.max(cycles, 2)));
}

/** DNV-RP-C103 4.2 e: the largest amplitude of a Gaussian response, as it is with probability `fractile` not exceeded. */
export function largestAmplitudeAtFractile(std: number, cycles: number, fractile: number): number {
  return std * Math.sqrt(-2 * Math.log(1 - fractile ** (1 / Math.max(cycles, 2))));
}

/** DNV-RP-C103 5.4.5: damage over a life, from the largest range of 100 years and 10⁸ cycles in 20. */
export function simplifiedWeibull(
  range100YearsMPa: number,
  shape: number,
  years: number,
  curve: Slopes,
): { range20YearsMPa: number; damage: number } {
  const range20YearsMPa = 0.92 ** (1 / shape) * range100YearsMPa;
  return {
    range20YearsMPa,
    damage:
      1e8 *
      (years / 20) *
      weibullDamagePerCycle(range20YearsMPa / Math.log(1e8) ** (1 / shape), shape, curve),
  };
}

const oneSlope = { slope: between(1, 12), logIntercept: aboveZero };

export const narrowBandDamage = formula(
  {
    id: 'fatigue.narrow-band',
    title: 'Narrow-band damage on one slope',
    clause: 'RS 2.4.4.7-2',
    text: 'D = (T / Tz) (2√2 σ)^m Γ(1 + m/2) / a',
    inputs: { stressStdMPa: fromZero, tzS: aboveZero, durationS: fromZero, ...oneSlope },
    outputs: ['damage'],
  },
  ({ stressStdMPa, tzS, durationS, slope, logIntercept }) => ({
    damage:
      durationS *
      narrowBandDamagePerS(
        { m0: stressStdMPa ** 2, m2: (stressStdMPa / tzS) ** 2 },
        { m1: slope, logA1: logIntercept },
      ),
  }),
);

export const weibullDamage = formula(
  {
    id: 'fatigue.weibull',
    title: 'Simplified fatigue on one slope',
    clause: 'DNV 5.4.5',
    text: 'Δσ20 = 0.92^(1/h) Δσ100; D = n q^m Γ(1 + m/h) / a, with q = Δσ20 / (ln 10⁸)^(1/h)',
    inputs: { range100YearsMPa: fromZero, shape: between(0.5, 2), years: aboveZero, ...oneSlope },
    outputs: ['damage', 'range20YearsMPa'],
  },
  ({ range100YearsMPa, shape, years, slope, logIntercept }) =>
    simplifiedWeibull(range100YearsMPa, shape, years, { m1: slope, logA1: logIntercept }),
);
