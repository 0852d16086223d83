import { designWaveM, dnv, dnvWaveM, g, leg, rad } from '@test/checks';
import { judged, rigWith, swell, warnedOf } from '@test/sensors';
import { describe, expect, test } from 'vitest';
import { Outlook } from '../outlook';

const { sin, cos } = Math;
const [measured, expected] = ['air-gap:measured-crest', 'air-gap:expected-crest'];
const buoy = { hs: 'wave-height', tz: 'wave-period' };
const radar = (heightM, more) => ({ kind: 'air-gap', heightM, ...more });
const fixed = { site: { waterDepthM: 45, waterLevelM: 0 }, airGap: { stillWaterM: 8 } };
/** The height that a point of the deck loses when the hull turns about its waterplane. */
const lostM = (armM, heightM, deg) => heightM - (heightM * cos(rad(deg)) - armM * sin(rad(deg)));

describe('the measured crest', () => {
  test.each([
    [{ eta: 9 }, 9 / 8],
    [{ north: 2 }, 9 / 8],
    [{ south: 4 }, 10 / 8],
  ])('is the worst of every gauge and radar: %o', (high, utilisation) => {
    const rig = rigWith({ eta: 'wave-elevation', north: radar(11), south: radar(14) }, fixed);
    const calm = { eta: 1, north: 10, south: 13 };
    rig.run(3, calm);
    expect(rig.check(measured)).toMatchObject(judged('ok', 1 / 8));
    rig.run(3, { ...calm, ...high });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', utilisation));
  });

  test('is unknown while one radar is silent, unless another exceeds', () => {
    const rig = rigWith({ north: radar(11), south: radar(14) }, fixed);
    rig.run(3, { north: 10 });
    expect(rig.check(measured)).toMatchObject({ state: 'unknown', reason: expect.stringContaining('south') });
    rig.run(1, { north: 1 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', 10 / 8));
  });

  test("is known from a radar's fallback, at that one's own height", () => {
    const rig = rigWith({ north: radar(11, { fallback: ['south'] }), south: radar(14) }, fixed);
    rig.run(3, { south: 12 });
    expect(rig.check(measured)).toMatchObject(judged('ok', 2 / 8));
  });

  test("in one sensor's long block does not clear another's alarm", () => {
    const rig = rigWith(
      { north: radar(11, { staleAfterS: 600 }), south: radar(14, { staleAfterS: 600 }) },
      fixed,
    );
    rig.run(5, { north: 1, south: 13 });
    const states = [];
    rig.twin.checks.addObserver({ observe: ({ result }) => states.push(result.state) });
    rig.nowMs += 200_000;
    rig.send('south', Array(200).fill(13), rig.nowMs - 200_000);
    expect(new Set(states)).toEqual(new Set(['exceeded']));
  });

  const semi = { ...dnv, airGap: { stillWaterM: 16, reachM: 30 } };
  const moving = { eta: 'wave-elevation', heave: 'heave', roll: 'roll' };

  test('meets a deck that heave and roll have taken down', () => {
    const rig = rigWith(moving, semi);
    rig.run(3, { eta: 10, heave: 4, roll: 0 });
    expect(rig.check(measured)).toMatchObject(judged('ok', 10 / 16));
    rig.run(3, { eta: 10, heave: -4, roll: -5 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', (14 + lostM(30, 16, 5)) / 16));
  });

  test('exceeds at once with what is left when a motion is lost, and is otherwise unknown', () => {
    const rig = rigWith(moving, semi);
    rig.run(3, { eta: 1, heave: 0, roll: 0 });
    rig.run(1, { eta: 13, heave: -4 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', 17 / 16));
    rig.run(25, { eta: 1 });
    expect(rig.check(measured).state).toBe('unknown');
    rig.run(1, { eta: 18 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', 18 / 16));
  });

  test('takes the heave of $PSXN,23 as downwards', () => {
    const feeds = { mru: { format: 'nmea', topic: 'mru', channels: { heave: 'PSXN.heave' } } };
    const rig = rigWith({ eta: 'wave-elevation', heave: 'heave' }, { ...semi, feeds });
    rig.run(3, { eta: 13, heave: 4 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', 17 / 16));
  });

  test('is not ok where heave that nothing measures could close the gap', () => {
    const rig = rigWith({ eta: 'wave-elevation' }, { ...dnv, airGap: { stillWaterM: 16 } });
    rig.run(3, { eta: 3 });
    expect(rig.check(measured).state).toBe('ok');
    rig.run(3, { eta: 9 });
    expect([rig.check(measured).state, warnedOf(rig)]).toEqual(['unknown', ['airGap.deckDropM']]);
  });

  test('is nearer to a tension-leg platform that is set down', () => {
    const tensionLeg = { tendonLengthM: 250, offset: { channels: ['x', 'y'] } };
    const rig = rigWith(
      { eta: 'wave-elevation', x: 'offset', y: 'offset' },
      { ...fixed, type: 'tension-leg', tensionLeg },
    );
    rig.run(3, { eta: 6, x: 0, y: 0 });
    expect(rig.check(measured)).toMatchObject(judged('ok', 6 / 8));
    rig.run(3, { eta: 6, x: -24, y: 32 });
    expect(rig.check(measured)).toMatchObject(judged('exceeded', (256 - Math.sqrt(250 ** 2 - 40 ** 2)) / 8));
  });
});

describe('the expected crest', () => {
  const slender = { ...fixed, airGap: { stillWaterM: 8.8 }, legs: { a: leg(0, 0, { diameterM: 1 }) } };

  test('is a floor under the clearance of RS 3.3.1.2, which asks 6.6 m here', () => {
    const rig = rigWith(buoy, slender);
    rig.run(3, { hs: 8, tz: 10 });
    // From a Fourier solution worked out apart: 14.87 m at 14 s in 45 m of water.
    expect(rig.check(expected)).toMatchObject({
      ...judged('exceeded', 9.021 / 8.8, 2),
      clause: 'no wave in the deck',
    });
  });

  test('exceeds by the ice alone while the waves are lost', () => {
    const rig = rigWith({ ...buoy, ice: 'ice-thickness' }, slender);
    rig.run(3, { ice: 1 });
    expect(rig.check(expected).state).toBe('unknown');
    rig.run(3, { ice: 2.5 });
    expect(rig.check(expected)).toMatchObject(judged('exceeded', 10.5 / 8.8));
  });

  test("starts from a radar's mean gap where that is less than the file's", () => {
    const rig = rigWith(
      { ...buoy, gap: radar(17) },
      { ...dnv, seaState: { channel: 'hs' }, airGap: { stillWaterM: 15, deckDropM: 1 } },
    );
    const neededM = 0.6 * dnvWaveM(7, 9) + 1;
    rig.run(120, { hs: 7, tz: 9, gap: swell(2, 18) });
    expect(rig.check(expected)).toMatchObject(judged('ok', neededM / 15));
    rig.run(300, { hs: 7, tz: 9, gap: swell(2, 11) });
    expect(rig.check(expected)).toMatchObject(judged('exceeded', neededM / 9));
  });

  const heeling = { ...buoy, heave: 'heave', roll: 'roll', pitch: 'pitch' };
  const sea = { hs: 3, tz: 8, heave: 0, roll: 0, pitch: 0 };
  const crestM = 0.6 * dnvWaveM(3, 8);

  test('meets the low edge of a heeled deck, and each named position', () => {
    const positions = { boats: { xM: -40, yM: 6, stillWaterM: 9 } };
    const rig = rigWith(heeling, { ...dnv, airGap: { stillWaterM: 12, reachM: 50, positions } });
    const both = () => [rig.check(expected), rig.check('air-gap:boats-expected-crest')];
    rig.run(40, sea);
    expect(both()).toMatchObject([judged('ok', crestM / 12), judged('ok', crestM / 9)]);
    rig.run(180, { ...sea, roll: 6, pitch: swell(2, -6) });
    expect(both()).toMatchObject([
      judged('exceeded', (crestM + lostM(50, 12, 10)) / 12),
      judged('exceeded', (crestM + lostM(6, 9, 6) + lostM(40, 9, 8)) / 9),
    ]);
  });

  test('is unknown in a heel that could matter, if the file does not say how far the deck reaches', () => {
    const rig = rigWith(heeling, { ...dnv, airGap: { stillWaterM: 12 } });
    rig.run(40, { ...sea, roll: 0.5 });
    expect(rig.check(expected).state).toBe('ok');
    rig.run(180, { ...sea, roll: 10 });
    expect([rig.check(expected).state, warnedOf(rig)]).toEqual(['unknown', ['airGap.reachM']]);
  });

  test('is nearer to a unit that lies deeper', () => {
    const airGap = { stillWaterM: 8, deckDropM: 0, atDraughtM: 20 };
    const rig = rigWith(
      { ...buoy, d: 'draught' },
      { ...dnv, airGap, semi: { draught: { channels: ['d'] } } },
    );
    rig.run(70, { hs: 3, tz: 8, d: 25 });
    expect(rig.check(expected)).toMatchObject(judged('exceeded', crestM / 3));
  });

  test('of a forecast comes with the heave of that sea', () => {
    const rig = rigWith({ ...buoy, heave: 'heave' }, { ...dnv, airGap: { stillWaterM: 14 } });
    rig.run(120, { hs: 4, tz: 8, heave: swell(1.2) });
    const outlook = rig.twin.part(Outlook);
    outlook.setForecast([{ timeMs: rig.nowMs + 3_600_000, hsM: 10, tzS: 10 }]);
    expect(outlook.result().steps[0].checks.find(({ id }) => id === expected)).toMatchObject(
      judged('exceeded', (0.6 * dnvWaveM(10, 10) + 3) / 14),
    );
  });

  test('is nearer to a platform that has settled', () => {
    const settings = { ...fixed, airGap: { stillWaterM: 10 }, legs: { a: leg(0, 0, { diameterM: 30 }) } };
    const rig = rigWith({ ...buoy, ice: 'ice-thickness', sink: 'settlement' }, settings);
    rig.run(3, { hs: 0.5, tz: 8, ice: 1.8, sink: 0 });
    expect(rig.check(expected)).toMatchObject(judged('ok', 0.77));
    rig.run(3, { hs: 0.5, tz: 8, ice: 1.8, sink: 2500 });
    expect(rig.check(expected)).toMatchObject(judged('exceeded', 1.02));
  });

  test('of a tension-leg platform with wide columns is that of RS 3.5.1.3', () => {
    const settings = { site: { waterDepthM: 400, waterLevelM: 0 }, airGap: { stillWaterM: 12 } };
    const rig = rigWith(buoy, { ...settings, type: 'tension-leg', tensionLeg: { columnDiameterM: 25 } });
    rig.run(3, { hs: 8, tz: 10 });
    const lengthM = (g * 10 ** 2) / (2 * Math.PI);
    expect(rig.check(expected)).toMatchObject(
      judged('exceeded', (1.2 * (25 / lengthM) ** 0.25 * designWaveM(8) + 1.5) / 12),
    );
  });
});

test("a named position's own radar judges it", () => {
  const airGap = { stillWaterM: 12, positions: { boats: { xM: 0, yM: 20, stillWaterM: 7, radar: 'r' } } };
  const rig = rigWith({ r: radar(13) }, { ...dnv, airGap });
  rig.run(2, { r: 11 });
  expect(rig.check('air-gap:boats-measured-crest')).toMatchObject(judged('ok', 2 / 7));
  rig.run(2, { r: 5 });
  expect(rig.check('air-gap:boats-measured-crest')).toMatchObject(judged('exceeded', 8 / 7));
});

test('tilt exceeds on one axis while the other is lost', () => {
  const rig = rigWith({ roll: 'roll', pitch: 'pitch' }, { tilt: { limitDeg: 1 } });
  rig.run(60, { roll: 0.5 });
  expect(rig.check('tilt:platform').state).toBe('unknown');
  rig.run(60, { roll: -1.5 });
  expect(rig.check('tilt:platform')).toMatchObject(judged('exceeded', 1.5));
});

test('settings without effect are warned of', () => {
  const airGap = { stillWaterM: 8, deckDropM: 1, reachM: 20, atDraughtM: 5 };
  const rig = rigWith({ eta: 'wave-elevation', r: 'air-gap' }, { ...fixed, airGap, tilt: { limitDeg: 1 } });
  expect(warnedOf(rig)).toEqual(
    expect.arrayContaining([
      'airGap.deckDropM',
      'airGap.reachM',
      'airGap.atDraughtM',
      'channels.r.heightM',
      'tilt.limitDeg',
    ]),
  );
});
