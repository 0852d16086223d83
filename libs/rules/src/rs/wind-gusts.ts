import { aboveZero, between, formula, fromZero, interpolate } from '../terms';
import { rsWindSpeed } from './loads';

/** RS Table 2.2.2.3 and GOST Table 8.2: a 3-second gust, in standard deviations above the mean. */
const gustDeviations = 2.58;
/** RS 3.1.3.3: gusts do not strike all parts at once. */
const nonsynchronousFactor = 0.8;
/** RS Table 2.2.2.4-1: Kfr by the wind. */
// prettier-ignore
const surfaceDrag = [[15, 0.002], [20, 0.0025], [25, 0.003], [30, 0.0035]] as const;

/** RS 3.1.3.5: the wind's standard deviation over its mean. */
export const rsWindVariability = (wind10Ms: number): number =>
  2.45 * Math.sqrt(interpolate(surfaceDrag, wind10Ms));

export const rsWindGust = formula(
  {
    id: 'rs.wind-gust',
    title: 'Gust factor on the wind at a mast or lattice',
    clause: 'RS 2.2.2.3; GOST 8.5.2.1',
    text: 'G = 1 + 2.58 σw / wz',
    inputs: { wind10Ms: aboveZero, deviationMs: fromZero, heightM: between(0, 100) },
    outputs: ['factor'],
  },
  ({ wind10Ms, deviationMs, heightM }) => ({
    factor:
      1 +
      (gustDeviations * deviationMs) /
        rsWindSpeed({ wind10Ms, heightM: Math.max(10, heightM), averagingS: 600 }).windMs,
  }),
);

export const rsWindAmplification = formula(
  {
    id: 'rs.wind-amplification',
    title: "Amplification of the wind's pulsation, as one degree of freedom in Davenport's spectrum",
    clause: 'RS 3.1.3.2, 2.2.2.4-1',
    text: 'Kw² = 1 + (π / 6ξ) n² / (1 + n²)^(4/3), with n = 1200 / (w10 τ); Kw = 1 where τ < 130 / w10',
    inputs: { wind10Ms: fromZero, naturalPeriodS: aboveZero, dampingRatio: between(0.001, 0.2) },
    outputs: ['factor'],
  },
  ({ wind10Ms, naturalPeriodS, dampingRatio }) => {
    if (naturalPeriodS * wind10Ms < 130) return { factor: 1 };
    const n = 1200 / (wind10Ms * naturalPeriodS);
    return { factor: Math.sqrt(1 + ((Math.PI / (6 * dampingRatio)) * n ** 2) / (1 + n ** 2) ** (4 / 3)) };
  },
);

export const rsWindPulsation = formula(
  {
    id: 'rs.wind-pulsation',
    title: "Factor on a jack-up's mean wind load for the wind's pulsation",
    clause: 'RS 3.1.3.5',
    text: '1 + 2.58 σ / Q, with σ = 2 Q η ϑw Kw and η = 0.8',
    inputs: { variability: fromZero, amplification: { min: 1 } },
    outputs: ['factor'],
  },
  ({ variability, amplification }) => ({
    factor: 1 + gustDeviations * 2 * nonsynchronousFactor * variability * amplification,
  }),
);
