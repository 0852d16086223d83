import { aboveZero, anyNumber, formula, fromZero, gravityMPerS2, seaWaterKPaPerM } from '../terms';

const diffractionFactor = 1.5;

export const rsSeaPressure = formula(
  {
    id: 'rs.sea-pressure',
    title: "Sea pressure on a semi-submersible's shell",
    clause: 'RS 3.2.3.3, 3.2.3.4',
    text: 'p = ρ g (z + 1.5 (h3% / 2) e^(−k z)) at a depth z; ρ g (1.5 h3% / 2 − z1), at least 5 kPa, at a height z1',
    inputs: { h3M: fromZero, meanPeriodS: aboveZero, depthM: anyNumber },
    outputs: ['pressureKPa'],
  },
  ({ h3M, meanPeriodS, depthM }) => {
    const waveM = (diffractionFactor * h3M) / 2;
    const k = (4 * Math.PI ** 2) / (gravityMPerS2 * meanPeriodS ** 2);
    return {
      pressureKPa:
        depthM >= 0
          ? seaWaterKPaPerM * (depthM + waveM * Math.exp(-k * depthM))
          : Math.max(5, seaWaterKPaPerM * (waveM + depthM)),
    };
  },
);
