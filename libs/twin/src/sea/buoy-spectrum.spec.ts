import { sliceBlock, spectrumBlock } from '@plimsoll/platform';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { Fatigue } from '../fatigue';
import { SensorHealth } from '../sensors/sensor-health';
import { SeaStates } from './sea-states';

const frequenciesHz = Array.from({ length: 30 }, (_, i) => (i + 1) / 100);
/** A swell of 1 m² at 0.08 Hz, and a wind sea of 0.25 m² at 0.2 Hz. */
const twoSeas = (swellDeg, windSeaDeg, spreadDeg = 0, share = 1) => ({
  frequenciesHz,
  densitiesM2PerHz: frequenciesHz.map((hz) => share * ({ 0.08: 100, 0.2: 25 }[hz] ?? 0)),
  directionsDeg:
    swellDeg === undefined ? undefined : frequenciesHz.map((hz) => (hz < 0.15 ? swellDeg : windSeaDeg)),
  spreadsDeg: frequenciesHz.map(() => spreadDeg),
});

/** A joint that gets 20 MPa for each metre of wave from ahead, and nothing from the other three sides. */
function rigOf(site) {
  const gauged = platformWith({
    site,
    channels: {
      buoy: { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 },
      g: { kind: 'stress', unit: 'MPa', rateHz: 1 },
    },
    points: {
      j: {
        stress: { g: 1 },
        element: 'primary',
        steel,
        fatigue: { ...fatigue, curve: 'dnv-c203/D/free-corrosion', spectralMethod: 'narrow-band' },
      },
    },
  });
  const functions = [0, 90, 180, 270].map((headingDeg) => ({
    headingDeg,
    points: [0.03, 0.4].map((hz) => [hz, headingDeg === 0 ? 20 : 0]),
  }));
  return new TwinRig({
    ...gauged,
    points: new Map([['j', { ...gauged.points.get('j'), stress: undefined }]]),
    tables: { ...gauged.tables, transferFunctions: new Map([['j', functions]]) },
  });
}

function report(rig, spectrum, atMs = startMs) {
  const block = spectrumBlock('buoy', atMs, spectrum);
  // In two parts, as a replay may give it.
  for (const part of [sliceBlock(block, 0, 50), sliceBlock(block, 50, block.values.length)])
    rig.twin.accept(part, rig.nowMs);
}

test("a window's sea is that of the mean of its spectra, also across a restart", () => {
  const rig = rigOf({});
  report(rig, twoSeas(0, 90, 0, 0.5));
  rig.restart();
  report(rig, twoSeas(0, 90, 0, 1.5), startMs + 600_000);
  rig.twin.finish();
  const seas = rig.twin.part(SeaStates);
  expect(seas.newest()).toMatchObject([
    {
      source: 'spectrum',
      hm0M: expect.closeTo(4 * Math.sqrt(1.25), 9),
      tzS: expect.closeTo(Math.sqrt(1.25 / (0.08 ** 2 + 0.25 * 0.2 ** 2)), 9),
      tpS: 12.5,
      directionDeg: expect.closeTo((Math.atan(0.25) * 180) / Math.PI, 3),
    },
  ]);
  const { stepHz, densityPerHz } = seas.spectrumAt(startMs);
  expect(densityPerHz.reduce((sum, density) => sum + density * stepHz, 0)).toBeCloseTo(1.25, 6);
});

// With s = 1, the spreading is (1 + cos θ) / 2π, and the share of "ahead" falls evenly to nothing at 90°.
const aheadInBroadSea = 1 / 4 + 2 / Math.PI ** 2;

test.each([
  ['only the swell from ahead', { headingDeg: 30 }, twoSeas(30, 120), 1, 0.08],
  ['only the wind sea from ahead', { headingDeg: 120 }, twoSeas(30, 120), 0.25, 0.2],
  [
    'a broad swell from ahead',
    { headingDeg: 30 },
    {
      ...twoSeas(30, 120, 180 / Math.PI),
      densitiesM2PerHz: frequenciesHz.map((hz) => (hz === 0.08 ? 100 : 0)),
    },
    aheadInBroadSea,
    0.08,
  ],
  ['the worst heading, where it is not known', {}, twoSeas(30, 210), 1, 0.08],
])('a joint feels %s', (_, site, spectrum, varianceM2, hz) => {
  const rig = rigOf(site);
  report(rig, spectrum);
  rig.run(2);
  const sigmaMPa = 20 * Math.sqrt(varianceM2);
  // The 90% fractile of the largest of N Rayleigh amplitudes.
  const largestMPa = sigmaMPa * Math.sqrt(-2 * Math.log(1 - 0.9 ** (1 / (10_800 * hz))));
  expect(rig.check('strength:j').demand / largestMPa).toBeCloseTo(1, 1.5);
  rig.twin.finish();
  rig.flush();
  // Rayleigh ranges on one slope of 3: N (2√2 σ)³ Γ(2.5) / a.
  const damage = (1800 * hz * (2 * Math.SQRT2 * sigmaMPa) ** 3 * 0.75 * Math.sqrt(Math.PI)) / 10 ** 11.687;
  expect(rig.twin.part(Fatigue).results()[0].modelledDamage / damage).toBeCloseTo(1, 1.3);
});

test('a buoy that falls silent leaves the joint unknown', () => {
  const rig = rigOf({});
  report(rig, twoSeas());
  rig.run(2);
  const before = rig.check('strength:j').state;
  rig.nowMs += 3 * 1800_000;
  rig.run(2);
  expect([before, rig.check('strength:j').state]).toEqual(['ok', 'unknown']);
});

test('the time between spectra is a hole only where one is missing', () => {
  const rig = rigOf({});
  for (const halfHours of [-5, -4, -2, -1]) report(rig, twoSeas(0, 90), startMs + halfHours * 1_800_000);
  expect(rig.twin.part(SensorHealth).results()[0]).toMatchObject({
    id: 'buoy',
    coverage: expect.closeTo(4 / 5, 3),
    holes: 1,
  });
});
