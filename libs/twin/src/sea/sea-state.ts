import type { Series } from '@plimsoll/platform';
import {
  h3PerHs,
  type MeasuredSpectrum,
  seaSteepness,
  type WaveStatistics,
  waveStatistics,
} from '@plimsoll/rules';
import { isoTime } from '../core';

export interface SeaState {
  readonly start: string;
  readonly end: string;
  /** From the surface elevation, a buoy's spectrum or a buoy's summary. Only the first has a largest wave, and the last has no spectrum. */
  readonly source: 'elevation' | 'spectrum' | 'summary';
  readonly hm0M: number;
  readonly tzS: number;
  readonly tpS: number | null;
  readonly meanPeriodS: number | null;
  readonly h3M: number;
  readonly hmaxM: number | null;
  readonly maxCrestM: number | null;
  readonly meanLevelM: number | null;
  readonly steepness: number;
  /** Where the waves come from. */
  readonly directionDeg: number | null;
  /** The platform's heading at the time, where it was known. */
  readonly headingDeg?: number;
  /** The share of the window that has samples. */
  readonly coverage: number;
}

export interface MeasuredSea {
  readonly sea: SeaState;
  readonly spectrum?: MeasuredSpectrum;
}

/** Waves shorter than a second load no platform, and would make the stored spectra long. */
export const highestFrequencyHz = 1;

/** A surface that keeps within this has no waves to time. The period is only a stand-in, and at that height moves no load. */
const still = { rangeM: 0.25, periodS: 10 };

function shortened({ stepHz, densityPerHz }: MeasuredSpectrum): MeasuredSpectrum {
  const kept = densityPerHz.slice(0, Math.floor(highestFrequencyHz / stepHz) + 1);
  return { stepHz, densityPerHz: kept.map((density) => Number(density.toPrecision(5))) };
}

/** A flat calm, or a sea under ice. */
function stillSea(
  samples: Float64Array,
): Omit<WaveStatistics, 'tm02S' | 'h13M' | 'waves' | 'spectrum'> | undefined {
  const highestM = samples.reduce((highest, value) => Math.max(highest, value), -Infinity);
  const hmaxM = highestM - samples.reduce((lowest, value) => Math.min(lowest, value), Infinity);
  if (!(hmaxM >= 0 && hmaxM <= still.rangeM)) return undefined;
  const maxCrestM = samples.reduce((sum, value) => sum + highestM - value, 0) / samples.length;
  const meanLevelM = highestM - maxCrestM;
  const hm0M =
    4 * Math.sqrt(samples.reduce((sum, value) => sum + (value - meanLevelM) ** 2, 0) / samples.length);
  const { periodS } = still;
  const periods = { tzS: periodS, tpS: periodS, meanPeriodS: periodS };
  return {
    hm0M,
    ...periods,
    h3M: h3PerHs * hm0M,
    hmaxM,
    maxCrestM,
    meanLevelM,
    steepness: seaSteepness({ hsM: hm0M, tzS: periodS }),
  };
}

export function seaFromElevation(
  record: Series | undefined,
  startMs: number,
  endMs: number,
): MeasuredSea | undefined {
  if (record === undefined) return undefined;
  const samples = record.values.filter((value) => !Number.isNaN(value));
  const waves = waveStatistics(record.values, 1000 / record.periodMs);
  const statistics = waves ?? stillSea(samples);
  if (statistics === undefined) return undefined;
  const { hm0M, tzS, tpS, meanPeriodS, h3M, hmaxM, maxCrestM, meanLevelM, steepness } = statistics;
  const coverage = Math.min(1, (samples.length * record.periodMs) / (endMs - startMs));
  const times = { start: isoTime(startMs), end: isoTime(endMs), source: 'elevation' } as const;
  return {
    sea: {
      ...times,
      hm0M,
      tzS,
      tpS,
      meanPeriodS,
      h3M,
      hmaxM,
      maxCrestM,
      meanLevelM,
      steepness,
      directionDeg: null,
      coverage,
    },
    spectrum: waves && shortened(waves.spectrum),
  };
}
