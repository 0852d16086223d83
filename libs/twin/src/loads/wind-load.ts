import type { Platform } from '@plimsoll/platform';
import {
  bvWindLoad,
  rsWindAmplification,
  rsWindGust,
  rsWindLoad,
  rsWindPulsation,
  rsWindVariability,
  windAtHeading,
} from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { Weather, windDeviationMs } from '../weather';

export type Windage = NonNullable<ReturnType<Platform['windage']['get']>>;

/** A thinner reading is not told from the drift of a gauge's zero. */
const leastIcingM = 0.005;

/** The wind's load on the windage, with the gusts that the book asks for and the area that icing adds. */
export class WindLoad {
  private readonly weather: Weather;
  private readonly parts: Windage[];
  /** By the id of the part that it is on. */
  private readonly icingGauges = new Map<string, string>();
  /** Gauges that show icing on board, while some part does not say how it would grow. */
  private readonly otherGauges: string[] = [];

  constructor(private readonly twin: TwinContext) {
    const { windage, rules, fixed } = twin.platform;
    this.weather = twin.part(Weather);
    this.parts = [...windage.values()];
    for (const { id, slender, icing } of this.parts) {
      if (icing) this.icingGauges.set(id, this.weather.track(icing.channel));
      if (rules === 'gost-71120' && slender === undefined)
        twin.warn(
          `windage.${id}.slender`,
          'is missing, so the part takes the gust factor of a mast or lattice (GOST 8.5.2.1).',
        );
      if (rules !== 'gost-71120' && slender !== undefined)
        twin.warn(`windage.${id}.slender`, 'changes nothing, because only gost-71120 uses it.');
    }
    const gauges = [
      ...[...(fixed?.accretion.values() ?? [])].flatMap(({ of, channel }) =>
        of === 'icing' ? [channel] : [],
      ),
      ...this.parts.flatMap(({ icing }) => (icing ? [icing.channel] : [])),
    ];
    const unsaid = gauges.length > 0 ? this.parts.filter(({ icing }) => icing === undefined) : [];
    for (const { id } of unsaid)
      twin.warn(
        `windage.${id}.icing`,
        'is missing, so the wind load is only a lower bound while icing is measured.',
      );
    if (unsaid.length > 0) this.otherGauges = [...new Set(gauges)].map((id) => this.weather.track(id));
  }

  /** The sum over the parts of each one's force, in kN, times `leverOf` its height above still water. */
  sum(sheet: Worksheet, leverOf: (heightM: number) => number): number {
    const rule = this.twin.platform.rules === 'bv-nr534' ? bvWindLoad : rsWindLoad;
    const speedMs = sheet.least(rule === bvWindLoad ? 'wind.mean1min' : 'wind.mean10min').value;
    if (speedMs === 0) return 0;
    sheet.step(`${rule.clause}: ${rule.text}`);
    for (const id of this.otherGauges)
      if (sheet.least(id).value > leastIcingM)
        sheet.lack('icing is measured, and not all windage has icing settings');
    let [head, beam] = [0, 0];
    for (const part of this.parts) {
      const gustMs = speedMs * this.gustFactor(sheet, part, speedMs);
      const icingM = part.icing ? sheet.least(this.icingGauges.get(part.id)!).value : 0;
      const perM2 =
        leverOf(part.heightM) *
        rule({ ...part, areaM2: 1 + icingGrowth(part, icingM), wind10Ms: gustMs, wind1MinMs: gustMs })
          .forceKN;
      head += perM2 * part.headAreaM2;
      beam += perM2 * part.beamAreaM2;
    }
    const anglesDeg = this.weather.anglesOf(sheet, 'wind.direction');
    return (
      this.pulsationFactor(sheet, speedMs) *
      Math.max(...anglesDeg.map((angleDeg) => windAtHeading(head, beam, angleDeg)))
    );
  }

  private gustFactor(sheet: Worksheet, { id, slender, heightM }: Windage, wind10Ms: number): number {
    if (this.twin.platform.rules !== 'gost-71120' || slender === false) return 1;
    sheet.step(`${rsWindGust.clause}: ${rsWindGust.text}`);
    const deviationMs = windDeviationMs(this.twin, sheet, wind10Ms);
    return sheet.modelled(`G, ${id}`, rsWindGust({ wind10Ms, deviationMs, heightM }).factor).value;
  }

  private pulsationFactor(sheet: Worksheet, wind10Ms: number): number {
    const { values, platform } = this.twin;
    if (platform.rules !== 'rs-2022' || platform.type !== 'jack-up') return 1;
    const dampingRatio = platform.jackUp?.elevated?.dampingRatio;
    const periodId = ['jackUp.longestPeriod', 'jackUp.naturalPeriod'].find((id) => values.has(id));
    const naturalPeriodS = periodId === undefined ? undefined : sheet.least(periodId);
    const amplification =
      dampingRatio && naturalPeriodS?.value
        ? sheet.apply(rsWindAmplification, {
            wind10Ms: sheet.modelled('w10', wind10Ms, 'm/s'),
            naturalPeriodS,
            dampingRatio,
          }).factor
        : 1;
    const variability = Math.max(
      rsWindVariability(wind10Ms),
      windDeviationMs(this.twin, sheet, wind10Ms) / wind10Ms,
    );
    return sheet.apply(rsWindPulsation, {
      variability: sheet.modelled('ϑw', variability),
      amplification: sheet.modelled('Kw', amplification),
    }).factor;
  }
}

/** The share by which ice on both sides of each member widens a part (GOST 8.5.2.4). */
export function icingGrowth({ icing }: Windage, thicknessM: number): number {
  return icing ? (2 * Math.max(0, thicknessM)) / icing.memberWidthM : 0;
}
