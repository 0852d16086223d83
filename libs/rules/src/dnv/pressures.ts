import { aboveZero, formula, fromZero, gravityMPerS2, seaWaterKPaPerM } from '../terms';

const loadFactors = { staticLoadFactor: aboveZero, environmentalLoadFactor: aboveZero };
const smithFactor = 0.9;

export const dnvTankPressure = formula(
  {
    id: 'dnv.tank-pressure',
    title: 'Design pressure in a tank of sea water',
    clause: 'DNV 3.8.2',
    text: 'p = ρ g h (γG + γE av / g)',
    inputs: { headM: fromZero, accelerationMs2: fromZero, ...loadFactors },
    outputs: ['pressureKPa'],
  },
  (tank) => ({
    pressureKPa:
      seaWaterKPaPerM *
      tank.headM *
      (tank.staticLoadFactor + (tank.environmentalLoadFactor * tank.accelerationMs2) / gravityMPerS2),
  }),
);

export const dnvHeeledPressure = formula(
  {
    id: 'dnv.heeled-pressure',
    title: 'Sea pressure on a unit that is heeled after damage',
    clause: 'DNV 3.8.5',
    text: 'p = ρ g h, with a load factor of 1 and no Smith effect',
    inputs: { headM: fromZero },
    outputs: ['pressureKPa'],
  },
  ({ headM }) => ({ pressureKPa: seaWaterKPaPerM * headM }),
);

export const dnvSeaPressure = formula(
  {
    id: 'dnv.sea-pressure',
    title: 'Design sea pressure on a pontoon or column',
    clause: 'DNV 3.8.3',
    text: 'p = 0.9 ρ g (γG (T − z) + γE (D − max(T, z))), neither term below 0',
    inputs: { draughtM: aboveZero, deckHeightM: aboveZero, pointHeightM: fromZero, ...loadFactors },
    outputs: ['pressureKPa'],
  },
  ({ draughtM, deckHeightM, pointHeightM, staticLoadFactor, environmentalLoadFactor }) => {
    const headM =
      staticLoadFactor * Math.max(0, draughtM - pointHeightM) +
      environmentalLoadFactor * Math.max(0, deckHeightM - Math.max(draughtM, pointHeightM));
    return { pressureKPa: smithFactor * seaWaterKPaPerM * headM };
  },
);
