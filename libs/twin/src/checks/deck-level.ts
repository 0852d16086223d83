import type { Channel, ChannelKind } from '@plimsoll/platform';
import { radiansPerDegree } from '@plimsoll/rules';
import { addValue, Recents, type Signal, type TwinContext, type Worksheet } from '../core';
import { leadChannels, sensorOf } from '../sea';
import { Motions, Weather } from '../weather';
import { type Place, tiltDropM } from './hull-place';
import { warnUnused } from './unused-settings';

/** Long enough for the waves to drop out of a mean. */
const meanS = 300;
const leastMeanS = 60;
const offsetS = 120;
/** Stands for the lean of tendons that nothing measures: an offset of a fifth of their length. */
const farthestLeanDeg = 12;

/** How high the hull stands in still water, and how far its motions take it down. */
export class DeckLevel {
  /** Those that the air gap rests on, beside the weather's and the motions'. */
  readonly signals: Signal[] = [];
  /** Each sensor of the surface with its fallbacks, of which one is enough. */
  readonly radars: Channel[][];
  readonly gauges: Channel[][];
  /** A slow signal behind `stillWaterRiseM`, if it has any. */
  readonly slowSignal?: Signal;
  readonly isSemi: boolean;
  private readonly settlements: Signal[];
  private readonly weather: Weather;
  private readonly motions: Motions;

  constructor(private readonly twin: TwinContext) {
    const { type, airGap, semi, channels } = twin.platform;
    [this.weather, this.motions] = [twin.part(Weather), twin.part(Motions)];
    this.isSemi = type === 'semi-submersible';
    this.gauges = this.sensorsOf('wave-elevation');
    this.radars = this.sensorsOf('air-gap')
      .map((group) => group.filter(({ heightM }) => heightM !== undefined))
      .filter((group) => group.length > 0);
    this.settlements = [...channels.values()]
      .filter(({ kind }) => airGap && !this.isSemi && kind === 'settlement')
      .map(({ id }) => twin.signals.preferred(id));
    const slow = [...this.defineDraught(), ...this.defineSetDown(), ...this.settlements];
    this.slowSignal = (this.isSemi ? undefined : sensorOf(twin, undefined, 'water-level')) ?? slow[0];
    const surfaces = airGap || semi ? [...this.radars, ...this.gauges].flat() : [];
    this.signals.push(...slow, ...surfaces.map(({ id }) => twin.signals.get(id)));
    if (this.radars.length > 0) this.defineRadarLevel();
    if (this.givenDropM === undefined)
      warnUnused(
        twin,
        'airGap',
        { deckDropM: airGap?.deckDropM },
        this.motions.hasHeave ? 'heave is measured' : 'the platform stands on the seabed',
      );
    if (!semi?.draught)
      warnUnused(twin, 'airGap', { atDraughtM: airGap?.atDraughtM }, 'semi.draught is not given');
    else if (airGap && airGap.atDraughtM === undefined)
      twin.warn(
        'airGap.atDraughtM',
        'is missing, so the measured draught cannot be taken off the air gap, which stays unknown.',
      );
  }

  /** Whether it is known how high the still water stands, without a radar. */
  get hasLevel(): boolean {
    return this.isSemi || this.weather.has('water.level');
  }

  /** What the platform file gives in place of a heave channel, or of a tension-leg platform's offset. */
  get givenDropM(): number | undefined {
    const { type, airGap } = this.twin.platform;
    if (type === 'fixed' || type === 'jack-up') return undefined;
    return !this.motions.hasHeave || this.lacksOffset ? airGap?.deckDropM : undefined;
  }

  /** The most that a set-down can be which only a radar would show. A motion unit's heave leaves out what is slow. */
  get unseenSetDownM(): number {
    if (!this.lacksOffset || this.givenDropM !== undefined) return 0;
    const { tensionLeg, site } = this.twin.platform;
    const lengthM = tensionLeg?.tendonLengthM ?? site.waterDepthM ?? Infinity;
    return lengthM * (1 - Math.cos(farthestLeanDeg * radiansPerDegree));
  }

  private get lacksOffset(): boolean {
    return this.twin.platform.type === 'tension-leg' && !this.twin.values.has('tendons.setDown');
  }

  /** Nothing says how far a semi-submersible heaves. */
  get lacksHeave(): boolean {
    return this.isSemi && !this.motions.hasHeave && this.givenDropM === undefined;
  }

  /** How far the still water stands above the level that the air gap is given from: tide, settlement, set-down, draught. */
  stillWaterRiseM(sheet: Worksheet): number {
    const { values, platform } = this.twin;
    if (this.isSemi) {
      if (!values.has('draught.mean')) return 0;
      const atDraughtM = platform.airGap?.atDraughtM;
      if (atDraughtM === undefined) sheet.lack('airGap.atDraughtM is not given');
      return Math.max(0, sheet.least('draught.mean').value - (atDraughtM ?? Infinity));
    }
    const settlementMm = Math.max(0, ...this.settlements.map(({ id }) => Math.abs(sheet.least(id).value)));
    return (
      sheet.orMildest(0, () => this.weather.read(sheet, 'water.level')) +
      settlementMm / 1000 +
      (values.has('tendons.setDown') ? sheet.least('tendons.setDown').value : 0)
    );
  }

