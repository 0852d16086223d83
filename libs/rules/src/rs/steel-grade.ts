import { aboveZero, elementClasses, formula, OutOfRangeError } from '../terms';

export const steelGrades = ['A', 'B', 'D', 'E', 'F'] as const;

type Rows = Partial<Record<(typeof steelGrades)[number], readonly number[]>>;

/**
 * RS Table 1.5.1.2 and GOST Table 10.1: the greatest thickness in mm at 0, −10, −20 °C and so on, for
 * steel of normal, higher and high strength. A row ends where the grade is not allowed any more.
 */
// prettier-ignore
const greatestThicknessMm: Record<(typeof elementClasses)[number], readonly [normal: Rows, higher: Rows, high: Rows]> = {
  secondary: [
    { A: [30, 20, 10], B: [40, 30, 20, 10], D: [50, 50, 45, 35, 25, 15], E: [50, 50, 50, 50, 45, 35, 25], F: [50, 50, 50, 50, 50, 50, 45] },
    { A: [40, 30, 20, 10],                  D: [50, 50, 45, 35, 25, 15], E: [50, 50, 50, 50, 45, 35, 25], F: [50, 50, 50, 50, 50, 50, 45] },
    { A: [40, 25, 10],                      D: [50, 45, 35, 25, 15],     E: [50, 50, 50, 45, 35, 25, 15], F: [50, 50, 50, 50, 50, 45, 35] },
  ],
  primary: [
    { A: [20, 10], B: [25, 20, 10],         D: [45, 40, 30, 20, 10],     E: [50, 50, 50, 40, 30, 20],     F: [50, 50, 50, 50, 40, 30, 25] },
    { A: [25, 20, 10],                      D: [45, 40, 30, 20, 10],     E: [50, 50, 50, 40, 30, 20, 15], F: [50, 50, 50, 50, 50, 40, 30] },
    { A: [20],                              D: [45, 35, 25, 15],         E: [50, 50, 45, 35, 25, 15],     F: [50, 50, 50, 50, 45, 35, 25] },
  ],
  special: [
    { A: [15], B: [15],                     D: [30, 20, 10],             E: [50, 45, 35, 25, 15],         F: [50, 50, 50, 45, 35, 25, 15] },
    { A: [15],                              D: [30, 20, 10],             E: [50, 45, 35, 25, 15],         F: [50, 50, 50, 50, 40, 30, 20] },
    {                                       D: [25, 15],                 E: [50, 40, 30, 20, 10],         F: [50, 50, 50, 40, 30, 20, 10] },
  ],
};

export const rsLowestTemperature = formula(
  {
    id: 'rs.lowest-temperature',
    title: 'Lowest design temperature of a steel grade',
    clause: 'RS Table 1.5.1.2; GOST Table 10.1',
    text: 'by element class, grade and thickness, in a line between the columns',
    inputs: { element: elementClasses, grade: steelGrades, yieldMPa: aboveZero, thicknessMm: aboveZero },
    outputs: ['lowestDegC'],
  },
  ({ element, grade, yieldMPa, thicknessMm }) => {
    const strength = [290, 390, 540].findIndex((upToMPa) => yieldMPa <= upToMPa);
    const row = greatestThicknessMm[element][strength]?.[grade] ?? [];
    const column = row.findLastIndex((greatestMm) => thicknessMm <= greatestMm);
    if (column < 0)
      throw new OutOfRangeError(
        `RS Table 1.5.1.2 gives no design temperature for a ${element} element of grade ${grade}, ${yieldMPa} MPa and ${thicknessMm} mm. Take one from the design.`,
      );
    const [hereMm, nextMm] = [row[column]!, row[column + 1]];
    const onward = nextMm === undefined ? 0 : (hereMm - thicknessMm) / (hereMm - nextMm);
    return { lowestDegC: 0 - 10 * (column + onward) };
  },
);
