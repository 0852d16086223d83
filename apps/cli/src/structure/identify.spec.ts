import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { seededNormal } from '@plimsoll/random';
import { afterAll, expect, test } from 'vitest';
import { describeWithShared, readSharedJson, sharedPath } from '@test/shared';
import { describeIdentified, identifyFiles } from './identify';

const folder = mkdtempSync(join(tmpdir(), 'identify-'));
afterAll(() => rmSync(folder, { recursive: true }));

function fileOf(name, lines) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return join(folder, name);
}

const nearest = (modes, hz) => modes.reduce((a, b) => (Math.abs(b.hz - hz) < Math.abs(a.hz - hz) ? b : a));
const factorBetween = (a, b) => Math.max(a / b, b / a);

/** One mode of 2 Hz and 2% at 20 Hz, with the shape (1, −0.5), beside a column that never moves. */
function ringing(count, seed) {
  const normal = seededNormal(seed);
  const [radius, angle] = [Math.exp(-0.02 * 0.2 * Math.PI), 0.2 * Math.PI];
  let [last, before] = [0, 0];
  return Array.from({ length: count }, (_, i) => {
    [last, before] = [2 * radius * Math.cos(angle) * last - radius ** 2 * before + normal(), last];
    return `${i / 20},${i % 97 === 5 ? '' : last + normal()},${normal() - last / 2},7`;
  });
}

test('two records with missing samples give the frequency, damping and shape that made them', async () => {
  const files = [1, 2].map((seed) => fileOf(`${seed}.csv`, ['timeS,a,b,dead', ...ringing(8000, seed)]));
  const { modes, durationS, columns } = await identifyFiles(files, {});
  expect([durationS, columns, modes.length]).toEqual([800, ['a', 'b'], 1]);
  expect(modes[0].hz).toBeCloseTo(2, 1.7);
  expect(factorBetween(modes[0].dampingRatio, 0.02)).toBeLessThan(1.25);
  expect(modes[0].shape.map(({ real }) => real)).toEqual([expect.closeTo(1, 12), expect.closeTo(-0.5, 1)]);
});

test('noise has no modes, and a short record or an unknown column is refused', async () => {
  const normal = seededNormal(3);
  const lines = ['timeS,a,b', ...Array.from({ length: 6000 }, (_, i) => `${i / 10},${normal()},${normal()}`)];
  const noise = fileOf('noise.csv', lines);
  expect(describeIdentified(await identifyFiles([noise], {}))[0]).toMatch(/No mode stands out/);
  await expect(identifyFiles([noise], { only: ['c'] })).rejects.toThrow('no column "c"');
  await expect(identifyFiles([fileOf('short.csv', lines.slice(0, 100))], {})).rejects.toThrow(
    'has 99 samples',
  );
});

describeWithShared('measured and independently computed vibration', () => {
  const { steelFrame, turbineParked } = readSharedJson('references/expected.json');

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "setup %i of the steel frame gives pyOMA's eight modes, and none between them",
    async (setup) => {
      const [header, ...rows] = String(
        gunzipSync(readFileSync(sharedPath('references/vibration/steel-frame.csv.gz'))),
      ).split('\n');
      const { modes } = await identifyFiles(
        [fileOf('setup.csv', [header, ...rows.filter((row) => row.startsWith(`${setup},`))])],
        {},
      );
      steelFrame.hz.forEach((hz, i) => {
        expect(factorBetween(modes[i].hz, hz)).toBeLessThan(1.003);
        expect(factorBetween(100 * modes[i].dampingRatio, steelFrame.dampingPercent[i])).toBeLessThan(3);
      });
    },
  );

  test('the parked turbine agrees with the second opinion and with the published peaks', async () => {
    const { modes } = await identifyFiles([sharedPath('references/vibration/turbine-parked.csv.gz')], {});
    turbineParked.subspaceFit.hz.forEach((hz, i) => {
      const [least, most] = turbineParked.subspaceFit.dampingPercentRange[i];
      expect(factorBetween(nearest(modes, hz).hz, hz)).toBeLessThan(1.01);
      expect(factorBetween(100 * nearest(modes, hz).dampingRatio, Math.sqrt(least * most))).toBeLessThan(2);
    });
    for (const hz of turbineParked.published.aboutHz)
      expect(Math.abs(nearest(modes, hz).hz / hz - 1)).toBeLessThan(0.03);
  });

  test.each(['a', 'b'])("the deck's lowest mode in sea %s is the sway", async (sea) => {
    const only = ['deckAccXMs2', 'deckAccYMs2', 'deckAccTwistRadS2'];
    const { modes } = await identifyFiles([sharedPath(`references/jacket/sea-${sea}.csv.gz`)], { only });
    expect(factorBetween(modes[0].hz, 0.612)).toBeLessThan(1.02);
  });
});
