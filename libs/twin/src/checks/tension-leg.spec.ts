import { dnv } from '@test/checks';
import { judged, rigWith, swell, warnedOf } from '@test/sensors';
import { describe, expect, test } from 'vitest';
import { Fatigue } from '../fatigue';

const tendon = { tension: 'a', pretensionKN: 10_000, breakingKN: 50_000, element: 'primary' };
const section = { areaMm2: 90_000, steel: { yieldMPa: 420, thicknessMm: 36 } };
const tlp = (tensionLeg, mode = 'operating') => ({ type: 'tension-leg', mode, tensionLeg });

test.each([
  ['survival', 0.6 * 50_000],
  ['operating', 0.68 * 390 * 90],
  ['installation', 0.68 * 390 * 90],
  ['transit', 0.68 * 390 * 90],
  ['accidental', 0.68 * 390 * 90],
])('a tendon in %s mode may carry %d kN', (mode, allowableKN) => {
  const rig = rigWith({ a: 'force' }, tlp({ tendons: { a: { ...tendon, section } } }, mode));
  rig.run(2, { a: 10_000 });
  expect(rig.check('tendon-overload:a').state).toBe('ok');
  rig.run(2, { a: 33_000 });
  expect(rig.check('tendon-overload:a')).toMatchObject(judged('exceeded', 33_000 / allowableKN));
});

test('without its section, a tendon in operation is unknown where the section could govern', () => {
  const rig = rigWith({ a: 'force' }, tlp({ tendons: { a: tendon } }));
  const states = [10_000, 23_000, 31_000].map(
    (a) => (rig.run(2, { a }), rig.check('tendon-overload:a').state),
  );
  expect([states, warnedOf(rig)]).toEqual([['ok', 'unknown', 'exceeded'], ['tensionLeg.tendons.a.section']]);
});

test('a tendon that goes slack in each trough is not lost, and one that stays slack is', () => {
  const rig = rigWith({ a: 'force' }, tlp({ tendons: { a: tendon } }));
  rig.run(36, { a: swell(9000, 10_000) });
  expect([rig.check('tendon-slack:a').state, rig.check('tendon-lost:a').state]).toEqual(['exceeded', 'ok']);
  rig.run(30, { a: 900 });
  expect(rig.check('tendon-lost:a')).toMatchObject(judged('exceeded', 9100 / 7000));
});

test("a corner's tendons must be able to take over from one that is lost", () => {
  const tendons = Object.fromEntries(
    ['a', 'b', 'c'].map((id) => [id, { ...tendon, tension: id, corner: 'north' }]),
  );
  const rig = rigWith({ a: 'force', b: 'force', c: 'force' }, tlp({ tendons }));
  rig.run(2, { a: 10_000, b: 10_000, c: 10_000 });
  expect(rig.check('tendon-reserve:north')).toMatchObject(judged('ok', 0.5));
  rig.run(2, { a: 21_000, b: 22_000, c: 23_000 });
  expect(rig.check('tendon-reserve:north')).toMatchObject(judged('exceeded', 1.1));
});

test('the offset, and the tendon angle from it and from inclinometers', () => {
  const rig = rigWith(
    { a: 'force', x: 'offset', y: 'offset', p: 'inclination', q: 'inclination' },
    tlp({
      tendons: { a: { ...tendon, angles: ['p', 'q'] } },
      angleLimitDeg: 8,
      tendonLengthM: 200,
      offset: { channels: ['x', 'y'], limitM: 25 },
    }),
  );
  const checks = () =>
    ['offset:hull', 'tendon-angle:from-offset', 'tendon-angle:a'].map((id) => rig.check(id));
  rig.run(2, { x: 3, y: 4, p: 1, q: 1 });
  expect(checks().map(({ state }) => state)).toEqual(['ok', 'ok', 'ok']);
  rig.run(2, { x: -18, y: 24, p: 6, q: -8 });
  expect(checks()).toMatchObject([
    judged('exceeded', 1.2),
    judged('exceeded', 8.6269 / 8, 4),
    judged('exceeded', 1.25),
  ]);
});

describe('fatigue from a load cell', () => {
  const line = (curve, more) => ({
    ...dnv,
    points: {
      line: {
        loadCell: { channel: 'f', areaMm2: 10_000 },
        element: 'primary',
        fatigue: { curve, scf: 1, access: 'hard', designFatigueFactor: 5, priorDamage: 0.15 },
        ...more,
      },
    },
  });
  const ownSn = { stress: 'range', m1: 3, logA1: 9, thicknessExponent: 0, referenceThicknessMm: 25 };

  test.each([
    [{ tn: 'api-2sk/studless-chain', referenceKN: 3000 }, 316 / (2 / 3) ** 3],
    [{ tn: 'api-2sk/studlink-chain', referenceKN: 2500 }, 1000 / 0.8 ** 3],
    [{ tn: { k: 200, m: 4 }, referenceKN: 3000 }, 200 / (2 / 3) ** 4],
    [ownSn, 1e9 / 200 ** 3],
  ])('on %o', (curve, cyclesToFailure) => {
    const rig = rigWith({ f: 'force' }, line(curve));
    rig.run(2, { f: 500 });
    expect(rig.check('fatigue:line').state).toBe('ok');
    // 120 cycles of 2,000 kN.
    rig.run(240, { f: (s) => (s % 2 ? 500 : 2500) });
    rig.flush();
    rig.run(1, { f: 500 });
    expect(rig.twin.part(Fatigue).results()[0].damage / (120 / cyclesToFailure)).toBeCloseTo(1, 9);
    expect([rig.check('fatigue:line').state, rig.check('strength:line')]).toEqual(['exceeded', undefined]);
  });

  test.each([
    [
      line(
        { tn: 'api-2sk/studless-chain', referenceKN: 1 },
        { loadCell: undefined, steel: section.steel, stress: { s: 1 } },
      ),
      /T-N curve, which needs a tension/,
    ],
    [line(ownSn, { loadCell: { channel: 's', areaMm2: 1 } }), /It needs force/],
    [line('dnv-c203/D/air'), /loadCell.thicknessMm is missing/],
    [line(ownSn, { loadCell: undefined, stress: { s: 1 } }), /points.line.steel is missing/],
    [line(ownSn, { fatigue: undefined }), /checked for fatigue alone/],
  ])('a mistake is named, case %#', (settings, message) => {
    expect(() => rigWith({ f: 'force', s: { kind: 'stress', unit: 'MPa' } }, settings)).toThrow(message);
  });
});
