import { platformWith, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { Outlook } from './outlook';

const slow = (kind, unit) => ({ kind, unit, rateHz: 1 / 1800 });

/** The outlook after a sea state for each height. */
function after(heightsM, site = {}) {
  const rig = new TwinRig(
    platformWith({
      site,
      channels: {
        g1: { kind: 'stress', unit: 'MPa', rateHz: 1 },
        hs: slow('wave-height', 'm'),
        tz: slow('wave-period', 's'),
        wind: { ...slow('wind-speed', 'm/s'), heightM: 10 },
      },
      limits: { sea: { of: 'sea.hm0', max: 12 }, wind: { of: 'wind.mean10min', max: 30 } },
    }),
  );
  for (const hsM of heightsM) {
    rig.send('hs', [hsM]);
    rig.send('tz', [9]);
    rig.twin.tick((rig.nowMs += 1_800_000));
  }
  return rig.twin.part(Outlook).result();
}
const highestM = ({ steps }) => Math.max(...steps.map(({ hsM }) => hsM));
const rising = [5, 5.5, 6, 6.5, 7, 7.5];

test('a trend stops at what the site can have', () => {
  const outlooks = [{}, { designHsM: 9 }, { waterDepthM: 14 }, { designHsM: 6 }].map((site) =>
    after(rising, site),
  );
  expect(outlooks.map(highestM)).toEqual([10.75, 9, 8.4, 7.5].map((hsM) => expect.closeTo(hsM, 6)));
  expect(outlooks.map(({ cappedAtHsM }) => cappedAtHsM)).toEqual([null, 9, 8.4, 7.5]);
  expect(highestM(after([1, 4, 7]))).toBeCloseTo(7 + 1.5 * 3.25, 6);
});

test('the outlook names the checks that it does not cover, and the weather that it holds still', () => {
  const { uncovered, heldAsNow, steps } = after(rising);
  expect(steps[0].checks.map(({ id }) => id)).toContain('limit:sea');
  expect(uncovered.map(({ id }) => id)).toContain('limit:wind');
  expect([uncovered.some(({ id }) => id === 'limit:sea'), heldAsNow]).toEqual([false, ['windMs']]);
});
