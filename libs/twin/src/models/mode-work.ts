import type { Channel, FrameTables, Platform } from '@plimsoll/platform';
import {
  type Diagnosis,
  type FrameFactors,
  type FrameFit,
  fitFrame,
  identifyModes,
  LossCatalogue,
  type MeasuredDrop,
  type MeasuredMode,
  median,
  type ModesSeen,
  type ModeTrack,
  type SensorPlace,
  trackModes,
} from '@plimsoll/structure';
import { PlatformFrame } from '../frame/platform-frame';
import type { VibrationPeriod } from './vibration-periods';

// The long calculations of mode tracking. They take and give plain data, so that another thread can do them.

const leastRateHz = 2;
const mostSensors = 64;
const toHz = 5;
/** Without a frame to say where the modes are: above the waves' peak, and up to where twist may lie. */
const alone = { fromHz: 0.2, overLowest: 3.5 };

/** The channels that modes are identified from. */
export function vibrationSensors({ modeTracking, structure, channels }: Platform): Channel[] {
  if (modeTracking?.channels) return modeTracking.channels.map((id) => channels.get(id)!);
  const fast =
    modeTracking || structure ? [...channels.values()].filter(({ rateHz }) => rateHz >= leastRateHz) : [];
  const level = fast.filter(({ kind, axis }) => kind === 'acceleration' && axis !== 'z');
  const gauges = fast.filter(({ at }) => at);
  // It takes three accelerometers to tell twist from the two sways.
  return (level.length >= 3 || gauges.length === 0 ? level : gauges).slice(0, mostSensors);
}

function placesOf(platform: Platform): SensorPlace[] {
  const { gauges } = PlatformFrame.of(platform)!.layout;
  return vibrationSensors(platform).map(({ id, joint, axis }) =>
    joint === undefined
      ? gauges.find((gauge) => gauge.id === id)
      : { node: joint, axis: ({ x: 0, y: 1, z: 2 } as const)[axis!] },
  );
}

export interface TrackingOrder {
  readonly period: VibrationPeriod;
  readonly tracks: readonly ModeTrack[];
  readonly seen: readonly ModesSeen[];
  /** The frequencies of the frame's sways and twist, where there is a frame. */
  readonly expectedHz?: readonly number[];
}

function levelOf({ columns }: VibrationPeriod): number {
  const levels = columns.flatMap((column) => {
    let [squares, count] = [0, 0];
    for (let i = 1; i < column.length; i++) {
      const change = column[i]! - column[i - 1]!;
      if (Number.isNaN(change)) continue;
      squares += change * change;
      count++;
    }
    return count > column.length / 2 ? Math.sqrt(squares / count) : [];
  });
  return levels.length > 0 ? median(levels) : 0;
}

export function trackPeriod({ period, tracks, seen, expectedHz }: TrackingOrder): {
  tracks: ModeTrack[];
  newest: ModesSeen;
} {
  const band = expectedHz
    ? { fromHz: 0.6 * expectedHz[0]!, toHz: 1.6 * expectedHz.at(-1)! }
    : { fromHz: 0.7 * alone.fromHz, toHz };
  const newest = {
    timeMs: period.startMs,
    modes: identifyModes({ ...period, ...band }),
    level: levelOf(period),
  };
  const isWanted = (hz: number, known: readonly ModeTrack[]): boolean =>
    expectedHz
      ? expectedHz.some((expected) => Math.abs(Math.log(hz / expected)) < 0.3)
      : hz > alone.fromHz && known.every(({ baselineHz }) => hz < alone.overLowest * baselineHz);
  return { newest, tracks: trackModes(tracks, [...seen, newest], isWanted) };
}

const catalogues = new WeakMap<FrameTables, LossCatalogue>();

export function diagnoseDrops(platform: Platform, drops: readonly MeasuredDrop[]): Diagnosis {
  const tables = platform.tables.structure!;
  if (!catalogues.has(tables)) catalogues.set(tables, new LossCatalogue(tables.frame, tables.water));
  return catalogues.get(tables)!.diagnose(drops, placesOf(platform));
}

/** It changes nothing: the engineer writes the factors into the platform file. */
export function fitPlatformFrame(
  platform: Platform,
  measured: readonly MeasuredMode[],
  only?: keyof FrameFactors,
): FrameFit {
  const { frame, water } = platform.tables.structure!;
  return fitFrame({ frame, water, measured, places: placesOf(platform), given: platform.structure!, only });
}
