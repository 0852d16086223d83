import { aboveZero, formula, fromZero, gravityMPerS2, OutOfRangeError, seaWaterKgM3 } from '../terms';
import { waveNumberPerM } from '../waves';

const waterKNPerM3 = (seaWaterKgM3 * gravityMPerS2) / 1000;
const waveOverBase = { heightM: fromZero, periodS: aboveZero, depthM: aboveZero, areaM2: aboveZero };

/** A wave's amplitude is half its height, and h3% is 5.3 standard deviations of the surface. */
const peakH3PerHeight = 5.3 / 2;

export const reducedDiameterM = (areaM2: number): number => Math.sqrt((4 * areaM2) / Math.PI);

export const rsCaissonLoad = formula(
  {
    id: 'rs.caisson-load',
    title: 'Wave force on a submerged caisson, and its height above the seabed',
    clause: 'RS 3.3.2.1.8.2',
    text: 'Q = (ρ g π h / 2) D² β sinh kd / cosh kH, with D = √(4S/π); Z = d − tanh(kd/2) / k',
    inputs: { ...waveOverBase, caissonHeightM: aboveZero, waveFactor: aboveZero },
    outputs: ['forceKN', 'leverM'],
  },
  ({ heightM, periodS, depthM, areaM2, caissonHeightM, waveFactor }) => {
    if (caissonHeightM > depthM)
      throw new OutOfRangeError(
        'RS 3.3.2.1.8.2 is for a caisson under water. Give one through the surface as a leg.',
      );
    const k = waveNumberPerM({ periodS, depthM });
    // sinh kd / cosh kH, in a form that short waves do not overflow.
    const decay =
      (Math.exp(k * (caissonHeightM - depthM)) * -Math.expm1(-2 * k * caissonHeightM)) /
      (1 + Math.exp(-2 * k * depthM));
    return {
      forceKN: 2 * waterKNPerM3 * heightM * areaM2 * waveFactor * decay,
      leverM: caissonHeightM - Math.tanh((k * caissonHeightM) / 2) / k,
    };
  },
);

export const rsWaveUplift = formula(
  {
    id: 'rs.wave-uplift',
    title: 'Force and moment from wave pressure under a base on a permeable bed',
    clause: 'RS 3.3.2.1.5, 3.3.2.1.7',
    text: 'MV = 2.65 ρ g h D³ ψV / cosh kH; U ≤ ρ g (h/2) S / cosh kH',
    inputs: { ...waveOverBase, momentFactor: aboveZero },
    outputs: ['forceKN', 'momentKNm'],
  },
  ({ heightM, periodS, depthM, areaM2, momentFactor }) => {
    const pressureKPa = (waterKNPerM3 * heightM) / Math.cosh(waveNumberPerM({ periodS, depthM }) * depthM);
    return {
      forceKN: (pressureKPa * areaM2) / 2,
      momentKNm: peakH3PerHeight * pressureKPa * reducedDiameterM(areaM2) ** 3 * momentFactor,
    };
  },
);
