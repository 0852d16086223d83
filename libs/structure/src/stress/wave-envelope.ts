import { waveFlow, type WaveShape } from '@plimsoll/rules';
import type { Frame, Water } from '../frame';
import { FrameModel } from '../model/frame-model';
import { LoadCase, weightInWater } from '../model/load-case';
import { staticResponse } from '../model/response';
import { loadByWave } from '../waves/morison';
import { levelDirection, stripsOf } from '../waves/strips';

export interface EnvelopeProblem {
  readonly frame: Frame;
  readonly water: Water;
  /** Stream-function waves, each with the factor on its stresses for the frame's dynamic response. */
  readonly waves: readonly (WaveShape & { readonly dynamicFactor: number })[];
  readonly currentMs: number;
  readonly towardsDeg: readonly number[];
}

/** Steps are closest round the crest, where a steep wave's load peaks. */
const phasesDeg = [-150, -90, -50, -25, -10, 0, 10, 20, 35, 55, 80, 110, 150, 180];

/**
 * For each section, in MPa, as regular waves pass through the frame: the least and the greatest axial stress, and the
 * greatest bending stress. They include weight and buoyancy, and need not come at the same time.
 */
export function waveEnvelope({ frame, water, waves, currentMs, towardsDeg }: EnvelopeProblem): Float32Array {
  const model = new FrameModel(frame, water);
  const strips = stripsOf(model);
  const still = staticResponse(model, weightInWater(model)).sectionStresses();
  const envelope = still.map((_, at) =>
    at % 3 === 2 ? Math.hypot(still[at - 1]!, still[at]!) : still[at - (at % 3)]!,
  );
  for (const wave of waves) {
    const flow = waveFlow(wave, 'stream-function');
    for (const towards of towardsDeg) {
      const [dx, dy] = levelDirection(towards);
      const centreM =
        frame.nodes.reduce((sum, { xM, yM }) => sum + xM * dx + yM * dy, 0) / frame.nodes.length;
      for (const phaseDeg of phasesDeg) {
        const loads = new LoadCase(model);
        const phaseRad = 2 * Math.PI * (phaseDeg / 360 - centreM / flow.lengthM);
        loadByWave(
          strips,
          { flow, levelM: wave.depthM - water.depthM, towardsDeg: towards, currentMs },
          phaseRad,
          (strip, xN, yN) => loads.across(strip, xN, yN),
        );
        const stresses = staticResponse(model, loads)
          .sectionStresses()
          .map((stress, at) => still[at]! + wave.dynamicFactor * stress);
        for (let at = 0; at < envelope.length; at += 3) {
          envelope[at] = Math.min(envelope[at]!, stresses[at]!);
          envelope[at + 1] = Math.max(envelope[at + 1]!, stresses[at]!);
          envelope[at + 2] = Math.max(
            envelope[at + 2]!,
            Math.sqrt(stresses[at + 1]! ** 2 + stresses[at + 2]! ** 2),
          );
        }
      }
    }
  }
  return envelope;
}
