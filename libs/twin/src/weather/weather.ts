import type { ChannelKind } from '@plimsoll/platform';
import { dnvMaxWaveHeight } from '@plimsoll/rules';
import { addValue, Recents, type Signal, type TwinContext, UnknownInput, type Worksheet } from '../core';
import { type SeaState, SeaStates, sensorsOf } from '../sea';
import { StillSensors } from '../sensors';
import { defineWind } from './wind';

export { windAveragesS, windDeviationMs } from './wind';

// prettier-ignore
const seaValues: readonly (readonly [id: string, field: keyof SeaState, title: string, unit: string])[] = [
  ['sea.hm0', 'hm0M', 'Significant wave height', 'm'], ['sea.tz', 'tzS', 'Zero-crossing period', 's'],
  ['sea.tp', 'tpS', 'Peak period', 's'], ['sea.meanPeriod', 'meanPeriodS', 'Mean period', 's'],
  ['sea.h3', 'h3M', 'Wave height of 3% exceedance', 'm'], ['sea.hmax', 'hmaxM', 'Largest wave', 'm'],
  ['sea.maxCrest', 'maxCrestM', 'Largest crest', 'm'], ['sea.steepness', 'steepness', 'Sea steepness', ''],
];

// prettier-ignore
const slowValues: readonly (readonly [id: string, kind: ChannelKind, title: string, statistic: 'mean' | 'max', lengthS: number])[] = [
  ['current.speed', 'current-speed', 'Current', 'mean', 60], ['water.level', 'water-level', 'Water level', 'mean', 300],
  ['ice.thickness', 'ice-thickness', 'Ice thickness', 'max', 60], ['ice.drift', 'ice-drift-speed', 'Ice drift', 'mean', 60],
  ['ice.concentration', 'ice-concentration', 'Ice concentration', 'max', 60], ['ice.floeSize', 'ice-floe-size', 'Floe diameter', 'max', 60],
  ['ice.keelDepth', 'ice-keel-depth', 'Ridge keel', 'max', 60],
];

// prettier-ignore
const bearings: readonly (readonly [id: string, kind: ChannelKind, title: string])[] = [
  ['wind.direction', 'wind-direction', 'Wind from'], ['sea.direction', 'wave-direction', 'Waves from'],
  ['current.direction', 'current-direction', 'Current direction'], ['ice.direction', 'ice-drift-direction', 'Ice drift direction'],
  ['platform.heading', 'heading', 'Heading'],
];

/** For Rayleigh heights, the height that one wave in a thousand exceeds, over the significant height. */
const h01PerHs = Math.sqrt(0.5 * Math.log(1000));

/** The weather as it is now, as derived values. Of several sensors of a kind, the greatest counts. */
export class Weather {
  /** Those that the values come from. */
  readonly signals: Signal[];
  /** For the values that have several sensors. */
  private readonly readers = new Map<string, (sheet: Worksheet) => number[]>();

  constructor(private readonly twin: TwinContext) {
    twin.part(StillSensors);
    this.defineSea();
    this.signals = Object.values(twin.part(SeaStates).sensors).filter((signal) => signal !== undefined);
    this.signals.push(...defineWind(twin));
    for (const [id, kind, title, statistic, lengthS] of slowValues) {
      const recents = this.follow(kind).map((signal) => twin.part(Recents).kept(signal));
      if (recents.length === 0) continue;
      const { unit } = recents[0]!.signal;
      const read = (sheet: Worksheet): number[] =>
        sheet.fromEach(recents, (recent) => {
          const period = recent.last(lengthS);
          const name = `${recent.signal.channels[0]}, ${statistic === 'max' ? 'greatest' : 'mean'} of ${lengthS} s`;
          return sheet.measured(name, period[statistic], unit, period.timeMs).value;
        });
      if (recents.length > 1) this.readers.set(id, read);
      addValue(twin, { id, title, unit, provenance: 'measured' }, (sheet) => Math.max(...read(sheet)));
    }
    for (const [id, kind, title] of bearings) {
      const signals = this.follow(kind);
      // Measured spectra give a direction without a channel of that kind.
      const { direction } = twin.part(SeaStates).sensors;
      if (id === 'sea.direction' && signals.length === 0 && direction) signals.push(direction);
      const readers = signals.map((signal) => {
        const read = twin.part(Recents).bearingOf(signal);
        return (sheet: Worksheet): number => {
          const { degrees, timeMs } = read(600);
          return sheet.measured(`${signal.channels[0]}, vector mean of 600 s`, degrees, 'deg', timeMs).value;
        };
      });
      if (readers.length === 0) continue;
      // A lost vane might have shown any side, so the others give no bound.
      if (readers.length > 1) this.readers.set(id, (sheet) => readers.map((read) => read(sheet)));
      addValue(twin, { id, title, unit: 'deg', provenance: 'measured' }, readers[0]!);
    }
  }

