import {
  columnInputs,
  columnSafetyFactor,
  criticalStressMPa,
  planeStressInputs,
  type SteelPlate,
  vonMisesMPa,
} from '../rs';
import { aboveZero, accessClasses, elementClasses, formula, OutOfRangeError } from '../terms';

/** Table 10.3: γm. */
// prettier-ignore
const materialFactors = [
  // ReH up to  <30 mm  30-50  from 50
  [290,         1.025,  1.093, 1.175],
  [390,         1.025,  1.07,  1.125],
  [540,         1.025,  1.025, 1.05],
] as const;

/** 7.2.1: γn, for the ultimate limit state. */
export const gostImportanceFactor = 1.25;

/** Table 8.5: γf. The second is for a site with a detailed survey of its own. */
export const gostLoadFactors = {
  wind: [1.4, 1],
  waves: [1, 1],
  ice: [1.1, 1],
  icing: [1.8, 1],
  snow: [1.4, 1],
} as const;

/** Table 8.5: γf of weights, from that of hull steel to the greatest, and the least where they relieve. */
export const gostWeightFactors = { steel: 1.05, greatest: 1.2, relieving: 0.9 } as const;

export function gostDesignYieldMPa({ yieldMPa, thicknessMm }: SteelPlate): number {
  const row = materialFactors.find(([upToMPa]) => yieldMPa <= upToMPa);
  if (row === undefined)
    throw new OutOfRangeError(`GOST Table 10.3 covers yield stresses up to 540 MPa, not ${yieldMPa}.`);
  return yieldMPa / row[thicknessMm < 30 ? 1 : thicknessMm < 50 ? 2 : 3];
}

export const gostStrength = formula(
  {
    id: 'gost.strength',
    title: 'Strength',
    clause: 'GOST 7.2',
    text: 'ultimate: σe ≤ ReH / (γm γn), with γn = 1.25; accidental: σe ≤ Rm / 1.3',
    inputs: {
      limitState: ['ultimate', 'accidental'],
      ...planeStressInputs,
      yieldMPa: aboveZero,
      tensileMPa: aboveZero,
      thicknessMm: aboveZero,
    },
    outputs: ['utilisation', 'demandMPa', 'capacityMPa'],
  },
  (input) => {
    const demandMPa = vonMisesMPa(input);
    const capacityMPa =
      input.limitState === 'ultimate'
        ? gostDesignYieldMPa(input) / gostImportanceFactor
        : input.tensileMPa / 1.3;
    return { utilisation: demandMPa / capacityMPa, demandMPa, capacityMPa };
  },
);

export const gostBeamColumn = formula(
  {
    id: 'gost.beam-column',
    title: 'Buckling under compression and bending',
    clause: 'GOST 11.15',
    text: 'σx / (η1 σcr) + σbend / (0.8 Rd) ≤ 1',
    inputs: { ...columnInputs, thicknessMm: aboveZero },
    outputs: ['utilisation', 'criticalMPa'],
  },
  (input) => {
    const { compressionMPa, bendingMPa, slenderness, yieldMPa, youngsModulusMPa } = input;
    const designYieldMPa = gostDesignYieldMPa(input);
    const criticalMPa = criticalStressMPa(
      (Math.PI ** 2 * youngsModulusMPa) / slenderness ** 2,
      designYieldMPa,
    );
    return {
      utilisation:
        compressionMPa / (columnSafetyFactor(slenderness, yieldMPa, youngsModulusMPa) * criticalMPa) +
        bendingMPa / (0.8 * designYieldMPa),
      criticalMPa,
    };
  },
);

export const gostFatigueLimit = formula(
  {
    id: 'gost.fatigue-limit',
    title: 'Allowable fatigue damage',
    clause: 'GOST 11.6.5',
    text: 'η = β1 β2',
    inputs: { element: elementClasses, access: accessClasses },
    outputs: ['allowableDamage'],
  },
  ({ element, access }) => ({
    allowableDamage:
      { special: 0.6, primary: 0.8, secondary: 1 }[element] * { none: 0.5, hard: 0.75, good: 1 }[access],
  }),
);
