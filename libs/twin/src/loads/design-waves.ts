import { breakingHeightM, gravityMPerS2, type WaveShape } from '@plimsoll/rules';
import type { Worksheet } from '../core';

/** The largest wave's period is not known closely, so each of these times Tz is tried. */
const periodsPerTz = [1.05, 1.2, 1.4];

/** Up to the next step. A sea that hardly changes then gives the same waves, whose flow is already solved. */
export const roundedUp = (value: number, step: number): number => step * Math.ceil(value / step - 1e-6);

/** A wave no higher than one of its period can be in this depth. */
export function waveUpToBreaking(wanted: WaveShape): WaveShape {
  const at = { periodS: Number(wanted.periodS.toFixed(2)), depthM: roundedUp(wanted.depthM, 0.05) };
  return { ...at, heightM: Math.min(Math.max(0, roundedUp(wanted.heightM, 0.01)), breakingHeightM(at)) };
}

/** The largest wave, at a natural period. BV Sec 4 2.2.7 gives it no height, so the steepness of 1/7 in DNV 2.2.2 bounds it. */
export function waveAtNaturalPeriod({ heightM, periodS, depthM }: WaveShape): WaveShape {
  const steepestM = (gravityMPerS2 * periodS ** 2) / (2 * Math.PI) / 7;
  return waveUpToBreaking({ heightM: Math.min(heightM, steepestM), periodS, depthM });
}

/**
 * The largest wave to expect in the present sea, at each period that it may have. Where it would
 * break at all of them, what is worked out on the sheet is a lower bound.
 */
export function designWaves(sheet: Worksheet, depthM: number): WaveShape[] {
  const heightM = sheet.least('sea.designWave').value;
  const tzS = sheet.need('sea.tz').value;
  const waves = periodsPerTz.map((share) => waveUpToBreaking({ heightM, periodS: share * tzS, depthM }));
  const highestM = waves.at(-1)!.heightM;
  sheet.step('stream-function waves of 1.05, 1.2 and 1.4 Tz, each no higher than its breaking limit');
  if (highestM < heightM - 0.001)
    sheet.lack(
      `the largest wave, ${heightM.toFixed(1)} m, is past the breaking limit of ${highestM.toFixed(1)} m, and the slam of breaking waves is not modelled`,
    );
  return waves;
}
