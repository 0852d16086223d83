import type { Platform } from '@plimsoll/platform';
import {
  addValue,
  Recents,
  type RecentSamples,
  type Signal,
  type RecentPeriod,
  type TwinContext,
  type Worksheet,
} from '../core';
import { SeaStates, sensorsOf } from '../sea';

const motionS = 120;
/** The motions of a calm sea say too little about those of a sea more than this many times as high. */
const greatestScale = 4;

/** Heave is positive upwards, but `$PSXN,23` sends it downwards. A negative gain has turned it round already. */
function heaveSignOf({ feeds, channels }: Platform, channelId: string): 1 | -1 {
  const isPsxn = [...feeds.values()].some(
    (feed) => feed.format === 'nmea' && feed.channels[channelId] === 'PSXN.heave',
  );
  return isPsxn && !channels.get(channelId)!.calibration.some(({ gain }) => gain < 0) ? -1 : 1;
}

/** From the crossings of the mean by each second's mean, which noise does not reach. */
function periodOf({ seconds, mean }: RecentPeriod): number {
  const crossings = seconds.slice(1).flatMap((after, i) => {
    const before = seconds[i]!;
    return before.mean < mean === after.mean < mean
      ? []
      : [
          before.second +
            ((after.second - before.second) * (mean - before.mean)) / (after.mean - before.mean),
        ];
  });
  return crossings.length < 2
    ? 2 * seconds.length
    : (2 * (crossings.at(-1)! - crossings[0]!)) / (crossings.length - 1);
}

export interface Axis {
  readonly name: 'roll' | 'pitch';
  readonly recent: RecentSamples;
}

/** Sensors whose samples are read together. */
export interface MotionUnit {
  readonly axes: readonly Axis[];
  /** `sign` makes its samples positive upwards. */
  readonly heave?: { readonly signal: Signal; readonly sign: 1 | -1 };
}

const greatestBy = <T>(all: readonly T[], size: (one: T) => number): T =>
  all.reduce((greatest, other) => (size(other) > size(greatest) ? other : greatest));

/** Static tilt, apart from the roll, pitch and heave about it. Of several sensors of a kind, the worst counts. */
export class Motions {
  /** Roll and pitch, as far as they are measured. */
  readonly axes: Axis['name'][] = [];
  readonly hasHeave: boolean;
  /** The first sensors of each kind, then the second, and so on. A kind that has no more lends its first. Never empty. */
  readonly units: MotionUnit[];
  /** Those that the values come from. */
  readonly signals: Signal[] = [];

  constructor(private readonly twin: TwinContext) {
    const { type, tilt } = twin.platform;
    const averagingS = Math.round(tilt.averagingS ?? (type === 'fixed' || type === 'jack-up' ? 60 : 180));
    const recentsOf = (kind: Axis['name'] | 'heave'): RecentSamples[] =>
      sensorsOf(twin, kind).map((signal) => twin.part(Recents).kept(signal));
    const sensors = { roll: recentsOf('roll'), pitch: recentsOf('pitch'), heave: recentsOf('heave') };
    const signOf = ({ signal }: RecentSamples): 1 | -1 => heaveSignOf(twin.platform, signal.channels[0]!);
    for (const name of ['roll', 'pitch', 'heave'] as const) {
      const recents = sensors[name];
      if (recents.length === 0) continue;
      this.signals.push(...recents.map(({ signal }) => signal));
      const define = (
        id: string,
        title: string,
        unit: string,
        lengthS: number,
        read: (period: RecentPeriod, recent: RecentSamples) => number,
        size: (value: number, period: RecentPeriod) => number,
      ): void =>
        addValue(twin, { id, title, unit, provenance: 'measured' }, (sheet) => {
          const known = sheet.fromEach(recents, (recent) => {
            const period = recent.last(lengthS, Math.min(lengthS / 2, 30));
            const label = `${recent.signal.channels[0]}, over ${lengthS} s`;
            return { period, value: sheet.measured(label, read(period, recent), unit, period.timeMs).value };
          });
          return greatestBy(known, ({ value, period }) => size(value, period)).value;
        });
      const { unit } = recents[0]!.signal;
      define(`motion.${name}`, `Amplitude of ${name}`, unit, motionS, (period) => period.amplitude, Math.abs);
      define(
        `motion.${name}Period`,
        `Period of ${name}`,
        's',
        motionS,
        periodOf,
        (_, period) => period.amplitude,
      );
      if (name === 'heave') {
        const upwardsM = (period: RecentPeriod, recent: RecentSamples): number =>
          signOf(recent) * period.mean;
        define('motion.meanHeave', 'Mean heave, upwards', 'm', motionS, upwardsM, (value) => -value);
        continue;
      }
      define(`tilt.${name}`, `Static ${name}`, 'deg', averagingS, (period) => period.mean, Math.abs);
      this.axes.push(name);
    }
    this.hasHeave = sensors.heave.length > 0;
    const length = Math.max(1, ...Object.values(sensors).map((recents) => recents.length));
    this.units = Array.from({ length }, (_, i) => {
      const heave = sensors.heave[i] ?? sensors.heave[0];
      return {
        axes: this.axes.map((name) => ({ name, recent: sensors[name][i] ?? sensors[name][0]! })),
        heave: heave && { signal: heave.signal, sign: signOf(heave) },
      };
    });
    if (this.axes.length > 0)
      addValue(
        twin,
        { id: 'tilt.static', title: 'Static tilt', unit: 'deg', provenance: 'measured' },
        (sheet) => Math.hypot(...this.axes.map((name) => sheet.least(`tilt.${name}`).value)),
      );
  }

  /** A motion's amplitude, as a lower bound where it is lost. In a forecast sea it grows with the wave height. */
  amplitude(sheet: Worksheet, name: 'roll' | 'pitch' | 'heave'): number {
    const { twin } = this;
    const { value } = sheet.least(`motion.${name}`);
    if (!twin.values.isAssumed('sea.hm0')) return value;
    return sheet.orMildest(value, () => {
      const scale = sheet.need('sea.hm0').value / Math.max(0.01, twin.part(SeaStates).now().sea.hm0M);
      if (scale > greatestScale) sheet.lack('the present sea is too calm to scale the motions from');
      return (
        value * sheet.modelled('forecast over present wave height', Math.min(scale, greatestScale)).value
      );
    });
  }
}
