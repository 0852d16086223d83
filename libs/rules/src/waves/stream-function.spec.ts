import { describeWithShared, readSharedJson } from '@test/shared';
import { expect, test } from 'vitest';
import { breakingHeightM, streamFunctionWave, waveFlow, waveLoadOnLegs } from './index';

const pile = { xM: 0, yM: 0, diameterM: 1.5, dragCoefficient: 1, inertiaCoefficient: 2 };

describeWithShared('steep waves, against raschii', () => {
  test.each(readSharedJson('references/expected.json').steadyWaves)(
    '$heightM m, $periodS s in $depthM m',
    (wave) => {
      const expected = wave.streamFunction;
      const found = streamFunctionWave(wave);
      const [load] = waveLoadOnLegs({ ...wave, currentMs: 0 }, [pile], [0], 'stream-function');
      for (const name of ['lengthM', 'crestM', 'uCrestMs'])
        expect(Math.abs(found[name] / expected[name] - 1)).toBeLessThan(0.005);
      expect(Math.abs(load.shearKN / expected.pileShearKN - 1)).toBeLessThan(0.02);
      expect(Math.abs(load.momentKNm / expected.pileMomentKNm - 1)).toBeLessThan(0.02);
    },
  );
});

test.each([
  [4, 2000],
  [8, 60],
  [10, 25],
  [12, 10],
  [18, 8],
])('up to breaking, a wave of %d s in %d m has one pressure all along its surface', (periodS, depthM) => {
  for (const share of [0.2, 0.7, 1]) {
    const heightM = share * breakingHeightM({ periodS, depthM });
    const flow = waveFlow({ heightM, periodS, depthM }, 'stream-function');
    // Bernoulli's head as seen from the moving wave, at phases that the solver did not use.
    const heads = Array.from({ length: 37 }, (_, i) => {
      const surfaceM = flow.surfaceM((Math.PI * i) / 36.5);
      const { levelMs, upMs } = flow.at((Math.PI * i) / 36.5, surfaceM);
      return surfaceM + ((levelMs - flow.lengthM / periodS) ** 2 + upMs ** 2) / (2 * 9.81);
    });
    expect((Math.max(...heads) - Math.min(...heads)) / heightM).toBeLessThan(0.01);
    expect(flow.surfaceM(0) - flow.surfaceM(Math.PI)).toBeCloseTo(heightM, 4);
  }
});

test('the breaking limit is 95% of the highest wave: 0.141 of its length in deep water, 0.833 of the depth in shallow', () => {
  // The highest deep wave is 1.193 times as long as a linear one.
  expect(breakingHeightM({ periodS: 8, depthM: 3000 }) / (0.95 * 0.141 * 1.193 * 1.561 * 64)).toBeCloseTo(
    1,
    2,
  );
  expect(breakingHeightM({ periodS: 1000, depthM: 5 }) / (0.95 * 0.833 * 5)).toBeCloseTo(1, 2);
  expect(() => streamFunctionWave({ heightM: 9, periodS: 12, depthM: 10 })).toThrow(
    /past the breaking limit of 7.0/,
  );
});
