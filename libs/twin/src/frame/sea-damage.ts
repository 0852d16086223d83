import {
  mixMoments,
  narrowBandDamagePerS,
  piersonMoskowitz,
  type SnCurve,
  type SpectralMoments,
  spreadingShares,
} from '@plimsoll/rules';
import {
  bandVariances,
  combination,
  momentsOfStress,
  type SeaResponse,
  type SectionWeights,
  towardsEveryWayDeg,
} from '@plimsoll/structure';
import type { RateModel } from '../fatigue';

/** Waves that come from this far off the bow, clockwise, run towards this angle from the frame's x to its y. */
export const towardsDegOf = (offBowDeg: number): number => (((180 - offBowDeg) % 360) + 360) % 360;

/** For each side that the waves may come from, the share of their energy in each direction of a `SeaResponse`. */
export function directionShares(offBowDeg: readonly number[] | undefined, spreading: number): number[][] {
  return (offBowDeg?.map(towardsDegOf) ?? towardsEveryWayDeg).map((meanDeg) =>
    spreadingShares(towardsEveryWayDeg, meanDeg, spreading),
  );
}

/** Only those that are the liveliest over all the sides together are tried side by side. */
const stressesTried = 4;

/** The moments of the liveliest of some stresses at a section, from the worst of the sides. */
export function liveliestStress(
  response: SeaResponse,
  section: number,
  stresses: readonly SectionWeights[],
  sides: readonly number[][],
): SpectralMoments {
  const byWay = response.momentsAt(section);
  let worst = { size: -1, parts: [] as SpectralMoments[], shares: sides[0]! };
  const overall = combination(
    byWay,
    combination(
      sides.map((shares) => Float64Array.from(shares)),
      sides.map(() => 1),
    ),
  );
  const likeliest = stresses
    .map((weights) => ({ weights, m0: momentsOfStress(overall, weights).m0 }))
    .sort((a, b) => b.m0 - a.m0);
  for (const { weights } of likeliest.slice(0, stressesTried)) {
    const parts = byWay.map((moments) => momentsOfStress(moments, weights));
    for (const shares of sides) {
      let [m0, m2] = [0, 0];
      for (let way = 0; way < parts.length; way++) {
        m0 += shares[way]! * parts[way]!.m0;
        m2 += shares[way]! * parts[way]!.m2;
      }
      // Damage goes with the rate of cycles, and with the third to the fifth power of the spread.
      const size = m0 ** 1.5 * Math.sqrt(m2);
      if (size > worst.size) worst = { size, parts, shares };
    }
  }
  return mixMoments(worst.parts, worst.shares);
}

const [tableHsM, tableTzS] = [
  [2, 8],
  [3, 4.2, 5.9, 8.2, 11.5],
] as const;

/** The seas of Pierson and Moskowitz for which each joint's m0 and m2 are tabled, as the variance in each band. */
export const tabledSeas = (): number[][] =>
  tableHsM.flatMap((hm0M) =>
    tableTzS.map((tzS) => bandVariances(piersonMoskowitz({ hm0M, tpS: 1.408 * tzS }).perHertz)),
  );

/** Damage a second in any sea, from m0 and m2 in the tabled seas. Between and beyond them each follows a power law. */
export function tabledRate(table: Float32Array, curve: SnCurve): RateModel {
  return ({ hsM, tzS }) => {
    if (!(hsM > 0)) return 0;
    const above = tableTzS.findIndex((tabledS) => tabledS > tzS);
    const column = above < 0 ? tableTzS.length - 2 : Math.max(0, above - 1);
    const alongTz = Math.max(
      0,
      Math.min(1, Math.log(tzS / tableTzS[column]!) / Math.log(tableTzS[column + 1]! / tableTzS[column]!)),
    );
    const alongHs = Math.log(hsM / tableHsM[0]) / Math.log(tableHsM[1] / tableHsM[0]);
    const momentAt = (which: number): number => {
      const inRow = (row: number): number => {
        const first = 2 * (row * tableTzS.length + column) + which;
        return table[first]! ** (1 - alongTz) * table[first + 2]! ** alongTz;
      };
      return inRow(0) > 0 ? inRow(0) * (inRow(1) / inRow(0)) ** alongHs : 0;
    };
    return narrowBandDamagePerS({ m0: momentAt(0), m2: momentAt(1) }, curve);
  };
}
