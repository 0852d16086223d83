import { radiansPerDegree } from '@plimsoll/rules';

/** A place in plan, or the farthest edge in any direction. */
export type Place = { readonly xM: number; readonly yM: number } | { readonly reachM: number };

/** Stands for the reach of a platform that does not give its own: half the diagonal of a deck of 230 by 100 m. */
export const farthestPlace: Place = { reachM: 125 };

function dropAboutAxisM(armM: number, depthM: number, angleDeg: number): number {
  // Past this angle the point would rise again, which earns no credit.
  const angle = Math.min(Math.abs(angleDeg) * radiansPerDegree, Math.atan2(armM, depthM));
  return armM * Math.sin(angle) - depthM * (1 - Math.cos(angle));
}

/**
 * How far roll and pitch take down a point that lies `depthM` under the waterline, or above it if negative.
 * Motion units differ in their signs, so the point is taken to be on the low side.
 */
export function tiltDropM(place: Place, depthM: number, rollDeg: number, pitchDeg: number): number {
  if ('reachM' in place) return dropAboutAxisM(place.reachM, depthM, Math.sqrt(rollDeg ** 2 + pitchDeg ** 2));
  return (
    dropAboutAxisM(Math.abs(place.yM), depthM, rollDeg) + dropAboutAxisM(Math.abs(place.xM), depthM, pitchDeg)
  );
}
