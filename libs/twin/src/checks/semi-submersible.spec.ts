import { dnv, dnvWaveM, g, rad } from '@test/checks';
import { judged, rigWith, swell, warnedOf } from '@test/sensors';
import { describe, expect, test } from 'vitest';

const { sin, cos, exp, PI } = Math;
const kPaPerM = 1.025 * g;
const both = {
  ...dnv,
  factors: { ...dnv.factors, otherCombination: { staticLoad: 1.3, environmentalLoad: 0.7 } },
};

describe('deck acceleration', () => {
  const rigOf = (acc, tilts = { roll: 'roll', pitch: 'pitch' }) =>
    rigWith(
      { acc: { kind: 'acceleration', ...acc }, ...tilts },
      { ...dnv, semi: { deckAccelerations: { acc: 2.5 } } },
    );

  test.each([
    [{ axis: 'y', gravity: 'removed' }, -1.5, 1.5 + g * sin(rad(8))],
    [{ axis: 'x', gravity: 'removed' }, 1.5, 1.5 + g * sin(rad(6))],
    [{}, 1.5, 1.5 + g * sin(rad(10))],
    [{ axis: 'y', gravity: 'included' }, 1.5, 1.5],
    [{ axis: 'z', gravity: 'removed' }, -1.5, 1.5],
    [{ axis: 'z', gravity: 'included' }, g - 1.5, 1.5],
  ])('of a channel with %o', (acc, reading, demand) => {
    const rig = rigOf(acc);
    rig.run(2, { acc: reading, roll: 8, pitch: -6 });
    expect(rig.check('deck-acceleration:acc')).toMatchObject(
      judged(demand > 2.5 ? 'exceeded' : 'ok', demand / 2.5),
    );
    expect(warnedOf(rig).includes('channels.acc.gravity')).toBe(acc.gravity === undefined);
  });

  test('is a lower bound without the tilt', () => {
    const rig = rigOf({ gravity: 'removed' }, {});
    rig.run(2, { acc: 1 });
    expect([rig.check('deck-acceleration:acc').state, warnedOf(rig)]).toEqual([
      'unknown',
      ['channels.acc.gravity'],
    ]);
    rig.run(2, { acc: 3 });
    expect(rig.check('deck-acceleration:acc')).toMatchObject(judged('exceeded', 1.2));
  });
});

describe('tanks', () => {
  const tank = { headM: 20, acceleration: 'acc', designKPa: 270 };

  test.each([
    [0.1, 'warning', 1.3 + (0.7 * 0.1) / g],
    [1, 'exceeded', 1.3 + 0.7 / g],
    [6, 'exceeded', 1 + (1.3 * 6) / g],
  ])('take the worse combination at %d m/s²', (acc, state, factor) => {
    const rig = rigWith({ acc: 'acceleration' }, { ...both, semi: { tanks: { a: tank } } });
    rig.run(2, { acc });
    expect(rig.check('tank-pressure:a')).toMatchObject(judged(state, (20 * kPaPerM * factor) / 270));
  });

  test('are unknown where a combination that is not given could govern', () => {
    const rig = rigWith({ acc: 'acceleration' }, { ...dnv, semi: { tanks: { a: tank } } });
    rig.run(2, { acc: 1 });
    expect([rig.check('tank-pressure:a').state, warnedOf(rig)]).toEqual([
      'unknown',
      ['factors.otherCombination'],
    ]);
  });

  test('follow their level and their liquid, also without the accelerometer', () => {
    const tanks = { a: { ...tank, level: 'level', densityKgM3: 1200 } };
    const rig = rigWith({ acc: 'acceleration', level: 'length' }, { ...both, semi: { tanks } });
    const checks = () => [rig.check('tank-level:a'), rig.check('tank-pressure:a')];
    rig.run(2, { acc: 1, level: 10 });
    expect(checks()).toMatchObject([judged('ok', 0.5), judged('ok', (12 * (1.3 * g + 0.7)) / 270)]);
    rig.run(25, { level: 21 });
    expect(checks()).toMatchObject([
      judged('exceeded', 1.05),
      judged('exceeded', (21 * 1.2 * 1.3 * g) / 270),
    ]);
  });
});

