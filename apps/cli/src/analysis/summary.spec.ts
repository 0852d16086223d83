import { expect, test } from 'vitest';
import { checkSummary, worstChecks, worstPoints } from './summary';

test('of 300 checks the worst come first, no kind hides another, and the rest are counted', () => {
  const members = Array.from({ length: 300 }, (_, i) => ({
    kind: 'member',
    title: 'Member',
    subject: `m${i}`,
    state: i > 297 ? 'exceeded' : 'ok',
    utilisation: i / 298,
  }));
  const checks = [
    { kind: 'tilt', title: 'Tilt', subject: 'deck', state: 'ok', utilisation: 0.01 },
    ...members,
    { kind: 'air-gap', title: 'Air gap', subject: 'gap', state: 'unknown', utilisation: null },
  ];
  const subjects = worstChecks(checks).map(({ subject }) => subject);
  expect([subjects.slice(0, 4), subjects.at(-1), subjects.length]).toEqual([
    ['m299', 'm298', 'gap', 'm297'],
    'deck',
    14,
  ]);
  expect(checkSummary(checks)[0]).toMatch(/Member +2 +0 +0 +298\n/);
  expect(checkSummary(checks.slice(0, 20))).toEqual([]);
});

test('points go by the share of their allowable damage', () => {
  const points = [
    { id: 'none', samples: 0, damage: 0 },
    { id: 'a', samples: 9, damage: 0.2, allowableDamage: 1 },
    { id: 'b', samples: 0, damage: 0, modelledDamage: 0.1, allowableDamage: 0.25 },
  ];
  expect(worstPoints(points).map(({ id }) => id)).toEqual(['b', 'a', 'none']);
});
