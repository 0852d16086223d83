import { seaWaterKgM3 } from '@plimsoll/rules';
import type { Water } from '../frame';
import { type Beam, type CarriedMass, pointOn } from './beam';

/** A part of a beam along which water and growth do not change. */
export interface Zone extends CarriedMass {
  /** With growth. */
  readonly outerDiameterM: number;
  readonly isBuried: boolean;
  /** The water that each metre displaces. */
  readonly buoyancyKgPerM: number;
}

export const circleM2 = (diameterM: number): number => (Math.PI * diameterM ** 2) / 4;

/** A beam cut at the seabed, at still water and at the edges of the growth. Added mass acts across it alone. */
export function zonesOf(beam: Beam, water: Water): Zone[] {
  const { diameterM, thicknessM, flooded, inertiaCoefficient = water.inertiaCoefficient } = beam.member;
  const [startZM, endZM] = [beam.start[2], pointOn(beam, 1)[2]];
  const cuts = [
    -water.depthM,
    water.levelM,
    ...water.marineGrowth.flatMap(({ fromZM, toZM }) => [fromZM, toZM]),
  ]
    .map((zM) => (zM - startZM) / (endZM - startZM))
    .filter((share) => share > 1e-9 && share < 1 - 1e-9);
  const shares = [...new Set([0, ...cuts, 1])].sort((a, b) => a - b);
  return shares.slice(1).map((toShare, i) => {
    const fromShare = shares[i]!;
    const zM = pointOn(beam, (fromShare + toShare) / 2)[2];
    const growth = water.marineGrowth.find(({ fromZM, toZM }) => zM >= fromZM && zM <= toZM);
    const outerDiameterM = diameterM + (growth?.thicknessMm ?? 0) / 500;
    const waterKgM3 = zM < water.levelM ? seaWaterKgM3 : 0;
    const buoyancyKgPerM = waterKgM3 * circleM2(outerDiameterM);
    const axialKgPerM =
      (growth?.densityKgM3 ?? 0) * (circleM2(outerDiameterM) - circleM2(diameterM)) +
      (flooded ? waterKgM3 * circleM2(diameterM - 2 * thicknessM) : 0);
    const isBuried = zM < -water.depthM;
    const addedKgPerM = isBuried ? 0 : Math.max(0, inertiaCoefficient - 1) * buoyancyKgPerM;
    return {
      fromShare,
      toShare,
      outerDiameterM,
      isBuried,
      buoyancyKgPerM,
      axialKgPerM,
      lateralKgPerM: axialKgPerM + addedKgPerM,
    };
  });
}
