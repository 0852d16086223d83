import { addValue, type TwinContext, type Worksheet } from '../core';
import { Weather } from '../weather';
import { FixedWaves } from './fixed-waves';
import { IceLoad } from './ice-load';
import { leaningMoment } from './leaning';
import { loadFactor, weightFactor } from './load-factors';
import { WaveLoads } from './wave-loads';
import { WindLoad } from './wind-load';

type Resultant = 'shearKN' | 'momentKNm';

/** Modelled loads from the weather, and their sums: `load.baseShear` and `load.overturning`. All act the same way. */
export class Loads {
  /** What the sums need, by name. */
  readonly needs: Record<string, unknown>;
  private readonly waves: WaveLoads;
  private readonly wind: WindLoad;
  private readonly fixedWaves?: FixedWaves;

  constructor(private readonly twin: TwinContext) {
    const { values } = twin;
    const { windage, legs, structure, site, ice, type } = twin.platform;
    const weather = twin.part(Weather);
    this.waves = twin.part(WaveLoads);
    this.wind = twin.part(WindLoad);
    if (type === 'fixed') this.fixedWaves = twin.part(FixedWaves);
    const iceNeeds = twin.part(IceLoad).needs;
    const wind = {
      windage: windage.size > 0,
      'a wind-speed channel with heightM': values.has('wind.mean10min'),
    };
    const waves = {
      ...(structure ? {} : { legs: legs.size > 0 }),
      'site.waterDepthM': site.waterDepthM,
      'a wave channel': values.has('sea.hm0'),
      'a current-speed channel or site.currentMs': weather.has('current.speed'),
      'a water-level channel or site.waterLevelM': weather.has('water.level'),
    };
    this.needs = { ...wind, ...waves, ...(ice && iceNeeds) };
    const has = (needs: object): boolean => Object.values(needs).every(Boolean);
    const define = (id: string, title: string, unit: string, work: (sheet: Worksheet) => number): void =>
      addValue(twin, { id: `load.${id}`, title, unit, provenance: 'modelled' }, work);
    if (has(wind)) define('wind', 'Wind load', 'kN', (sheet) => this.wind.sum(sheet, () => 1));
    else if (windage.size > 0)
      twin.warn('windage', 'gives no load without a wind-speed channel with heightM.');
    if (type !== 'fixed' && type !== 'jack-up') return;
    if (has(waves))
      define('waves', 'Wave and current load', 'kN', (sheet) => this.waveLoad(sheet, 'shearKN'));
    if (!has(this.needs)) return;
    if (!ice && values.has('ice.thickness'))
      twin.warn(
        'ice',
        'is missing, so the base shear and the overturning moment are only lower bounds while ice is measured.',
      );
    const leaning = type === 'fixed' ? leaningMoment(twin) : () => 0;
    define('baseShear', 'Base shear', 'kN', (sheet) => this.sum(sheet, 'shearKN'));
    define('overturning', 'Overturning moment', 'kN·m', (sheet) => {
      const tiltKNm = leaning(sheet);
      return (
        this.sum(sheet, 'momentKNm') +
        (tiltKNm && weightFactor(twin, sheet, 'loads') * sheet.modelled('tilt', tiltKNm, 'kN·m').value)
      );
    });
  }

  /** A jack-up's own checks add its dynamics. */
  private waveLoad(sheet: Worksheet, of: Resultant): number {
    return (
      this.fixedWaves?.worst(sheet)[of] ?? Math.max(...this.waves.largest(sheet).map((load) => load[of]))
    );
  }

  private iceKN(sheet: Worksheet): number {
    const { platform, values } = this.twin;
    if (platform.ice) return sheet.least('load.ice').value;
    if (values.has('ice.thickness') && sheet.least('ice.thickness').value > 0)
      sheet.lack('ice is measured, and the platform file has no ice settings');
    return 0;
  }

  /** RS Table 2.3.11.2 keeps design extremes of waves and ice apart. What is measured together acts together. */
  private sum(sheet: Worksheet, of: Resultant): number {
    const depthM = this.waves.depthM(sheet);
    const [leverOf, unit] =
      of === 'shearKN' ? [() => 1, 'kN'] : [(heightM: number) => depthM + heightM, 'kN·m'];
    const factored = (load: 'wind' | 'waves' | 'ice', name: string, value: number): number =>
      loadFactor(this.twin, sheet, load) * sheet.modelled(name, value, unit).value;
    const ice = this.iceKN(sheet) * leverOf(0);
    const total =
      factored('wind', 'wind', this.wind.sum(sheet, leverOf)) +
      factored('waves', 'waves and current', this.waveLoad(sheet, of)) +
      (this.twin.platform.ice ? factored('ice', 'ice, at the waterline', ice) : 0);
    sheet.step(
      this.twin.platform.rules === 'gost-71120' ? 'GOST 9.4: Σ γf F' : 'the sum of all that act at once',
    );
    return total;
  }
}
