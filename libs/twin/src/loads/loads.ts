import { bvWindLoad, gostLoadFactors, rsWindLoad, windAtHeading } from '@plimsoll/rules';
import { addValue, type TwinContext, type Worksheet } from '../core';
import { Weather } from '../weather';
import { IceLoad } from './ice-load';
import { type PeriodLoad, WaveLoads } from './wave-loads';

/** Modelled loads from the weather, and their sums: `load.baseShear` and `load.overturning`. All act the same way. */
export class Loads {
  /** What the sums need, by name. */
  readonly needs: Record<string, unknown>;
  private readonly weather: Weather;
  private readonly waves: WaveLoads;

  constructor(private readonly twin: TwinContext) {
    const { values } = twin;
    const { windage, legs, site, ice, type } = twin.platform;
    this.weather = twin.part(Weather);
    this.waves = twin.part(WaveLoads);
    const iceNeeds = twin.part(IceLoad).needs;
    const wind = {
      windage: windage.size > 0,
      'a wind-speed channel with heightM': values.has('wind.mean10min'),
    };
    const waves = {
      legs: legs.size > 0,
      'site.waterDepthM': site.waterDepthM,
      'a wave channel': values.has('sea.hm0'),
      'a current-speed channel or site.currentMs': this.weather.has('current.speed'),
      'a water-level channel or site.waterLevelM': this.weather.has('water.level'),
    };
    this.needs = { ...wind, ...waves, ...(ice && iceNeeds) };
    const has = (needs: object): boolean => Object.values(needs).every(Boolean);
    const define = (id: string, title: string, unit: string, work: (sheet: Worksheet) => number): void =>
      addValue(twin, { id: `load.${id}`, title, unit, provenance: 'modelled' }, work);
    if (has(wind)) define('wind', 'Wind load', 'kN', (sheet) => this.wind(sheet, () => 1));
    if (type !== 'fixed' && type !== 'jack-up') return;
    if (has(waves))
      define('waves', 'Wave and current load', 'kN', (sheet) =>
        Math.max(...this.waves.largest(sheet).map((load) => load.shearKN)),
      );
    if (!has(this.needs)) return;
    define('baseShear', 'Base shear', 'kN', (sheet) => this.sum(sheet, 'shearKN'));
    define('overturning', 'Overturning moment', 'kN·m', (sheet) => this.sum(sheet, 'momentKNm'));
  }

  private wind(sheet: Worksheet, leverOf: (heightM: number) => number): number {
    const { rules, windage } = this.twin.platform;
    const rule = rules === 'bv-nr534' ? bvWindLoad : rsWindLoad;
    const speedMs = sheet.need(rule === bvWindLoad ? 'wind.mean1min' : 'wind.mean10min').value;
    sheet.step(`${rule.clause}: ${rule.text}`);
    const from = (side: 'headAreaM2' | 'beamAreaM2'): number =>
      [...windage.values()].reduce(
        (sum, part) =>
          sum +
          leverOf(part.heightM) *
            rule({ ...part, areaM2: part[side], wind10Ms: speedMs, wind1MinMs: speedMs }).forceKN,
        0,
      );
    const [head, beam] = [from('headAreaM2'), from('beamAreaM2')];
    return Math.max(
      ...this.weather
        .anglesOf(sheet, 'wind.direction')
        .map((angleDeg) => windAtHeading(head, beam, angleDeg)),
    );
  }

  private sum(sheet: Worksheet, of: 'shearKN' | 'momentKNm'): number {
    const { platform, mode } = this.twin;
    const depthM = this.waves.depthM(sheet);
    const [leverOf, unit] =
      of === 'shearKN' ? [() => 1, 'kN'] : [(heightM: number) => depthM + heightM, 'kN·m'];
    const worst = (loads: PeriodLoad[]): number => Math.max(...loads.map((load) => load[of]));
    const wind = sheet.modelled(
      'wind',
      sheet.orMildest(0, () => this.wind(sheet, leverOf)),
      unit,
    ).value;
    const waves = sheet.modelled('waves and current', worst(this.waves.largest(sheet)), unit).value;
    const ice = platform.ice
      ? sheet.modelled('ice, at the waterline', sheet.least('load.ice').value * leverOf(0), unit).value
      : 0;
    if (platform.rules === 'gost-71120') {
      const factor = (load: 'wind' | 'waves' | 'ice'): number =>
        sheet.given(
          `γf, ${load}`,
          mode === 'accidental' ? 1 : gostLoadFactors[load][platform.factors.siteSurveyed ? 1 : 0],
        );
      sheet.step('GOST 9.4: Σ γf F');
      return factor('wind') * wind + factor('waves') * waves + factor('ice') * ice;
    }
    if (platform.rules === 'bv-nr534' || ice === 0) return wind + waves + ice;
    sheet.step('RS Table 2.3.11.2: wind and current, with the greater of waves and ice');
    return (
      wind +
      Math.max(waves, ice + sheet.modelled('current alone', this.waves.currentAlone(sheet)[of], unit).value)
    );
  }
}
