import {
  bvDynamicAmplification,
  reducedDiameterM,
  rsCaissonLoad,
  rsCurrentLoad,
  rsWaveUplift,
} from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { PlatformFrame } from '../frame/platform-frame';
import { Weather } from '../weather';
import { waveAtNaturalPeriod } from './design-waves';
import { type PeriodLoad, WaveLoads } from './wave-loads';

/** One wave's load with the current. Moments are about the seabed. */
export interface WholeWaveLoad {
  readonly shearKN: number;
  readonly momentKNm: number;
  /** The part of the shear that is on a gravity base's caisson. */
  readonly caissonKN: number;
  readonly upliftKN: number;
}

/** Welded steel alone has about this much, without the water and the soil. */
export const leastDampingRatio = 0.01;

/** Shorter waves load no platform. */
const shortestWaveS = 1;

/** The waves on a fixed platform: on its legs, on and under a gravity base, and through its sway. */
export class FixedWaves {
  private readonly waves: WaveLoads;
  private readonly weather: Weather;

  constructor(private readonly twin: TwinContext) {
    this.waves = twin.part(WaveLoads);
    this.weather = twin.part(Weather);
  }

  /** Each part at the wave that gives the most of it. */
  worst(sheet: Worksheet): WholeWaveLoad {
    const all = [...this.waves.largest(sheet), ...this.resonant(sheet)].map((legs) =>
      this.whole(sheet, legs),
    );
    const greatest = (name: keyof WholeWaveLoad): number => Math.max(...all.map((load) => load[name]));
    return {
      shearKN: greatest('shearKN'),
      momentKNm: greatest('momentKNm'),
      caissonKN: greatest('caissonKN'),
      upliftKN: greatest('upliftKN'),
    };
  }

  /** Those of the platform file, or else the frame's two longest. */
  private get naturalPeriodsS(): number[] {
    const { platform } = this.twin;
    const given = platform.fixed?.naturalPeriodsS ?? [];
    const modes = given.length > 0 ? undefined : PlatformFrame.of(platform)?.needSolution().modes;
    return modes ? [...new Set(modes.slice(0, 2).map(({ hz }) => Number((1 / hz).toFixed(2))))] : given;
  }

  private resonant(sheet: Worksheet): PeriodLoad[] {
    const periodsS = this.naturalPeriodsS.filter((periodS) => periodS >= shortestWaveS);
    const heightM = periodsS.length > 0 ? sheet.least('sea.designWave').value : 0;
    if (heightM === 0) return [];
    sheet.step('also a wave of each natural period, as high as the largest, up to a steepness of 1/7');
    const depthM = this.waves.depthM(sheet);
    return periodsS.flatMap((periodS) =>
      sheet.orMildest([], () => [
        this.waves.of(
          sheet,
          waveAtNaturalPeriod({ heightM, periodS: sheet.given('natural period', periodS, 's'), depthM }),
        ),
      ]),
    );
  }

  private whole(sheet: Worksheet, legs: PeriodLoad): WholeWaveLoad {
    const swayKN = this.swayKN(sheet, legs);
    const caisson = this.caisson(sheet, legs);
    const uplift = this.uplift(sheet, legs);
    return {
      shearKN: legs.shearKN + caisson.forceKN + swayKN,
      // RS 3.3.2.1.7-1.
      momentKNm: Math.hypot(
        legs.momentKNm + caisson.momentKNm + swayKN * this.deckHeightM(sheet),
        uplift.momentKNm,
      ),
      caissonKN: caisson.forceKN,
      upliftKN: uplift.forceKN,
    };
  }

  /** Above the seabed. Without an air gap in the file, the highest windage stands for the deck. */
  private deckHeightM(sheet: Worksheet): number {
    const { airGap, windage, site } = this.twin.platform;
    if (airGap) return site.waterDepthM! + airGap.stillWaterM;
    return this.waves.depthM(sheet) + Math.max(0, ...[...windage.values()].map(({ heightM }) => heightM));
  }

  /** The deck's inertia (RS 2.3.1.3, GOST 6.2.4). Neither book gives a method, so it is BV's. */
  private swayKN(sheet: Worksheet, { periodS: wavePeriodS, shearAmplitudeKN }: PeriodLoad): number {
    const { fixed, structure } = this.twin.platform;
    const { naturalPeriodsS } = this;
    const dampingRatio = fixed?.dampingRatio ?? structure?.dampingRatio ?? leastDampingRatio;
    if (naturalPeriodsS.length === 0) return 0;
    sheet.given('ξ', dampingRatio);
    sheet.step(`${bvDynamicAmplification.clause}: (DAF − 1) × amplitude of the base shear, at the deck`);
    const factors = naturalPeriodsS.map(
      (naturalPeriodS) => bvDynamicAmplification({ naturalPeriodS, wavePeriodS, dampingRatio }).factor,
    );
    return (Math.max(...factors) - 1) * shearAmplitudeKN;
  }

  private caisson(sheet: Worksheet, { wave }: PeriodLoad): { forceKN: number; momentKNm: number } {
    const base = this.twin.platform.fixed?.gravityBase;
    const none = { forceKN: 0, momentKNm: 0 };
    if (base === undefined || base.caisson === false) return none;
    const currentMs = Math.abs(sheet.orMildest(0, () => this.weather.read(sheet, 'current.speed')));
    if (base.caisson === undefined) {
      if (wave.heightM > 0 || currentMs > 0) sheet.lack('fixed.gravityBase.caisson is not given');
      return none;
    }
    const { heightM: caissonHeightM, waveFactor, dragCoefficient } = base.caisson;
    const areaM2 = sheet.given('area of the base', base.areaM2!, 'm²');
    const currentKN = rsCurrentLoad({
      currentMs,
      dragCoefficient,
      diameterM: reducedDiameterM(areaM2),
      depthM: caissonHeightM,
    }).forceKN;
    sheet.step(`${rsCaissonLoad.clause}: ${rsCaissonLoad.text}`);
    return sheet.orMildest(none, () => {
      const { forceKN, leverM } = rsCaissonLoad({
        ...wave,
        areaM2,
        caissonHeightM,
        waveFactor: sheet.given('β', waveFactor),
      });
      return { forceKN: forceKN + currentKN, momentKNm: forceKN * leverM + (currentKN * caissonHeightM) / 2 };
    });
  }

  private uplift(sheet: Worksheet, { wave }: PeriodLoad): { forceKN: number; momentKNm: number } {
    const base = this.twin.platform.fixed?.gravityBase;
    if (base && base.uplift === undefined && wave.heightM > 0)
      sheet.lack('fixed.gravityBase.uplift is not given');
    if (!base?.uplift) return { forceKN: 0, momentKNm: 0 };
    sheet.step(`${rsWaveUplift.clause}: ${rsWaveUplift.text}`);
    return rsWaveUplift({
      ...wave,
      areaM2: base.areaM2!,
      momentFactor: sheet.given('ψV', base.uplift.momentFactor),
    });
  }
}
