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
import { SeaStates, sensorOf } from '../sea';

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

/** Static tilt, apart from the roll, pitch and heave about it. */
export class Motions {
  /** Roll and pitch, as far as they are measured. */
  readonly axes: { readonly name: 'roll' | 'pitch'; readonly recent: RecentSamples }[] = [];
  /** Those that the values come from. */
  readonly signals: Signal[] = [];

  /** `sign` makes its samples positive upwards. */
  heave?: { readonly signal: Signal; readonly sign: 1 | -1 };

  constructor(private readonly twin: TwinContext) {
    const { type, tilt } = twin.platform;
    const averagingS = Math.round(tilt.averagingS ?? (type === 'fixed' || type === 'jack-up' ? 60 : 180));
    for (const name of ['roll', 'pitch', 'heave'] as const) {
      const signal = sensorOf(twin, undefined, name);
      if (signal === undefined) continue;
      this.signals.push(signal);
      const recent = twin.part(Recents).kept(signal);
      const define = (
        id: string,
        title: string,
        unit: string,
        lengthS: number,
        read: (period: RecentPeriod) => number,
      ): void =>
        addValue(twin, { id, title, unit, provenance: 'measured' }, (sheet) => {
          const period = recent.last(lengthS, Math.min(lengthS / 2, 30));
          return sheet.measured(`${signal.channels[0]}, over ${lengthS} s`, read(period), unit, period.timeMs)
            .value;
        });
      define(`motion.${name}`, `Amplitude of ${name}`, signal.unit, motionS, (period) => period.amplitude);
      define(`motion.${name}Period`, `Period of ${name}`, 's', motionS, periodOf);
      if (name === 'heave') {
        const { sign } = (this.heave = { signal, sign: heaveSignOf(twin.platform, signal.channels[0]!) });
        define('motion.meanHeave', 'Mean heave, upwards', 'm', motionS, (period) => sign * period.mean);
        continue;
      }
      define(`tilt.${name}`, `Static ${name}`, 'deg', averagingS, (period) => period.mean);
      this.axes.push({ name, recent });
    }
    if (this.axes.length > 0)
      addValue(
        twin,
        { id: 'tilt.static', title: 'Static tilt', unit: 'deg', provenance: 'measured' },
        (sheet) => Math.hypot(...this.axes.map(({ name }) => sheet.least(`tilt.${name}`).value)),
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
