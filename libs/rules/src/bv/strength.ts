import { planeStressInputs, vonMisesMPa } from '../rs';
import {
  aboveZero,
  accessClasses,
  between,
  formula,
  fromZero,
  type Mode,
  modes,
  OutOfRangeError,
} from '../terms';

/** Sec 7 1.3.1: α. */
export const bvStressFactors: Record<Mode, number> = {
  preloading: 0.6,
  operating: 0.8,
  survival: 0.8,
  transit: 0.8,
  installation: 0.8,
  accidental: 1,
};

/** Sec 2 1.1.2 leaves stronger steel to the Society. */
const steel = { yieldMPa: between(1, 690), tensileMPa: aboveZero };

/** Sec 2 1.1.1: Rf. */
export function bvReferenceStressMPa({
  yieldMPa,
  tensileMPa,
}: {
  readonly yieldMPa: number;
  readonly tensileMPa: number;
}): number {
  return Math.min(yieldMPa, tensileMPa / 1.2);
}

/** Sec 7 2.5.2 and 3.3.2: Euler's stress, corrected where the steel is no longer elastic. */
export function bvCriticalStressMPa(eulerMPa: number, referenceMPa: number): number {
  return eulerMPa <= referenceMPa / 2 ? eulerMPa : referenceMPa * (1 - referenceMPa / (4 * eulerMPa));
}

/** Sec 7 2.3.5, 3.4.4 and 3.4.5, on axial stress and bending as shares of what each alone may be. */
export function bvInteraction(compression: number, bending: number): number {
  return compression >= 0.2 ? compression + (8 / 9) * bending : compression / 2 + bending;
}

export const bvStrength = formula(
  {
    id: 'bv.strength',
    title: 'Yielding',
    clause: 'BV Sec 7 2.2.3',
    text: 'σc ≤ 1.1 α Rf, with Rf = min(ReH, R / 1.2)',
    inputs: { mode: modes, ...planeStressInputs, ...steel },
    outputs: ['utilisation', 'demandMPa', 'capacityMPa'],
  },
  (input) => {
    const [demandMPa, capacityMPa] = [
      vonMisesMPa(input),
      1.1 * bvStressFactors[input.mode] * bvReferenceStressMPa(input),
    ];
    return { utilisation: demandMPa / capacityMPa, demandMPa, capacityMPa };
  },
);

export const bvTubeAllowables = formula(
  {
    id: 'bv.tube-allowables',
    title: 'Allowable stresses of a tubular leg, chord or brace',
    clause: 'BV Sec 7 2.3.3, 2.3.4, 3.3',
    text: 'σca from σE = 7 π² E / (8 λ²); σcb = 1.25 Rf up to D/t = 14000 / Rf, and 1.25 (2800 t/D + 0.8 Rf) up to 22000 / Rf',
    inputs: {
      ...steel,
      youngsModulusMPa: aboveZero,
      slenderness: aboveZero,
      diameterMm: aboveZero,
      thicknessMm: { min: 6 },
    },
    outputs: ['allowableCompressionMPa', 'allowableBendingMPa'],
  },
  (tube) => {
    const referenceMPa = bvReferenceStressMPa(tube);
    const ratio = tube.diameterMm / tube.thicknessMm;
    if (ratio > 22_000 / referenceMPa)
      throw new OutOfRangeError(
        `BV Sec 7 Table 1 allows this steel a D/t of ${Math.floor(22_000 / referenceMPa)}, not ${Math.round(ratio)}.`,
      );
    return {
      allowableCompressionMPa: bvCriticalStressMPa(
        (7 * Math.PI ** 2 * tube.youngsModulusMPa) / (8 * tube.slenderness ** 2),
        referenceMPa,
      ),
      allowableBendingMPa: 1.25 * Math.min(referenceMPa, 2800 / ratio + 0.8 * referenceMPa),
    };
  },
);

export const bvLegBuckling = formula(
  {
    id: 'bv.leg-buckling',
    title: 'Buckling of a cylindrical leg',
    clause: 'BV Sec 7 2.3.5',
    text: 'a + 8/9 b ≤ 1 from a = 0.2, else a/2 + b ≤ 1; a = σax / (α σca), b = √(σby² + σbz²) / (α σcb)',
    inputs: {
      stressFactor: between(0.6, 1),
      compressionMPa: fromZero,
      bendingYMPa: fromZero,
      bendingZMPa: fromZero,
      allowableCompressionMPa: aboveZero,
      allowableBendingMPa: aboveZero,
    },
    outputs: ['utilisation'],
  },
  (leg) => ({
    utilisation: bvInteraction(
      leg.compressionMPa / (leg.stressFactor * leg.allowableCompressionMPa),
      Math.hypot(leg.bendingYMPa, leg.bendingZMPa) / (leg.stressFactor * leg.allowableBendingMPa),
    ),
  }),
);

export const bvTubeShearAllowables = formula(
  {
    id: 'bv.tube-shear-allowables',
    title: 'Allowable shear and torsional stress of a chord or brace',
    clause: 'BV Sec 7 3.3.4, 3.3.5',
    text: 'the greater of c1 / (√(l/D) (D/t)^1.25) and c2 / (D/t)^1.5, up to 0.6 Rf; c1, c2 = 160000, 78000 in shear and 246000, 120000 in torsion',
    inputs: { ...steel, diameterMm: aboveZero, thicknessMm: aboveZero, spanM: aboveZero },
    outputs: ['allowableShearMPa', 'allowableTorsionMPa'],
  },
  (tube) => {
    const [ratio, diameters] = [tube.diameterMm / tube.thicknessMm, (1000 * tube.spanM) / tube.diameterMm];
    const allowed = (shortMPa: number, longMPa: number): number =>
      Math.min(
        0.6 * bvReferenceStressMPa(tube),
        Math.max(shortMPa / (Math.sqrt(diameters) * ratio ** 1.25), longMPa / ratio ** 1.5),
      );
    return { allowableShearMPa: allowed(160_000, 78_000), allowableTorsionMPa: allowed(246_000, 120_000) };
  },
);

export const bvFatigueLimit = formula(
  {
    id: 'bv.fatigue-limit',
    title: 'Allowable fatigue damage',
    clause: 'BV Sec 5 Table 5',
    text: 'by consequence of failure and access',
    inputs: { critical: 'boolean', access: accessClasses },
    outputs: ['allowableDamage'],
  },
  ({ critical, access }) => ({
    allowableDamage: (critical ? { none: 0.1, hard: 0.33, good: 0.5 } : { none: 0.2, hard: 0.5, good: 1 })[
      access
    ],
  }),
);
