import { bandVariances, fibreWeights, momentsOfStress, SeaResponse } from '@plimsoll/structure';
import { onLocation } from '../checks/shared';
import { isLackOfInput, type TwinContext } from '../core';
import { densityOf, seaOf } from '../models/spectral-response';
import { SeaStates } from '../sea';
import type { GaugeView } from './gauge-view';
import { directionShares } from './sea-damage';
import type { PlatformFrame } from './platform-frame';

/** Gauges that show less than they should. One that has come off still sends its noise, and passes every test of its own. */
export interface Shortfall {
  /** "gauge sg1", or "all the gauges". */
  readonly of: string;
  readonly by: 'the other sections' | 'the measured sea';
  /** Spreads of stress. */
  readonly measuredMPa: number;
  readonly predictedMPa: number;
}

/** A prediction this many times the reading is beyond the error of any usable model. */
export const mostShortfall = 5;
/** A smaller stress does no harm, and could hide in the noise. */
const leastPredictedMPa = 0.3;

export const shortfallOf = ({ measuredMPa, predictedMPa }: Shortfall): number =>
  predictedMPa / Math.max(measuredMPa, leastPredictedMPa / mostShortfall);

/**
 * Of one section's gauges. One near the neutral axis of its tube, or of the whole frame, is left out: a small turn of
 * that axis changes it many times over.
 */
export function livelyOnes(gauges: readonly Shortfall[], ofAllMPa: number): Shortfall[] {
  const greatestMPa = Math.max(...gauges.map(({ predictedMPa }) => predictedMPa));
  return gauges.filter(({ predictedMPa }) => predictedMPa >= Math.max(0.7 * greatestMPa, 0.15 * ofAllMPa));
}

/** The spread of stress that the present sea gives these gauges together, from its mildest side. Undefined where that is not known. */
export function leastFromSeaMPa(
  twin: TwinContext,
  frame: PlatformFrame,
  { gauges }: GaugeView,
): number | undefined {
  if (!onLocation.includes(twin.mode)) return undefined;
  let measured: ReturnType<SeaStates['now']>;
  try {
    measured = twin.part(SeaStates).now();
  } catch (error) {
    if (isLackOfInput(error)) return undefined;
    throw error;
  }
  const { basis, transfer } = frame.needSolution();
  const variancesM2 = bandVariances(densityOf(seaOf(measured.sea, measured.spectrum)));
  // Resonance is left out: it rests on the damping, and on the noise in the tail of the spectrum.
  const staticOnly = { ...transfer, modes: transfer.modes.map((mode) => ({ ...mode, hz: 1e6 })) };
  const response = new SeaResponse(basis, staticOnly, variancesM2, 0);
  const variances = gauges.map(({ section, angleDeg, towards = { section, share: 0 } }) => {
    const [end, middle] = [section, towards.section].map((at) =>
      response.momentsAt(at).map((moments) => momentsOfStress(moments, fibreWeights(angleDeg)).m0),
    );
    return end!.map((m0, way) => (towards.share > 0 ? Math.min(m0, middle![way]!) : m0));
  });
  const sums = directionShares(undefined, twin.platform.seaState.spreading).map((shares) =>
    variances.reduce((all, byWay) => all + byWay.reduce((sum, m0, way) => sum + shares[way]! * m0, 0), 0),
  );
  return Math.sqrt(Math.min(...sums) / gauges.length);
}
