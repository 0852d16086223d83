import { seededNormal } from '@plimsoll/random';
import { waveNumberPerM } from '@plimsoll/rules';
import {
  bandEdgesHz,
  bandsHz,
  fibreWeights,
  FrameModel,
  levelDirection,
  loadStrip,
  momentsOfStress,
  SeaResponse,
  stripsOf,
  summingInto,
  towardsEveryWayDeg,
  wetShareOf,
} from '@plimsoll/structure';
import { Fatigue, PlatformFrame } from '@plimsoll/twin';
import { gaugesAt, jacketPlatform, placeOf, seaRecord } from '@test/jacket';
import { describeWithShared, readSharedJson } from '@test/shared';
import { startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const median = (values) =>
  values
    .toSorted((a, b) => a - b)
    .slice((values.length - 1) >> 1, (values.length >> 1) + 1)
    .reduce((sum, value, _, middle) => sum + value / middle.length, 0);
const report = (name, value) => (process.env.FIGURES && console.log(name, value), value);

/** A record at 10 Hz as waves a cos ωt + b sin ωt, up to a frequency. */
function wavesIn(values, toHz) {
  const { length } = values;
  const [cos, sin] = [Math.cos, Math.sin].map((of) => values.map((_, i) => of((2 * Math.PI * i) / length)));
  return Array.from({ length: Math.floor((toHz * length) / 10) }, (_, index) => {
    let [a, b] = [0, 0];
    for (let i = 0; i < length; i++) {
      a += values[i] * cos[((index + 1) * i) % length];
      b += values[i] * sin[((index + 1) * i) % length];
    }
    return { hz: (10 * (index + 1)) / length, a: (2 * a) / length, b: (2 * b) / length };
  });
}

const varianceOf = (waves) => waves.reduce((sum, { a, b }) => sum + (a * a + b * b) / 2, 0);

// With this curve a joint's damage is the sum of its ranges cubed, over 10¹².
const cubes = { stress: 'range', m1: 3, logA1: 12, thicknessExponent: 0, referenceThicknessMm: 25 };

describeWithShared('the twin of the OC4 jacket in the seas of OpenFAST', () => {
  const { irregularSeas, gaugeSets } = readSharedJson('references/expected.json');

  describe.each(Object.entries(irregularSeas))('%s', (name, sea) => {
    const record = seaRecord(name);

    function damageRatios(set) {
      const withheld = Object.entries(sea.ends).filter(([end]) => !gaugeSets[set].includes(end));
      const fatigue = { curve: cubes, scf: 1, access: 'good', jointCategory: 'II' };
      const points = Object.fromEntries(
        withheld.map(([end, { angleDeg }]) => [
          end,
          { at: { ...placeOf(end), angleDeg }, element: 'primary', steel, fatigue },
        ]),
      );
      const rig = new TwinRig(jacketPlatform({ channels: gaugesAt(gaugeSets[set]), points }));
      const noise = seededNormal(1);
      rig.nowMs += 600_000;
      for (const id of rig.platform.channels.keys())
        rig.send(
          id,
          record.stressMPa(...id.split('-')).map((mpa) => mpa + 0.02 * noise()),
          startMs,
        );
      rig.twin.finish();
      const results = rig.twin.part(Fatigue).results();
      const ratios = withheld.map(
        ([, truth], i) => (1e12 * results[i].totalDamage) / truth.sumRangeCubedMPa3,
      );
      report(`${name} ${set}: median, within 2, least, model error`, [
        median(ratios),
        ratios.filter((ratio) => ratio > 0.5 && ratio < 2).length,
        Math.min(...ratios),
        results[0].modelError,
      ]);
      return { ratios, rig, modelError: results[0].modelError };
    }

    test('gauges above and under water give the damage at the twenty ends without any', () => {
      const { ratios, rig, modelError } = damageRatios('mixed');
      expect(median(ratios)).toBeGreaterThan(0.85);
      expect(median(ratios)).toBeLessThan(1.15);
      expect(ratios.filter((ratio) => ratio > 0.5 && ratio < 2).length).toBeGreaterThanOrEqual(12);
      expect(modelError).toBeGreaterThan(0.02);
      expect(rig.check('model-error:structure').state).toBe('ok');
      // OpenFAST's mean holds the weight, and also the water's pressure on the tube's ends.
      const meanMPa = sea.ends.m19e2.meanMPa;
      expect(Math.abs(rig.twin.signals.get('m19e2.stress').newest.value / meanMPa - 1)).toBeLessThan(0.1);
    });

    test('gauges above water alone miss no joint by half, and raise no alarm on the model', () => {
      const { ratios, rig } = damageRatios('dry');
      expect(Math.min(...ratios)).toBeGreaterThan(0.5);
      expect(rig.check('model-error:structure').state).toBe('ok');
    });

    test('the transfer functions give the spread of stress under water from the elevation', () => {
      const { solution, layout } = PlatformFrame.of(jacketPlatform());
      const waves = wavesIn(record.column('etaM'), 0.35);
      const variancesM2 = bandsHz.map((_, band) =>
        varianceOf(waves.filter(({ hz }) => hz >= bandEdgesHz[band] && hz < bandEdgesHz[band + 1])),
      );
      const response = new SeaResponse(solution.basis, solution.transfer, variancesM2, sea.currentMs);
      const errors = Object.entries(sea.ends)
        .filter(([end]) => record.isUnderWater(end))
        .map(([end, { angleDeg }]) => {
          const moments = response.momentsAt(layout.sectionOf(placeOf(end)))[
            towardsEveryWayDeg.indexOf(sea.towardsDeg)
          ];
          return Math.abs(
            Math.sqrt(
              momentsOfStress(moments, fibreWeights(angleDeg)).m0 /
                varianceOf(wavesIn(record.stressMPa(end, angleDeg), 0.35)),
            ) - 1,
          );
        });
      expect(errors.length).toBeGreaterThanOrEqual(15);
      expect(report('spread, median', median(errors))).toBeLessThan(0.05);
      expect(report('spread, worst', Math.max(...errors))).toBeLessThan(0.15);
    });

    test("Morison's equation on the members gives the history of base shear from the elevation", () => {
      const { frame, water } = jacketPlatform().tables.structure;
      const strips = stripsOf(new FrameModel(frame, water)).filter(({ zM }) => zM < 9);
      const direction = levelDirection(sea.towardsDeg);
      const waves = wavesIn(record.column('etaM'), 0.5).map((wave) => ({
        ...wave,
        omega: 2 * Math.PI * wave.hz,
        k: waveNumberPerM({ periodS: 1 / wave.hz, depthM: 50 }),
      }));
      const [alongX, alongY] = ['waveForceXKN', 'waveForceYKN'].map(record.whole);
      let [missed, all] = [0, 0];
      // The record is not periodic, so its ends are left out.
      for (let i = 300; i < 5700; i += 173) {
        const sum = { shearKN: 0, momentKNm: 0 };
        const add = summingInto(sum, direction, -50);
        for (const strip of strips) {
          const parts = waves.map(({ a, b, omega, k }) => {
            const phase = (omega * i) / 10 - k * (strip.xM * direction[0] + strip.yM * direction[1]);
            const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
            return [a * cos + b * sin, b * cos - a * sin];
          });
          const surfaceM = parts.reduce((total, [height]) => total + height, 0);
          const wetShare = wetShareOf(strip.zM, strip.riseM, surfaceM);
          if (wetShare === 0) continue;
          const zM = Math.min(0, (strip.zM - surfaceM) / (1 + surfaceM / 50));
          const flow = { levelMs: 0, upMs: 0, levelMs2: 0, upMs2: 0 };
          waves.forEach(({ omega, k }, wave) => {
            const [near, far] = [Math.exp(k * zM), Math.exp(-k * (100 + zM))];
            const [size, [height, rate]] = [omega / (1 - Math.exp(-100 * k)), parts[wave]];
            flow.levelMs += size * (near + far) * height;
            flow.upMs += size * (near - far) * rate;
            flow.levelMs2 += omega * size * (near + far) * rate;
            flow.upMs2 -= omega * size * (near - far) * height;
          });
          loadStrip(strip, flow, direction, sea.currentMs, wetShare, add);
        }
        const truthKN = alongX[i] * direction[0] + alongY[i] * direction[1];
        [missed, all] = [missed + (sum.shearKN - truthKN) ** 2, all + truthKN ** 2];
      }
      expect(report('base shear', Math.sqrt(missed / all))).toBeLessThan(0.05);
    });
  });
});
