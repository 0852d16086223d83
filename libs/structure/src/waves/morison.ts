import type { Flow, WaveFlow } from '@plimsoll/rules';
import { levelDirection, type Strip } from './strips';

/** A regular wave at a frame. The flow's depth is that of still water, so it includes `levelM`. */
export interface WaveCase {
  readonly flow: WaveFlow;
  /** Of still water above the datum. */
  readonly levelM: number;
  /** From x towards y. */
  readonly towardsDeg: number;
  /** Even over the depth, and running with the wave. */
  readonly currentMs: number;
}

/** Takes a strip's force in N, along its member's own x and y. */
export type StripLoad = (strip: Strip, xN: number, yN: number) => void;

/** Morison's equation on the part of a flow that crosses a strip. `direction` is the way that the flow's level part runs. */
export function loadStrip(
  strip: Strip,
  { levelMs, upMs, levelMs2, upMs2 }: Flow,
  direction: readonly [number, number],
  currentMs: number,
  wetShare: number,
  take: StripLoad,
): void {
  const x = strip.axes[0];
  const y = strip.axes[1];
  const levelX = x[0] * direction[0] + x[1] * direction[1];
  const levelY = y[0] * direction[0] + y[1] * direction[1];
  const xMs = levelX * (levelMs + currentMs) + x[2] * upMs;
  const yMs = levelY * (levelMs + currentMs) + y[2] * upMs;
  const drag = strip.dragKgPerM * Math.sqrt(xMs * xMs + yMs * yMs);
  take(
    strip,
    wetShare * (drag * xMs + strip.inertiaKg * (levelX * levelMs2 + x[2] * upMs2)),
    wetShare * (drag * yMs + strip.inertiaKg * (levelY * levelMs2 + y[2] * upMs2)),
  );
}

/** The share of something of this height that is under the surface. All heights are from the same level. */
export const wetShareOf = (middleM: number, riseM: number, surfaceM: number): number =>
  Math.max(0, Math.min(1, 0.5 + (surfaceM - middleM) / Math.max(riseM, 1e-9)));

/** The load on every wet strip of a rigid frame, when the wave's phase at x = y = 0 is `phaseRad`. */
export function loadByWave(
  strips: readonly Strip[],
  wave: WaveCase,
  phaseRad: number,
  take: StripLoad,
): void {
  const { flow, levelM, currentMs } = wave;
  const direction = levelDirection(wave.towardsDeg);
  const [k, crestM] = [(2 * Math.PI) / flow.lengthM, flow.surfaceM(0)];
  for (const strip of strips) {
    const zM = strip.zM - levelM;
    if (zM - strip.riseM / 2 > crestM) continue;
    const ownRad = phaseRad + k * (strip.xM * direction[0] + strip.yM * direction[1]);
    const wetShare =
      zM + strip.riseM < -flow.heightM ? 1 : wetShareOf(zM, strip.riseM, flow.surfaceM(ownRad));
    if (wetShare > 0)
      loadStrip(
        strip,
        flow.at(ownRad, zM - ((1 - wetShare) * strip.riseM) / 2),
        direction,
        currentMs,
        wetShare,
        take,
      );
  }
}

/** The force along the waves, and the overturning moment about the seabed under x = y = 0. */
export interface GlobalLoad {
  shearKN: number;
  momentKNm: number;
}

/** Adds strips' loads to `sum`. `seabedZM` is negative. */
export function summingInto(
  sum: GlobalLoad,
  [dx, dy]: readonly [number, number],
  seabedZM: number,
): StripLoad {
  return ({ axes, xM, yM, zM }, xN, yN) => {
    const x = axes[0];
    const y = axes[1];
    const alongKN = ((x[0] * dx + x[1] * dy) * xN + (y[0] * dx + y[1] * dy) * yN) / 1000;
    sum.shearKN += alongKN;
    sum.momentKNm += alongKN * (zM - seabedZM) - ((x[2] * xN + y[2] * yN) / 1000) * (xM * dx + yM * dy);
  };
}

/** The global load at even steps of time through one period, from the crest at x = y = 0. */
export function waveLoadHistory(strips: readonly Strip[], wave: WaveCase, steps = 120): GlobalLoad[] {
  return Array.from({ length: steps }, (_, step) => {
    const sum = { shearKN: 0, momentKNm: 0 };
    loadByWave(
      strips,
      wave,
      (-2 * Math.PI * step) / steps,
      summingInto(sum, levelDirection(wave.towardsDeg), wave.levelM - wave.flow.depthM),
    );
    return sum;
  });
}
