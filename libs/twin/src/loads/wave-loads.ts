import { type Leg, type WaveLoad, waveLoadOnLegs, type WaveShape } from '@plimsoll/rules';
import type { TwinContext, Worksheet } from '../core';
import { coarseWave, waveLoadOnFrame } from '../frame/frame-wave-loads';
import { PlatformFrame } from '../frame/platform-frame';
import { Weather } from '../weather';
import { designWaves, roundedUp } from './design-waves';

export interface PeriodLoad extends WaveLoad {
  readonly periodS: number;
  readonly wave: WaveShape;
}

const loadsKept = 32;

/** The load of regular waves and the current on the frame or, without one, on the legs. Moments are about the seabed. */
export class WaveLoads {
  private readonly weather: Weather;
  private readonly legs: Leg[];
  private readonly known = new Map<string, PeriodLoad>();

  constructor(private readonly twin: TwinContext) {
    this.weather = twin.part(Weather);
    this.legs = [...twin.platform.legs.values()].map((leg) => ({
      ...leg,
      diameterM: leg.diameterM + leg.marineGrowthMm / 500,
      diffracts: twin.platform.rules !== 'bv-nr534',
    }));
  }

  /** Without a measured level, that of the datum makes the load a lower bound. */
  depthM(sheet: Worksheet): number {
    return (
      sheet.given('water depth', this.twin.platform.site.waterDepthM!, 'm') +
      sheet.orMildest(0, () => this.weather.read(sheet, 'water.level'))
    );
  }

  /** The largest wave's load with the current, for each period tried. Without the sea it is the current's, and a lower bound. */
  largest(sheet: Worksheet): PeriodLoad[] {
    // A flat sea has no period, and needs none.
    if (sheet.least('sea.designWave').value === 0) return [this.currentAlone(sheet)];
    const loads = sheet.orMildest([], () =>
      designWaves(sheet, this.depthM(sheet)).map((wave) => this.of(sheet, wave)),
    );
    return loads.length > 0 ? loads : [this.currentAlone(sheet)];
  }

  currentAlone(sheet: Worksheet): PeriodLoad {
    return this.of(sheet, { heightM: 0, periodS: 1000, depthM: roundedUp(this.depthM(sheet), 0.05) });
  }

  /** One wave's load with the current, from the worst of the sides that it may come from. */
  of(sheet: Worksheet, wanted: WaveShape): PeriodLoad {
    const grid = PlatformFrame.of(this.twin.platform)?.needSolution().grid;
    const wave = grid ? coarseWave(wanted) : wanted;
    const currentMs = roundedUp(
      sheet.orMildest(0, () => this.weather.read(sheet, 'current.speed')),
      grid ? 0.05 : 0.01,
    );
    const anglesDeg = this.weather.anglesOf(sheet, 'sea.direction').map(Math.round);
    sheet.step(
      grid
        ? "Morison's equation on each member of the frame, with marine growth (RS 2.3.9; BV Sec 5 4.4)"
        : "Morison's equation on each leg in its own phase, with marine growth (BV Sec 5 4.4; RS 2.3.9, which adds diffraction)",
    );
    const key = [wave.heightM, wave.periodS, wave.depthM, currentMs, ...anglesDeg].join();
    if (!this.known.has(key)) {
      if (this.known.size === loadsKept) this.known.clear();
      const byAngle = grid
        ? waveLoadOnFrame(grid, wave, currentMs, anglesDeg)
        : waveLoadOnLegs({ ...wave, currentMs }, this.legs, anglesDeg, 'stream-function');
      const worst = (name: keyof WaveLoad): number => Math.max(...byAngle.map((load) => load[name]));
      this.known.set(key, {
        periodS: wave.periodS,
        wave,
        shearKN: worst('shearKN'),
        momentKNm: worst('momentKNm'),
        shearAmplitudeKN: worst('shearAmplitudeKN'),
      });
    }
    return this.known.get(key)!;
  }
}
