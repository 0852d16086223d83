import { OutOfRangeError, radiansPerDegree } from '../terms';
import { leastSquares } from './modal-expansion';

type Weights = readonly number[];

/**
 * σx, σy and τ over Young's modulus, as weights on a rosette's three strains. The first gauge lies
 * along x, and the others at one and two steps of 45° or 60° from it.
 */
export function rosetteWeights(
  stepDeg: 45 | 60,
  poissonsRatio: number,
): [sigmaX: Weights, sigmaY: Weights, tau: Weights] {
  const strainX = [1, 0, 0];
  const strainY = stepDeg === 45 ? [0, 0, 1] : [-1 / 3, 2 / 3, 2 / 3];
  const shear = stepDeg === 45 ? [-1, 2, -1] : [0, 2 / Math.sqrt(3), -2 / Math.sqrt(3)];
  const hooke = (own: Weights, other: Weights): Weights =>
    own.map((weight, i) => (weight + poissonsRatio * other[i]!) / (1 - poissonsRatio ** 2));
  return [
    hooke(strainX, strainY),
    hooke(strainY, strainX),
    shear.map((weight) => weight / (2 * (1 + poissonsRatio))),
  ];
}

/** The normal stress in the direction at `angleDeg` from x, as weights on σx, σy and τ. */
export function planeWeights(angleDeg: number): Weights {
  const angle = angleDeg * radiansPerDegree;
  return [Math.cos(angle) ** 2, Math.sin(angle) ** 2, Math.sin(2 * angle)];
}

/** Weights that carry the stresses at two or three distances on to the weld toe, by a line or a parabola. */
export function hotSpotWeights(distancesMm: readonly number[]): Weights {
  if (distancesMm.length < 2 || distancesMm.length > 3 || new Set(distancesMm).size < distancesMm.length)
    throw new OutOfRangeError('A hot spot needs two or three gauges at different distances from the toe.');
  return distancesMm.map((own) =>
    distancesMm.reduce((weight, other) => (other === own ? weight : (weight * other) / (other - own)), 1),
  );
}

/** Axial stress and the two bending stresses, as weights on gauges at these angles round a member. */
export function sectionWeights(
  anglesDeg: readonly number[],
): [axial: Weights, bendingY: Weights, bendingZ: Weights] {
  const { weights, condition } = leastSquares(
    anglesDeg.map((angle) => [1, Math.cos(angle * radiansPerDegree), Math.sin(angle * radiansPerDegree)]),
  );
  if (condition > 10)
    throw new OutOfRangeError('A section needs at least three gauges, spread well round the member.');
  return weights as [number[], number[], number[]];
}
