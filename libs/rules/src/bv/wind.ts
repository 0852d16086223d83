import { aboveZero, airKgM3, formula, fromZero, radiansPerDegree } from '../terms';

/** Sec 5 Table 3: CH from each height up. */
// prettier-ignore
const heightCoefficients = [
  [0, 1], [15.3, 1.1], [30.5, 1.2], [46, 1.3], [61, 1.37], [76, 1.43], [91.5, 1.48], [106.5, 1.52], [122, 1.56],
  [137, 1.6], [152.5, 1.63], [167.5, 1.67], [183, 1.7], [198, 1.72], [213.5, 1.75], [228.5, 1.77], [244, 1.79], [259, 1.8],
] as const;

export const bvHeightCoefficient = (heightM: number): number =>
  heightCoefficients.findLast(([fromM]) => heightM >= fromM)![1];

export const bvWindLoad = formula(
  {
    id: 'bv.wind-load',
    title: 'Wind force on one element',
    clause: 'BV Sec 5 4.3.3',
    text: 'F = ½ Cs CH ρ A V²',
    inputs: { wind1MinMs: fromZero, areaM2: fromZero, heightM: fromZero, shapeCoefficient: aboveZero },
    outputs: ['forceKN'],
  },
  ({ wind1MinMs, areaM2, heightM, shapeCoefficient }) => ({
    forceKN: 0.5e-3 * shapeCoefficient * bvHeightCoefficient(heightM) * airKgM3 * areaM2 * wind1MinMs ** 2,
  }),
);

/** Sec 5 4.3.4: the resultant at an angle from the bow, from the loads in head and beam wind. */
export function windAtHeading(head: number, beam: number, angleDeg: number): number {
  const share = (projection: number): number => (2 * projection) / (1 + projection ** 2);
  return Math.hypot(
    head * share(Math.cos(angleDeg * radiansPerDegree)),
    beam * share(Math.sin(angleDeg * radiansPerDegree)),
  );
}
