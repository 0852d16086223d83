import { aboveZero, formula, fromZero, interpolate, OutOfRangeError } from '../terms';

/** RS Table 2.4.3.4 and GOST Table 11.2: the greatest slenderness, by yield stress. */
// prettier-ignore
const greatestSlenderness = [[240, 165], [315, 155], [355, 150], [390, 150], [420, 150], [460, 140], [500, 130]] as const;

/** RS 2.5.5.2 and GOST 11.4.3: Euler's stress, corrected where the steel is no longer elastic. */
export function criticalStressMPa(eulerMPa: number, yieldMPa: number): number {
  if (eulerMPa <= 0.6 * yieldMPa) return eulerMPa;
  return eulerMPa < 2.4 * yieldMPa ? yieldMPa * (1.113 - (0.32 * yieldMPa) / eulerMPa) : yieldMPa;
}

export const columnInputs = {
  compressionMPa: fromZero,
  bendingMPa: fromZero,
  slenderness: aboveZero,
  yieldMPa: aboveZero,
  youngsModulusMPa: aboveZero,
};

/** RS 2.4.3.5 and GOST 11.4.2. */
export function columnSafetyFactor(slenderness: number, yieldMPa: number, youngsModulusMPa: number): number {
  const greatest = interpolate(greatestSlenderness, yieldMPa);
  if (slenderness > greatest)
    throw new OutOfRangeError(
      `RS Table 2.4.3.4 and GOST Table 11.2 allow this steel a slenderness of ${Math.round(greatest)}, not ${slenderness}.`,
    );
  const share = slenderness / Math.sqrt((2 * Math.PI ** 2 * youngsModulusMPa) / yieldMPa);
  return share < 1 ? 0.84 * (1 - 0.2 * share) : 0.67;
}

export const rsBeamColumn = formula(
  {
    id: 'rs.beam-column',
    title: 'Buckling under compression and bending',
    clause: 'RS 2.4.3.6',
    text: 'σx / (η20 σcr) + σbend / [σ] ≤ 1, with η20 of 2.4.3.5 and σcr of 2.5.5.2',
    inputs: { ...columnInputs, allowableMPa: aboveZero },
    outputs: ['utilisation', 'criticalMPa', 'safetyFactor'],
  },
  ({ compressionMPa, bendingMPa, slenderness, yieldMPa, youngsModulusMPa, allowableMPa }) => {
    const criticalMPa = criticalStressMPa((Math.PI ** 2 * youngsModulusMPa) / slenderness ** 2, yieldMPa);
    const safetyFactor = columnSafetyFactor(slenderness, yieldMPa, youngsModulusMPa);
    return {
      utilisation: compressionMPa / (safetyFactor * criticalMPa) + bendingMPa / allowableMPa,
      criticalMPa,
      safetyFactor,
    };
  },
);

export const rsColumnAllowables = formula(
  {
    id: 'rs.column-allowables',
    title: 'Allowable compression and bending of a member',
    clause: 'RS 2.5.5.3',
    text: 'σa / σa* + σab / σab* ≤ 1; σa* = η σcr (1 − 0.13 λ/λ0), or 0.87 η σcr from λ0; σab* = η ReH; η = 0.6 for static and 0.8 for combined loads',
    inputs: { isStatic: 'boolean', slenderness: aboveZero, yieldMPa: aboveZero, youngsModulusMPa: aboveZero },
    outputs: ['allowableCompressionMPa', 'allowableBendingMPa'],
  },
  ({ isStatic, slenderness, yieldMPa, youngsModulusMPa }) => {
    const factor = isStatic ? 0.6 : 0.8;
    const share = Math.min(1, slenderness / Math.sqrt((2 * Math.PI ** 2 * youngsModulusMPa) / yieldMPa));
    const criticalMPa = criticalStressMPa((Math.PI ** 2 * youngsModulusMPa) / slenderness ** 2, yieldMPa);
    return {
      allowableCompressionMPa: factor * criticalMPa * (1 - 0.13 * share),
      allowableBendingMPa: factor * yieldMPa,
    };
  },
);
