import { waveNumberPerM } from '@plimsoll/rules';
import type { FrameModel } from '../model/frame-model';
import { LoadCase } from '../model/load-case';
import { levelDirection, type Strip } from './strips';

/** Transfer functions are worked out at the middles of bands that are 10% wide, for waves of 1.25 s to 28 s. */
export const bandEdgesHz: readonly number[] = Array.from({ length: 33 }, (_, i) => 0.8 / 1.102 ** (32 - i));
export const bandsHz: readonly number[] = bandEdgesHz
  .slice(1)
  .map((toHz, i) => Math.sqrt(toHz * bandEdgesHz[i]!));

/** Waves from the opposite side load the frame with minus the conjugate of these loads, so half the circle is enough. */
export const halfCircleDeg: readonly number[] = Array.from({ length: 8 }, (_, i) => 22.5 * i);

/**
 * Drag is made linear as c(z) times the water's speed, where c depends on the sea. c is taken as an even part and one
 * that dies out with depth, so the load of any sea is a sum of three that are solved once.
 */
export const loadParts = ['inertia', 'even drag', 'surface drag'] as const;
const surfaceLayerM = 12;

/** Airy's level and upright speed for each metre of amplitude, at `zM` under still water. */
function orbitMs(hz: number, k: number, depthM: number, zM: number): [level: number, up: number] {
  const size = (2 * Math.PI * hz) / (1 - Math.exp(-2 * k * depthM));
  const [fromSurface, fromSeabed] = [Math.exp(k * zM), Math.exp(-k * (2 * depthM + zM))];
  return [size * (fromSurface + fromSeabed), size * (fromSurface - fromSeabed)];
}

/** The variance of the elevation in each band, in m². */
export function bandVariances(densityPerHz: (hz: number) => number): number[] {
  return bandsHz.map((_, band) => {
    const stepHz = (bandEdgesHz[band + 1]! - bandEdgesHz[band]!) / 12;
    let sum = 0;
    for (let i = 0; i < 12; i++) sum += stepHz * densityPerHz(bandEdgesHz[band]! + (i + 0.5) * stepHz);
    return sum;
  });
}

/** The factor on each of `loadParts` in a sea: a fit to Borgman's c = √(8 σ²/π + 4 U²), closest where the water moves most. */
export function partFactors(variancesM2: readonly number[], currentMs: number, depthM: number): number[] {
  const ks = bandsHz.map((hz) => waveNumberPerM({ periodS: 1 / hz, depthM }));
  let [n, x, xx, y, xy] = [0, 0, 0, 0, 0];
  for (let i = 0; i < 24; i++) {
    const zM = (-depthM * (i + 0.5)) / 24;
    const variance = variancesM2.reduce(
      (sum, m2, band) => sum + m2 * orbitMs(bandsHz[band]!, ks[band]!, depthM, zM)[0] ** 2,
      0,
    );
    const [c, layer, weight] = [
      Math.sqrt((8 * variance) / Math.PI + 4 * currentMs ** 2),
      Math.exp(zM / surfaceLayerM),
      Math.sqrt(variance) + 1e-9,
    ];
    [n, x, xx, y, xy] = [
      n + weight,
      x + weight * layer,
      xx + weight * layer ** 2,
      y + weight * c,
      xy + weight * layer * c,
    ];
  }
  const surface = (n * xy - x * y) / (n * xx - x * x);
  return [1, (y - surface * x) / n, surface];
}

/**
 * For the wave η = Re e^(i(k x − ω t)), up to still water: the real and the imaginary load of each of `loadParts`,
 * in that order.
 */
export function linearWaveLoads(
  model: FrameModel,
  strips: readonly Strip[],
  hz: number,
  towardsDeg: number,
): LoadCase[] {
  const { depthM, levelM } = model.water!;
  const k = waveNumberPerM({ periodS: 1 / hz, depthM: depthM + levelM });
  const [dx, dy] = levelDirection(towardsDeg);
  const loads = Array.from({ length: 2 * loadParts.length }, () => new LoadCase(model));
  for (const strip of strips) {
    const zM = strip.zM - levelM;
    if (zM > 0 || k * zM < -9) continue;
    const [level, up] = orbitMs(hz, k, depthM + levelM, zM);
    const [x, y] = [strip.axes[0], strip.axes[1]];
    const [levelX, levelY] = [x[0] * dx + x[1] * dy, y[0] * dx + y[1] * dy];
    const phaseRad = k * (strip.xM * dx + strip.yM * dy);
    const [cos, sin] = [Math.cos(phaseRad), Math.sin(phaseRad)];
    // The speed is (level − i up) e^(i phase), and the acceleration −i ω times it.
    const [realX, realY] = [levelX * level * cos + x[2] * up * sin, levelY * level * cos + y[2] * up * sin];
    const [imaginaryX, imaginaryY] = [
      levelX * level * sin - x[2] * up * cos,
      levelY * level * sin - y[2] * up * cos,
    ];
    const inertia = 2 * Math.PI * hz * strip.inertiaKg;
    // Water that circles round a level member crosses it 1.18 times as fast, on average, as it crosses an upright one.
    const drag = strip.dragKgPerM * Math.sqrt(Math.sqrt(levelX ** 2 + levelY ** 2 + x[2] ** 2 + y[2] ** 2));
    const surfaceDrag = drag * Math.exp(zM / surfaceLayerM);
    loads[0]!.across(strip, inertia * imaginaryX, inertia * imaginaryY);
    loads[1]!.across(strip, -inertia * realX, -inertia * realY);
    loads[2]!.across(strip, drag * realX, drag * realY);
    loads[3]!.across(strip, drag * imaginaryX, drag * imaginaryY);
    loads[4]!.across(strip, surfaceDrag * realX, surfaceDrag * realY);
    loads[5]!.across(strip, surfaceDrag * imaginaryX, surfaceDrag * imaginaryY);
  }
  return loads;
}

/**
 * A natural mode's response over its static one, less 1, as real and imaginary part. Its size is the root mean
 * square over the band, so that a resonance narrower than the band counts in full.
 */
export function dynamicExcess(
  band: number,
  modeHz: number,
  dampingRatio: number,
): [real: number, imaginary: number] {
  const [fromHz, toHz] = [bandEdgesHz[band]!, bandEdgesHz[band + 1]!];
  const stiffnessAt = (hz: number): [number, number] => [
    1 - (hz / modeHz) ** 2,
    (2 * dampingRatio * hz) / modeHz,
  ];
  const steps = Math.abs(Math.log(modeHz / fromHz)) < 0.3 ? Math.ceil(0.2 / dampingRatio) + 4 : 2;
  let meanSquare = 0;
  for (let i = 0; i < steps; i++)
    meanSquare += 1 / Math.hypot(...stiffnessAt(fromHz + ((i + 0.5) * (toHz - fromHz)) / steps)) ** 2 / steps;
  const [real, imaginary] = stiffnessAt(bandsHz[band]!);
  const size = Math.sqrt(meanSquare) / Math.hypot(real, imaginary);
  return [size * real - 1, size * imaginary];
}
