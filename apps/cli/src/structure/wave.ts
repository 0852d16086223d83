import { breakingHeightM, waveFlow, type WaveTheory } from '@plimsoll/rules';
import { FrameModel, stripsOf, waveLoadHistory } from '@plimsoll/structure';
import { formatTable } from '../output/table';
import { loadFrame } from './frame-file';

export interface WaveFlags {
  readonly height: number;
  readonly period: number;
  readonly towards: number;
  readonly current?: number;
  readonly theory: WaveTheory;
}

export function waveOnFile(file: string, { height, period, towards, current, theory }: WaveFlags) {
  const { platform, frame, water } = loadFrame(file);
  const wave = { heightM: height, periodS: period, depthM: water.depthM + water.levelM };
  const flow = waveFlow(wave, theory);
  const currentMs = current ?? platform.site.currentMs ?? 0;
  const history = waveLoadHistory(stripsOf(new FrameModel(frame, water)), {
    flow,
    levelM: water.levelM,
    towardsDeg: towards,
    currentMs,
  });
  const [shears, moments] = [
    history.map(({ shearKN }) => shearKN),
    history.map(({ momentKNm }) => momentKNm),
  ];
  return {
    ...wave,
    towardsDeg: towards,
    currentMs,
    theory,
    lengthM: flow.lengthM,
    crestM: flow.surfaceM(0),
    breakingHeightM: breakingHeightM(wave),
    shearMaxKN: Math.max(...shears),
    shearMinKN: Math.min(...shears),
    momentMaxKNm: Math.max(...moments),
    momentMinKNm: Math.min(...moments),
  };
}

export function describeWave(load: ReturnType<typeof waveOnFile>): string[] {
  return [
    `A ${load.theory} wave of ${load.heightM} m and ${load.periodS} s, towards ${load.towardsDeg}°, with a current of ${load.currentMs} m/s. It is ${load.lengthM.toFixed(1)} m long, and its crest is ${load.crestM.toFixed(2)} m above still water.`,
    formatTable([
      ['', 'greatest', 'least'],
      ['base shear, kN', load.shearMaxKN, load.shearMinKN],
      ['moment about the seabed, kN·m', load.momentMaxKNm, load.momentMinKNm],
    ]),
    ...(load.heightM > load.breakingHeightM
      ? [`Warning: a wave of this period breaks at ${load.breakingHeightM.toFixed(1)} m.`]
      : []),
  ];
}
