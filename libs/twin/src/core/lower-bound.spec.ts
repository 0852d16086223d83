import { currentKN, leg, site, windage } from '@test/checks';
import { platformWith, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';

const channel = (kind, unit) => ({ kind, unit, rateHz: 1, heightM: 10 });
const id = 'base-shear:platform';

/** A pile whose anemometer is silent. */
function pileIn(feeds, baseShearKN, waterDepthM = 40) {
  const channels = {
    hs: channel('wave-height', 'm'),
    tz: channel('wave-period', 's'),
    cur: channel('current-speed', 'm/s'),
    wind: channel('wind-speed', 'm/s'),
  };
  const rig = new TwinRig(
    platformWith({
      points: {},
      channels,
      site: { ...site, waterDepthM },
      windage,
      legs: { a: leg(0, 0) },
      fixed: { baseShearKN },
    }),
  );
  rig.run(70, feeds);
  return rig;
}
const current = { hs: 0, tz: 8, cur: 2 };

test('the known loads alone can exceed a check, and the alarm says that it is at least so', () => {
  const rig = pileIn(current, currentKN / 1.25);
  expect(rig.check(id)).toMatchObject({
    state: 'exceeded',
    reason: expect.stringMatching(/wind has sent no/),
  });
  expect(rig.check(id).utilisation).toBeCloseTo(1.25, 6);
  expect(rig.alarms.find(id).message).toMatch(/at least/);
  expect(rig.twin.values.results().find((value) => value.id === 'load.baseShear').value).toBeNull();
});

test('under the limit they leave it unknown, and near it they warn', () => {
  const [far, near] = [0.3, 0.95].map((share) => pileIn(current, currentKN / share));
  for (const rig of [far, near]) expect(rig.check(id)).toMatchObject({ state: 'unknown', utilisation: null });
  expect(far.check(id).atLeast).toBeCloseTo(0.3, 6);
  expect([far.alarms.find(id), near.alarms.find(id).priority]).toEqual([undefined, 'high']);
});

test('they clear no alarm', () => {
  const rig = pileIn(current, currentKN / 1.25);
  rig.run(1200, { ...current, cur: 0 });
  expect(rig.alarms.find(id).active).toBe(true);
});

test('past the breaking limit the load is a lower bound, and says why', () => {
  const rig = pileIn({ hs: 6, tz: 9, cur: 0, wind: 5 }, 1e6, 10);
  expect(rig.check(id)).toMatchObject({
    state: 'unknown',
    reason: expect.stringMatching(/past the breaking limit/),
  });
});

test('a setting cannot put off the limit of a rule book', () => {
  const rig = new TwinRig(platformWith({ alarms: { exceededAt: 1.5 } }));
  rig.run(1, { g1: 1 });
  rig.run(1, { g1: 1.1 * rig.check('strength:joint').capacity });
  expect(rig.check('strength:joint').state).toBe('exceeded');
  expect(rig.twin.warnings).toContainEqual({
    setting: 'alarms',
    message: expect.stringMatching(/exceededAt of 1.5/),
  });
});
