import { r1Of } from '@plimsoll/platform';
import { type MeasuredSpectrum, spreadingShares } from '@plimsoll/rules';

const stepDeg = 5;
const offsetsDeg = Array.from({ length: 360 / stepDeg }, (_, i) => stepDeg * i - 180);
/** So narrow a spreading leaves only the direction itself, shared between the headings beside it. */
const longCrested = 1e9;

/** cos²ˢ(θ/2) all round, after Longuet-Higgins, Cartwright and Smith, for which r1 = s / (s + 1). */
function sharesOfBand(
  headingsDeg: readonly number[],
  angleDeg: number,
  spreadDeg: number,
  known: Map<number, number[]>,
): number[] {
  const r1 = Math.min(r1Of(spreadDeg), 0.9999);
  const weights = offsetsDeg.map((offDeg) => Math.cos((offDeg * Math.PI) / 360) ** ((2 * r1) / (1 - r1)));
  const total = weights.reduce((sum, weight) => sum + weight);
  const shares = headingsDeg.map(() => 0);
  for (const [i, offDeg] of offsetsDeg.entries()) {
    const fromDeg = (((angleDeg + offDeg) % 360) + 360) % 360;
    if (!known.has(fromDeg)) known.set(fromDeg, spreadingShares(headingsDeg, fromDeg, longCrested));
    for (const [h, share] of known.get(fromDeg)!.entries()) shares[h]! += (share * weights[i]!) / total;
  }
  return shares;
}

const remembered = new WeakMap<MeasuredSpectrum, Map<string, number[][]>>();

/**
 * For each frequency of a spectrum with directions, the share of its energy that each heading takes, on a platform
 * that heads `bowDeg`. Where the spectrum has no spreads, each frequency has the cosⁿ spreading of the platform file.
 */
export function sharesByFrequency(
  spectrum: MeasuredSpectrum,
  headingsDeg: readonly number[],
  bowDeg: number,
  exponent: number,
): number[][] {
  const ofSpectrum = remembered.get(spectrum) ?? remembered.set(spectrum, new Map()).get(spectrum)!;
  const key = [bowDeg, exponent, headingsDeg].join();
  if (!ofSpectrum.has(key)) {
    const [known, ofBand] = [new Map<number, number[]>(), new Map<string, number[]>()];
    const all = spectrum.directionsDeg!.map((directionDeg, i) => {
      const [angleDeg, spreadDeg] = [Math.round(directionDeg - bowDeg), spectrum.spreadsDeg?.[i]];
      const band = `${angleDeg} ${spreadDeg}`;
      if (!ofBand.has(band))
        ofBand.set(
          band,
          spreadDeg === undefined
            ? spreadingShares(headingsDeg, angleDeg, exponent)
            : sharesOfBand(headingsDeg, angleDeg, spreadDeg, known),
        );
      return ofBand.get(band)!;
    });
    ofSpectrum.set(key, all);
  }
  return ofSpectrum.get(key)!;
}
