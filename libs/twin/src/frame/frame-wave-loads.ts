import { breakingHeightM, waveFlow, type WaveLoad, type WaveShape } from '@plimsoll/rules';
import { gridLoadHistories, gridStepDeg, type LoadGrid } from '@plimsoll/structure';
import { roundedUp } from '../loads/design-waves';
import { towardsDegOf } from './sea-damage';

/** A frame's load takes longer to work out than that of a few legs, so a wave must change more before that is done again. */
export function coarseWave({ heightM, periodS, depthM }: WaveShape): WaveShape {
  const at = { periodS: periodS > 4 ? Math.round(5 * periodS) / 5 : periodS, depthM: roundedUp(depthM, 0.2) };
  return { ...at, heightM: heightM > 0 ? Math.min(roundedUp(heightM, 0.05), breakingHeightM(at)) : 0 };
}

/** For waves from these angles off the bow. One that lies between two of the grid's directions gives both. */
export function waveLoadOnFrame(
  grid: LoadGrid,
  wave: WaveShape,
  currentMs: number,
  anglesDeg: readonly number[],
): WaveLoad[] {
  const steps = new Set(
    anglesDeg.flatMap((angleDeg) =>
      [Math.floor, Math.ceil].map((round) => round(towardsDegOf(angleDeg) / gridStepDeg)),
    ),
  );
  return gridLoadHistories(
    grid,
    waveFlow(wave, 'stream-function'),
    currentMs,
    [...steps].map((step) => step * gridStepDeg),
  ).map((history) => {
    const shears = history.map(({ shearKN }) => shearKN);
    return {
      shearKN: Math.max(...shears.map(Math.abs)),
      momentKNm: Math.max(...history.map(({ momentKNm }) => Math.abs(momentKNm))),
      shearAmplitudeKN: (Math.max(...shears) - Math.min(...shears)) / 2,
    };
  });
}
