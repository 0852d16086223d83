import { waveNumberPerM } from './dispersion';

export interface WaveShape {
  readonly heightM: number;
  readonly periodS: number;
  readonly depthM: number;
}

/** Level is the way that the wave runs. Accelerations are those at a fixed point. */
export interface Flow {
  readonly levelMs: number;
  readonly upMs: number;
  readonly levelMs2: number;
  readonly upMs2: number;
}

/** A regular wave. The phase is k x − ω t, and 0 at the crest. z is up from still water. */
export interface WaveFlow extends WaveShape {
  readonly lengthM: number;
  surfaceM(phaseRad: number): number;
  /** For a point between the seabed and the surface. */
  at(phaseRad: number, zM: number): Flow;
}

/** Airy's flow, stretched to the surface after Wheeler. */
export function linearWheelerFlow({ heightM, periodS, depthM }: WaveShape): WaveFlow {
  const k = waveNumberPerM({ periodS, depthM });
  const omega = (2 * Math.PI) / periodS;
  const orbitMs = (omega * heightM) / 2 / (1 - Math.exp(-2 * k * depthM));
  const surfaceM = (phaseRad: number): number => (heightM / 2) * Math.cos(phaseRad);
  return {
    heightM,
    periodS,
    depthM,
    lengthM: (2 * Math.PI) / k,
    surfaceM,
    at(phaseRad, zM) {
      const wettedM = depthM + surfaceM(phaseRad);
      const stretchedM = wettedM > 0 ? depthM * ((depthM + zM) / wettedM - 1) : 0;
      const [fromSurface, fromSeabed] = [Math.exp(k * stretchedM), Math.exp(-k * (2 * depthM + stretchedM))];
      const [level, up] = [orbitMs * (fromSurface + fromSeabed), orbitMs * (fromSurface - fromSeabed)];
      const [cos, sin] = [Math.cos(phaseRad), Math.sin(phaseRad)];
      return {
        levelMs: level * cos,
        upMs: up * sin,
        levelMs2: omega * level * sin,
        upMs2: -omega * up * cos,
      };
    },
  };
}
