import { leg, site, windage } from '@test/checks';
import { platformWith, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';

const g1 = { kind: 'stress', unit: 'MPa', rateHz: 10 };
const channel = (kind, unit, more) => ({ kind, unit, rateHz: 1, ...more });
const steel = { yieldMPa: 355, thicknessMm: 25 };
const warningsOf = (settings) =>
  new TwinRig(
    platformWith({ points: { joint: { stress: { g1: 1 }, element: 'primary', steel } }, ...settings }),
  ).twin.warnings.map(({ setting, message }) => `${setting} ${message}`);

test('a file that uses all that it gives has no warning', () => {
  expect(
    warningsOf({
      channels: { g1: { ...g1, fallback: ['g2'] }, g2: g1, t: channel('temperature', 'degC') },
      limits: { cold: { of: 't', min: -20 } },
    }),
  ).toEqual([]);
});

test.each([
  [{ channels: { g1, spare: g1 } }, /^channels.spare changes nothing.*Name it in a point/],
  [
    { channels: { g1, a: channel('wave-height', 'm'), b: channel('wave-height', 'm') } },
    /^channels.b changes nothing.*fallback of a/,
  ],
  [{ channels: { g1: { ...g1, heightM: 3 } } }, /^channels.g1.heightM changes nothing/],
  [{ channels: { g1: { ...g1, disagreeBy: 3 } } }, /^channels.g1.disagreeBy changes nothing/],
  [
    { channels: { g1, c: channel('current-speed', 'm/s') }, site: { currentMs: 1 } },
    /^site.currentMs changes nothing/,
  ],
  [{ site: { headingDeg: 0 } }, /^site.headingDeg changes nothing/],
  [
    { fixed: { baseShearKN: 100 }, site, windage, legs: { a: leg(0, 0) } },
    /^fixed.baseShearKN changes nothing without.*a wave channel/,
  ],
  [{ limits: { tow: { of: 'g1', max: { transit: 5 } } } }, /^limits.tow changes nothing/],
  [{ alarms: { checks: { 'strength:jiont': { warningAt: 0.5 } } } }, /no such check.*strength:joint/],
  [{ alarms: { checks: { strenght: { warningAt: 0.5 } } } }, /is no check of this platform.*strength/],
])('%j is reported', (settings, expected) => {
  expect(warningsOf(settings)).toContainEqual(expect.stringMatching(expected));
});
