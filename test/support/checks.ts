import { Intake } from '@plimsoll/feeds';
import { MemoryStore } from '@plimsoll/platform';
import { platformWith, startMs, TwinRig } from './twin';
import { expect, test } from 'vitest';

/* Expected values are worked out here from the rule books, with nothing of the product's. */
const { PI, sqrt, tanh, log } = Math;
export const g = 9.81;
export const rad = (deg) => (deg * PI) / 180;
export const waveNumber = (periodS, depthM) =>
  Array.from({ length: 200 }).reduce(
    (k) => (k + ((2 * PI) / periodS) ** 2 / (g * tanh(k * depthM))) / 2,
    0.1,
  );
export const designWaveM = (hsM) => hsM * sqrt(0.5 * log(1000));
export const dnvWaveM = (hsM, tzS) => hsM * sqrt(-0.5 * log(1 - 0.9 ** (tzS / 10_800)));
export const windKN = (speedMs, areaM2) => 0.5e-3 * 1.222 * speedMs ** 2 * areaM2;

const kinds = {
  s: ['stress', 'MPa'],
  hs: ['wave-height', 'm'],
  tz: ['wave-period', 's'],
  eta: ['wave-elevation', 'm'],
  radar: ['air-gap', 'm'],
  wind: ['wind-speed', 'm/s'],
  cur: ['current-speed', 'm/s'],
  roll: ['roll', 'deg'],
  pitch: ['pitch', 'deg'],
  h: ['ice-thickness', 'm'],
  v: ['ice-drift-speed', 'm/s'],
  keel: ['ice-keel-depth', 'm'],
  p: ['ice-pressure', 'MPa'],
  acc: ['acceleration', 'm/s2'],
  f: ['force', 'kN'],
  len: ['length', 'm'],
  d: ['displacement', 'mm'],
  sink: ['settlement', 'mm'],
};

/** Sends JSON messages for two minutes, first of the calm values and then with the changes, and gives the check after each. */
export function drive(id, settings, calm, storm) {
  const channels = Object.fromEntries(
    Object.keys(calm).map((name) => {
      const [kind, unit] = kinds[name.replace(/\d$/, '')];
      return [
        name,
        {
          kind,
          unit,
          rateHz: 4,
          heightM: kind === 'air-gap' ? 20 : 10,
          quality: { flatS: false, spike: false },
        },
      ];
    }),
  );
  const rig = new TwinRig(platformWith({ points: {}, channels, ...settings }));
  const intake = new Intake(rig.platform, new MemoryStore());
  return [calm, { ...calm, ...storm }].map((feeds) => {
    for (let step = 0; step < (feeds.wind === undefined && feeds.roll === undefined ? 7 : 61); step++) {
      const second = (rig.nowMs - startMs) / 1000;
      const values = Object.entries(feeds).map(([name, feed]) => [
        name,
        Array.from({ length: 40 }, (_, i) => (typeof feed === 'function' ? feed(second + i / 4) : feed)),
      ]);
      const payload = Buffer.from(JSON.stringify({ time: rig.nowMs, channels: Object.fromEntries(values) }));
      rig.nowMs += 10_000;
      for (const block of intake.take({ topic: 'a', payload, receivedMs: rig.nowMs, retained: false }).blocks)
        rig.twin.accept(block, rig.nowMs);
      rig.twin.tick(rig.nowMs);
    }
    return rig.check(id);
  });
}

export function cases(rows) {
  test.each(
    rows.map((row) => [`${row[0]} ${row[1].rules ?? ''} ${row[1].type ?? ''} ${row[1].mode ?? ''}`, ...row]),
  )('%s', (_, id, settings, calm, storm, utilisation, tolerance = 1e-6) => {
    const [before, after] = drive(id, settings, calm, storm);
    expect(
      [before.state, after.state],
      `${before.reason ?? before.utilisation} ${after.reason ?? after.utilisation}`,
    ).toEqual(['ok', 'exceeded']);
    expect(
      Math.abs(after.utilisation / utilisation - 1),
      `${after.utilisation} for ${utilisation}`,
    ).toBeLessThan(tolerance);
  });
}

export const gost = { rules: 'gost-71120' };
export const bv = { type: 'jack-up', rules: 'bv-nr534' };
export const dnv = {
  type: 'semi-submersible',
  rules: 'dnv-c103',
  factors: { material: 1.15, staticLoad: 1, environmentalLoad: 1.3 },
};
export const site = { waterDepthM: 40, waterLevelM: 0, currentMs: 0 };
export const leg = (xM, yM, more) => ({
  xM,
  yM,
  diameterM: 2,
  marineGrowthMm: 0,
  dragCoefficient: 1,
  inertiaCoefficient: 2,
  ...more,
});
export const calmSea = { hs: 0.5, tz: 9 };

/* With the waves flat, the loads are those of wind and current, which have closed forms. */
export const windage = { deck: { headAreaM2: 1000, beamAreaM2: 1000, heightM: 10, shapeCoefficient: 1 } };
export const still = { hs: 0, tz: 9, wind: 1, cur: 0 };
export const blowing = { wind: 40, cur: 2 };
// BV Sec 5 4.3.4 at 45°, the worst side of a square deck.
export const quartering = 4 / 3;
export const currentKN = 0.5 * 1.025 * 2 * 2 ** 2 * 40;