  /** How far a semi-submersible lies deeper than it should, by its radars and its mean heave. */
  sinkageM(sheet: Worksheet): number {
    return Math.max(
      0,
      this.motions.hasHeave ? -sheet.least('motion.meanHeave').value : 0,
      this.radars.length > 0 ? sheet.least('water.byRadar').value : 0,
    );
  }

  /** As `stillWaterRiseM`, or what the radars show where that is more. */
  meanRiseM(sheet: Worksheet): number {
    if (this.isSemi) return Math.max(this.stillWaterRiseM(sheet), this.sinkageM(sheet));
    if (!this.hasLevel) return sheet.least('water.byRadar').value;
    const riseM = this.stillWaterRiseM(sheet) + this.furtherSetDownM(sheet);
    return this.radars.length > 0 ? Math.max(riseM, sheet.least('water.byRadar', riseM).value) : riseM;
  }

  /** What a tension-leg platform's mean heave shows beyond the set-down of its offset. */
  private furtherSetDownM(sheet: Worksheet): number {
    if (this.twin.platform.type !== 'tension-leg' || !this.motions.hasHeave) return 0;
    const byOffsetM = this.lacksOffset ? 0 : sheet.least('tendons.setDown').value;
    return Math.max(0, -sheet.least('motion.meanHeave').value - byOffsetM);
  }

  /** How far a point goes down by static tilt, and by heave, roll and pitch beyond that, all at once. */
  dropOf(sheet: Worksheet, place: Place, depthM: number): { staticM: number; movingM: number } {
    const { motions, givenDropM } = this;
    const [roll, pitch] = (['roll', 'pitch'] as const).map((name) => {
      if (!motions.axes.includes(name)) return { meanDeg: 0, peakDeg: 0 };
      const meanDeg = Math.abs(sheet.least(`tilt.${name}`).value);
      return { meanDeg, peakDeg: meanDeg + motions.amplitude(sheet, name) };
    });
    const staticM = tiltDropM(place, depthM, roll!.meanDeg, pitch!.meanDeg);
    const heaveM =
      (motions.hasHeave ? motions.amplitude(sheet, 'heave') : 0) +
      (givenDropM === undefined ? 0 : sheet.given('deck drop', givenDropM, 'm'));
    return { staticM, movingM: heaveM + tiltDropM(place, depthM, roll!.peakDeg, pitch!.peakDeg) - staticM };
  }

  private sensorsOf(kind: ChannelKind): Channel[][] {
    const { platform } = this.twin;
    return leadChannels(platform, kind).map((channel) => [
      channel,
      ...channel.fallback.map((id) => platform.channels.get(id)!),
    ]);
  }

  private meanOf(signal: Signal): (sheet: Worksheet) => number {
    const recent = this.twin.part(Recents).kept(signal);
    return (sheet) => {
      const { mean, timeMs } = recent.last(meanS, leastMeanS);
      return sheet.measured(`${signal.channels[0]}, mean of ${meanS} s`, mean, 'm', timeMs).value;
    };
  }

  private defineRadarLevel(): void {
    const { twin } = this;
    const groups = this.radars.map((group) =>
      group.map(({ id, heightM }) => ({ id, heightM: heightM!, mean: this.meanOf(twin.signals.get(id)) })),
    );
    addValue(
      twin,
      {
        id: 'water.byRadar',
        title: 'Still water against the hull, by radar',
        unit: 'm',
        provenance: 'measured',
      },
      (sheet) => {
        const levelsM = sheet.fromEach(groups, (group) => {
          const { id, heightM, mean } =
            group.find((radar) => !twin.signals.get(radar.id).staleness(twin.nowMs)) ?? group[0]!;
          return sheet.given(`height of ${id}`, heightM, 'm') - mean(sheet);
        });
        return Math.max(...levelsM);
      },
    );
  }

  private defineDraught(): Signal[] {
    const { twin } = this;
    const signals = twin.platform.semi?.draught?.channels.map((id) => twin.signals.preferred(id)) ?? [];
    const means = signals.map((signal) => this.meanOf(signal));
    if (signals.length > 0)
      addValue(
        twin,
        { id: 'draught.mean', title: 'Mean draught', unit: 'm', provenance: 'measured' },
        (sheet) => means.reduce((sum, mean) => sum + mean(sheet), 0) / means.length,
      );
    return signals;
  }

  /** Tendons do not stretch, so a hull that is pushed aside is pulled down. */
  private defineSetDown(): Signal[] {
    const { twin } = this;
    const { offset, tendonLengthM } = twin.platform.tensionLeg ?? {};
    if (offset === undefined || tendonLengthM === undefined) return [];
    const recents = offset.channels.map((id) => twin.part(Recents).kept(twin.signals.preferred(id)));
    addValue(
      twin,
      { id: 'tendons.setDown', title: 'Set-down', unit: 'm', provenance: 'modelled' },
      (sheet) => {
        const offsetsM = recents.map((recent) =>
          sheet.orMildest(0, () => {
            const { min, max, timeMs } = recent.last(offsetS);
            return sheet.measured(
              `${recent.signal.channels[0]}, greatest of ${offsetS} s`,
              Math.max(-min, max),
              'm',
              timeMs,
            ).value;
          }),
        );
        const lengthM = sheet.given('tendon length', tendonLengthM, 'm');
        sheet.step('L − √(L² − u²)');
        return lengthM - Math.sqrt(Math.max(0, lengthM ** 2 - Math.hypot(...offsetsM) ** 2));
      },
    );
    return recents.map(({ signal }) => signal);
  }
}
