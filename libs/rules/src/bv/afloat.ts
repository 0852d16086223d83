import { legImpactInputs, rsLegImpact } from '../rs';
import { aboveZero, between, formula, fromZero, gravityMPerS2, radiansPerDegree } from '../terms';

/** Sec 6 4.1.1: gravity with a fifth more, for sway, surge and heave. */
export const bvTransitGravityMs2 = 1.2 * gravityMPerS2;

export const bvTransitLeg = formula(
  {
    id: 'bv.transit-leg',
    title: 'Force and moment of a raised leg in roll or pitch',
    clause: 'BV Sec 6 4.1.2, 4.3.2',
    text: 'F = P (1.2 g sin A + α (l/2 + z)); M = P (l/2 + z)(1.2 g sin A + α (2l² + 6lz + 6z²) / (3l + 6z)); α = A (2π/T)²',
    inputs: {
      legMassT: aboveZero,
      legLengthM: aboveZero,
      guideHeightM: fromZero,
      amplitudeDeg: between(0, 90),
      periodS: aboveZero,
    },
    outputs: ['forceKN', 'momentKNm'],
  },
  ({ legMassT, legLengthM: l, guideHeightM: z, amplitudeDeg, periodS }) => {
    const amplitude = amplitudeDeg * radiansPerDegree;
    const acceleration = amplitude * ((2 * Math.PI) / periodS) ** 2;
    const gravity = bvTransitGravityMs2 * Math.sin(amplitude);
    return {
      forceKN: legMassT * (gravity + acceleration * (l / 2 + z)),
      momentKNm:
        legMassT *
        (l / 2 + z) *
        (gravity + (acceleration * (2 * l ** 2 + 6 * l * z + 6 * z ** 2)) / (3 * l + 6 * z)),
    };
  },
);

export const bvLegImpact = formula(
  {
    id: 'bv.leg-impact',
    title: 'A leg striking the seabed',
    clause: 'BV Sec 6 5.2.1',
    text: 'Py = θ0 √(J Ky / (1 + b² Kz / (d² Ky))); Pz = θ0 √(J Kz / (1 + d² Ky / (b² Kz))); J = Im (2π/T)²',
    inputs: { ...legImpactInputs, axialStiffnessKNPerM: aboveZero, depthM: aboveZero, armM: aboveZero },
    outputs: ['forceKN', 'verticalKN'],
  },
  (leg) => {
    const share = (leg.armM ** 2 * leg.axialStiffnessKNPerM) / (leg.depthM ** 2 * leg.stiffnessKNPerM);
    return {
      forceKN: rsLegImpact(leg).forceKN / Math.sqrt(1 + share),
      verticalKN:
        rsLegImpact({ ...leg, stiffnessKNPerM: leg.axialStiffnessKNPerM }).forceKN / Math.sqrt(1 + 1 / share),
    };
  },
);
