import { OutOfRangeError, requirePositive } from '../terms';

/** Table 1.5.1.5, in MPa. */
// prettier-ignore
const grades = [
  // ReH  <30 mm  30-50  50-70
  [  235,   235,   215,   200],
  [  315,   315,   295,   280],
  [  355,   355,   335,   320],
  [  390,   390,   370,   355],
  [  420,   420,   390,   365],
  [  460,   460,   430,   390],
  [  500,   500,   480,   440],
] as const;

export interface SteelPlate {
  readonly yieldMPa: number;
  readonly thicknessMm: number;
}

/**
 * RS Part II Table 1.5.1.5: the design yield stress Rd. Both readings are on the safe side: 30 mm and
 * 50 mm fall in the thicker band, and a steel between two grades takes the lower grade's row.
 */
export function rsDesignYieldMPa({ yieldMPa, thicknessMm }: SteelPlate): number {
  requirePositive({ yieldMPa, thicknessMm });
  const grade = grades.findLast(([standardMPa]) => standardMPa <= yieldMPa);
  if (grade === undefined || yieldMPa > 500 || thicknessMm > 70) {
    throw new OutOfRangeError(
      `RS Table 1.5.1.5 covers yield stresses of 235 to 500 MPa and plates up to 70 mm, not ${yieldMPa} MPa ` +
        `at ${thicknessMm} mm. The design yield stress of other steel is agreed with the Register (1.5.1.6).`,
    );
  }
  if (thicknessMm < 30) return grade[1];
  return thicknessMm < 50 ? grade[2] : grade[3];
}

/** Rd with a value agreed with the Register (1.5.1.6). That never raises it above the table's, nor above the yield stress. */
export function rsAgreedYieldMPa(steel: SteelPlate & { readonly designYieldMPa?: number }): number {
  const { yieldMPa, thicknessMm, designYieldMPa } = steel;
  if (designYieldMPa === undefined) return rsDesignYieldMPa(steel);
  const isInTable = yieldMPa >= 235 && yieldMPa <= 500 && thicknessMm <= 70;
  return Math.min(designYieldMPa, isInTable ? rsDesignYieldMPa(steel) : yieldMPa);
}