  /** A value by each of its sensors, for a result that need not be worst at the greatest. */
  each(sheet: Worksheet, id: string): number[] {
    const read = this.twin.values.isAssumed(id) ? undefined : this.readers.get(id);
    return read ? read(sheet) : [sheet.need(id).value];
  }

  /** Where the weather comes from, off the bow. Every 15° where that is not known, so that the worst can be taken. */
  anglesOf(sheet: Worksheet, id: 'wind.direction' | 'sea.direction'): number[] {
    const { values, platform } = this.twin;
    try {
      if (values.isAssuming) throw new UnknownInput('the weather to come has no direction');
      const headingsDeg =
        values.has('platform.heading') || platform.site.headingDeg === undefined
          ? this.each(sheet, 'platform.heading')
          : [platform.site.headingDeg];
      return this.each(sheet, id).flatMap((fromDeg) => headingsDeg.map((headingDeg) => fromDeg - headingDeg));
    } catch (error) {
      if (!(error instanceof UnknownInput)) throw error;
      sheet.step('from the worst side');
      return Array.from({ length: 24 }, (_, i) => 15 * i);
    }
  }

  /** The water level and the current, from their sensors or else from the platform file. */
  has(what: 'water.level' | 'current.speed'): boolean {
    return this.twin.values.has(what) || this.setting(what) !== undefined;
  }

  read(sheet: Worksheet, what: 'water.level' | 'current.speed'): number {
    const { values } = this.twin;
    return values.has(what) || values.isAssumed(what)
      ? sheet.known(what).value
      : sheet.given(what, this.setting(what)!, what === 'water.level' ? 'm' : 'm/s');
  }

  /** Has a slow channel reviewed with the weather. Returns the id under which a worksheet reads it. */
  track(channelId: string): string {
    const signal = this.twin.signals.preferred(channelId);
    this.signals.push(signal);
    return signal.id;
  }

  private follow(kind: ChannelKind): Signal[] {
    const signals = sensorsOf(this.twin, kind);
    this.signals.push(...signals);
    return signals;
  }

  private setting(what: string): number | undefined {
    return what === 'water.level' ? this.twin.platform.site.waterLevelM : this.twin.platform.site.currentMs;
  }

  private defineSea(): void {
    const { twin } = this;
    const seas = twin.part(SeaStates);
    if (!seas.hasSensor) return;
    const isRecord = seas.sensors.elevation !== undefined;
    for (const [id, field, title, unit] of seaValues) {
      if (!isRecord && ['sea.meanPeriod', 'sea.hmax', 'sea.maxCrest'].includes(id)) continue;
      twin.values.define({ id, title, unit, provenance: 'measured' }, () => {
        const { sea, timeMs } = seas.now();
        if (typeof sea[field] !== 'number') throw new UnknownInput(`no sensor gives ${id}`);
        return {
          value: sea[field],
          timeMs,
          formula: isRecord
            ? 'from the last 20 minutes of surface elevation'
            : `as the buoy's ${sea.source} gives it`,
        };
      });
    }
    addValue(
      twin,
      {
        id: 'sea.designWave',
        title: 'Largest wave to expect in this sea',
        unit: 'm',
        provenance: 'modelled',
      },
      (sheet) => {
        const hsM = sheet.need('sea.hm0');
        const isDnv = twin.platform.rules === 'dnv-c103';
        if (!isDnv) sheet.step('the height of 0.1% exceedance, 1.86 Hs');
        const heightM = isDnv
          ? sheet.apply(dnvMaxWaveHeight, {
              hsM,
              waves: sheet.modelled('waves in 3 hours', 10_800 / sheet.need('sea.tz').value),
              fractile: 0.9,
            }).heightM
          : h01PerHs * hsM.value;
        return isRecord ? Math.max(heightM, sheet.need('sea.hmax').value) : heightM;
      },
    );
  }
}