describe('sea pressure', () => {
  const channels = { hs: 'wave-height', tz: 'wave-period', heave: 'heave', roll: 'roll' };
  const point = { draughtM: 22, heightM: 2, designKPa: 300 };
  const shell = { a: { ...point, xM: 0, yM: -30 } };
  const calm = { hs: 1, tz: 8, heave: 0, roll: 0 };
  const depthAt = (deg) => 20 * cos(rad(deg)) + 30 * sin(rad(deg));

  test('takes the worse combination, with the list and the heave', () => {
    const rig = rigWith(channels, { ...both, semi: { shell } });
    const [small, large] = [0.6 * dnvWaveM(1, 8), 0.6 * dnvWaveM(9, 10) + 2];
    rig.run(40, { ...calm, hs: 0 });
    expect(rig.check('sea-pressure:a')).toMatchObject(judged('ok', (0.9 * kPaPerM * 1.3 * 20) / 300));
    rig.run(180, { ...calm, roll: 2 });
    expect(rig.check('sea-pressure:a').demand).toBeCloseTo(
      0.9 * kPaPerM * (1.3 * depthAt(2) + 0.7 * small),
      6,
    );
    rig.run(180, { hs: 9, tz: 10, heave: swell(2), roll: 2 });
    expect(rig.check('sea-pressure:a')).toMatchObject(
      judged('exceeded', (0.9 * kPaPerM * (depthAt(2) + 1.3 * large)) / 300),
    );
  });

  test('on a damaged unit is the whole head to the heeled waterline, also while the waves are lost', () => {
    const rig = rigWith(channels, { ...both, mode: 'accidental', semi: { shell } });
    rig.run(40, calm);
    expect(rig.check('sea-pressure:a').state).toBe('ok');
    rig.run(180, { heave: 0, roll: 15 });
    expect(rig.check('sea-pressure:a')).toMatchObject({
      ...judged('exceeded', (kPaPerM * depthAt(15)) / ((300 * 1.15) / 1.33)),
      clause: 'DNV 3.8.5',
    });
  });

  test('is unknown in a heel at a point without a position', () => {
    const rig = rigWith(channels, { ...both, mode: 'accidental', semi: { shell: { a: point } } });
    rig.run(40, { ...calm, roll: 15 });
    expect([rig.check('sea-pressure:a').state, warnedOf(rig)]).toEqual(['unknown', ['semi.shell.a']]);
  });

  test('under RS is no less than that of 3.2.3.4', () => {
    const factors = { staticLoad: 1, environmentalLoad: 1 };
    const rig = rigWith(channels, { type: 'semi-submersible', factors, semi: { shell } });
    rig.run(40, calm);
    const decay = exp((-20 * 4 * PI ** 2) / (g * 64));
    expect(rig.check('sea-pressure:a')).toMatchObject({
      demand: expect.closeTo(kPaPerM * (20 + 0.75 * 1.324 * decay), 2),
      clause: 'RS 3.2.3.3, 3.2.3.4',
    });
  });
});

test('the draught is judged by the band of the mode', () => {
  const allowed = { operating: { leastM: 22, greatestM: 24 }, survival: { leastM: 18, greatestM: 19 } };
  const rig = rigWith(
    { a: 'draught', b: 'draught' },
    { ...dnv, semi: { draught: { channels: ['a', 'b'], allowed } } },
  );
  rig.run(120, { a: swell(2, 23), b: 23.6 });
  expect(rig.check('draught:hull')).toMatchObject(judged('ok', 0.3));
  rig.twin.setMode({ mode: 'survival', timeMs: rig.nowMs, by: 'operator' });
  expect(rig.check('draught:hull')).toMatchObject(judged('exceeded', 4.8 / 0.5));
});

test('mooring lines that are each within their limit overload their column together, also with one lost', () => {
  const moorings = Object.fromEntries(['a', 'b', 'c'].map((id) => [id, { tension: id, supportKN: 8000 }]));
  const semi = { moorings, mooringGroups: { column: { lines: ['a', 'b', 'c'], designKN: 13_000 } } };
  const rig = rigWith({ a: 'force', b: 'force', c: 'force' }, { ...both, semi });
  rig.run(2, { a: 1000, b: 2000, c: 3000 });
  expect(rig.check('mooring-group:column')).toMatchObject(judged('ok', 0.6));
  rig.run(2, { a: 3000, b: 4000, c: 5000 });
  expect([rig.check('mooring-group:column'), rig.check('mooring-support:c').state]).toMatchObject([
    judged('exceeded', 1.2),
    'ok',
  ]);
  rig.run(25, { b: 5500, c: 5500 });
  expect(rig.check('mooring-group:column')).toMatchObject(judged('exceeded', 1.1));
});

test.each([
  [{ bilge: 0.3 }, 1.5],
  [{ wet: 1 }, 2],
])('a leak shows by %o', (leaking, utilisation) => {
  const rig = rigWith(
    { bilge: 'length', wet: 'leak' },
    { compartments: { leg: { level: 'bilge', limitM: 0.2, detector: 'wet' } } },
  );
  rig.run(2, { bilge: 0.02, wet: 0 });
  expect(rig.check('leak:leg')).toMatchObject(judged('ok', 0.1));
  rig.run(2, { bilge: 0.02, wet: 0, ...leaking });
  expect(rig.check('leak:leg')).toMatchObject(judged('exceeded', utilisation));
});

test.each([
  [
    { mooringGroups: { a: { lines: ['x', 'y'], designKN: 1 } } },
    /names line "x", which is not under semi.moorings/,
  ],
  [{ draught: { channels: ['f'] } }, /whose kind is force. It needs draught/],
  [{ shell: { a: { draughtM: 1, heightM: 0, designKPa: 1, xM: 3 } } }, /both xM and yM/],
])('%o is refused', (semi, message) => {
  expect(() => rigWith({ f: 'force' }, { ...dnv, semi })).toThrow(message);
});
