import { aboveZero, anyNumber, formula, fromZero } from '../terms';
import { rsOperatingFactors } from './strength';

/** Table 3.5.3.2.4. */
const tendonSafetyFactors = { special: 0.55, primary: 0.6 };
const seaWaterViscosityM2PerS = 1.19e-6;

export const rsTendon = formula(
  {
    id: 'rs.tendon',
    title: 'Overload and slackening of a tendon',
    clause: 'RS 3.5.3.2.2, 3.5.3.4.2',
    text: 'T ≤ η1 Tb; T0 − T ≤ 0.7 T0',
    inputs: {
      tensionKN: anyNumber,
      pretensionKN: aboveZero,
      breakingKN: aboveZero,
      element: ['special', 'primary'],
    },
    outputs: ['overloadUtilisation', 'slackUtilisation', 'allowableKN', 'allowableLossKN'],
  },
  ({ tensionKN, pretensionKN, breakingKN, element }) => {
    const [allowableKN, allowableLossKN] = [tendonSafetyFactors[element] * breakingKN, 0.7 * pretensionKN];
    return {
      overloadUtilisation: Math.max(0, tensionKN) / allowableKN,
      slackUtilisation: Math.max(0, pretensionKN - tensionKN) / allowableLossKN,
      allowableKN,
      allowableLossKN,
    };
  },
);

export const rsTendonOperating = formula(
  {
    id: 'rs.tendon-operating',
    title: "A tendon's allowable tension when operating, in transit and while it is installed",
    clause: 'RS 3.5.3.2.3, 2.4.2.4',
    text: 'T ≤ η1 Rd A',
    inputs: { areaMm2: aboveZero, designYieldMPa: aboveZero, element: ['special', 'primary'] },
    outputs: ['allowableKN'],
  },
  ({ areaMm2, designYieldMPa, element }) => ({
    allowableKN: (rsOperatingFactors[element] * designYieldMPa * areaMm2) / 1000,
  }),
);

export const rsVortexShedding = formula(
  {
    id: 'rs.vortex-shedding',
    title: 'Vortex shedding from an upright cylinder in a current',
    clause: 'RS 3.5.2.5',
    text: 'f = Sh v / D, with Sh = 0.20 up to Re = 250,000 and 0.27 above (ν = 1.19 mm²/s)',
    inputs: { currentMs: fromZero, diameterM: aboveZero },
    outputs: ['frequencyHz'],
  },
  ({ currentMs, diameterM }) => ({
    frequencyHz:
      (((currentMs * diameterM) / seaWaterViscosityM2PerS <= 2.5e5 ? 0.2 : 0.27) * currentMs) / diameterM,
  }),
);
