import { bandEdgesHz, r1Of, spreadDegOf, type WaveSpectrum } from '@plimsoll/platform';
import { h3PerHs, type MeasuredSpectrum, seaSteepness } from '@plimsoll/rules';
import { isoTime } from '../core';
import { highestFrequencyHz, type MeasuredSea } from './sea-state';

/** Half the narrowest band that buoys use. */
const stepHz = 0.0025;
/** Directions count where the bands that have one hold this share of the energy. */
const leastDirected = 0.95;
const radiansPerDegree = Math.PI / 180;

const bearingOf = (east: number, north: number): number =>
  (Math.atan2(east, north) / radiansPerDegree + 360) % 360;
const rounded = (value: number): number => Number(value.toPrecision(5));

/** Energy, in m², at one frequency: all of it, that with a direction, that with a spread too, and its first moments. */
const noEnergy = () => ({ all: 0, directed: 0, spread: 0, east: 0, north: 0 });
type Energy = ReturnType<typeof noEnergy>;

function add(to: Energy, energy: number, directionDeg: number, spreadDeg: number): void {
  to.all += energy;
  if (Number.isNaN(directionDeg)) return;
  const r1 = Number.isNaN(spreadDeg) ? 1 : Math.max(1e-6, r1Of(spreadDeg));
  to.directed += energy;
  to.spread += Number.isNaN(spreadDeg) ? 0 : energy;
  to.east += energy * r1 * Math.sin(directionDeg * radiansPerDegree);
  to.north += energy * r1 * Math.cos(directionDeg * radiansPerDegree);
}

function evenSpectrum(cells: readonly Energy[], whole: Energy): MeasuredSpectrum {
  const densityPerHz = cells.map(({ all }) => rounded(all / stepHz));
  if (!(whole.directed > leastDirected * whole.all)) return { stepHz, densityPerHz };
  const directed = cells.map((cell) => (cell.directed > 0 ? cell : whole));
  const spreadOf = ({ east, north, directed: energy }: Energy): number =>
    spreadDegOf(Math.min(1, Math.hypot(east, north) / energy));
  return {
    stepHz,
    densityPerHz,
    directionsDeg: directed.map(({ east, north }) => rounded(bearingOf(east, north))),
    spreadsDeg:
      whole.spread > leastDirected * whole.all ? directed.map((cell) => rounded(spreadOf(cell))) : undefined,
  };
}

/** The sea of the mean of some buoy spectra, which is spread onto even steps with no energy lost or gained. */
export function seaFromSpectra(
  spectra: readonly WaveSpectrum[],
  startMs: number,
  endMs: number,
): MeasuredSea {
  const cells: Energy[] = [];
  const whole = noEnergy();
  const densities = new Map<number, number>();
  let [m1, m2] = [0, 0];
  for (const { frequenciesHz, densitiesM2PerHz, directionsDeg, spreadsDeg } of spectra) {
    const edgesHz = bandEdgesHz(frequenciesHz);
    for (const [band, hz] of frequenciesHz.entries()) {
      const [density, fromHz, toHz] = [
        densitiesM2PerHz[band]! / spectra.length,
        edgesHz[band]!,
        edgesHz[band + 1]!,
      ];
      const angles = [directionsDeg?.[band] ?? NaN, spreadsDeg?.[band] ?? NaN] as const;
      add(whole, density * (toHz - fromHz), ...angles);
      m1 += density * (toHz - fromHz) * hz;
      m2 += density * (toHz - fromHz) * hz ** 2;
      if (hz > 0) densities.set(hz, (densities.get(hz) ?? 0) + density);
      for (
        let i = Math.round(fromHz / stepHz);
        (i - 0.5) * stepHz < Math.min(toHz, highestFrequencyHz);
        i++
      ) {
        const widthHz = Math.min(toHz, (i + 0.5) * stepHz) - Math.max(fromHz, (i - 0.5) * stepHz);
        add((cells[i] ??= noEnergy()), density * Math.max(0, widthHz), ...angles);
      }
    }
  }
  const [peakHz] = [...densities].reduce((peak, one) => (one[1] > peak[1] ? one : peak));
  const spectrum = evenSpectrum(
    Array.from(cells, (cell) => cell ?? noEnergy()),
    whole,
  );
  const hm0M = 4 * Math.sqrt(whole.all);
  // A flat calm has no period, and any will do.
  const tzS = m2 > 0 ? Math.sqrt(whole.all / m2) : 1 / peakHz;
  return {
    spectrum,
    sea: {
      start: isoTime(startMs),
      end: isoTime(endMs),
      source: 'spectrum',
      hm0M,
      tzS,
      tpS: m2 > 0 ? 1 / peakHz : null,
      meanPeriodS: m1 > 0 ? whole.all / m1 : null,
      h3M: h3PerHs * hm0M,
      hmaxM: null,
      maxCrestM: null,
      meanLevelM: null,
      steepness: seaSteepness({ hsM: hm0M, tzS }),
      directionDeg: spectrum.directionsDeg ? bearingOf(whole.east, whole.north) : null,
      coverage: 1,
    },
  };
}
