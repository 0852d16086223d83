import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import {
  Fatigue,
  jointReliability,
  JointRecords,
  Life,
  lifeReviewRows,
  Planner,
  reportLifeReview,
} from '../index';

const [dayMs, yearMs] = [86_400_000, 365.25 * 86_400_000];
const ago = (years) => Math.round(startMs - years * yearMs);
const installed = (years) => ({ installedOn: new Date(ago(years)).toISOString() });

function rigOf(more = {}, settings = installed(14), point = {}) {
  const joint = { stress: { g1: 1 }, element: 'primary', steel, fatigue: { ...fatigue, ...more }, ...point };
  const rig = new TwinRig(
    platformWith({
      channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 0.1 } },
      points: { joint },
      ...settings,
    }),
  );
  return Object.assign(rig, {
    /** Cycles of one range, 180 to the hour. */
    load(hours, rangeMPa = 100) {
      const fromMs = rig.nowMs;
      rig.nowMs += hours * 3_600_000;
      rig.send(
        'g1',
        Array.from({ length: 360 * hours }, (_, i) => (i % 2) * rangeMPa),
        fromMs,
      );
      rig.twin.tick(rig.nowMs);
      rig.flush();
      return rig;
    },
    add: (record) =>
      rig.twin.part(JointRecords).add({ point: 'joint', by: 'ann', kind: 'inspection', ...record }),
    withdraw: (supersedes) => rig.add({ kind: 'withdrawal', supersedes, reason: 'wrong joint' }),
    result: () => rig.twin.part(Fatigue).results()[0],
    life: () => rig.twin.part(Life).results()[0],
    plan: (options) => new Planner(rig.twin, options).plan().joints[0],
    review: () =>
      reportLifeReview(rig.twin, {
        plan: new Planner(rig.twin).plan(),
        lives: rig.twin.part(Life).results(),
      }),
  });
}
const hourOf100MPa = (180 * 100 ** 3) / 10 ** 12.164;

describe('a repair', () => {
  test('in the first of 14 years keeps the prior damage that came after it', () => {
    const rig = rigOf({ priorDamage: 1.1 }).load(1);
    expect(rig.add({ kind: 'repair', timeMs: ago(13.6) }).damage).toBeCloseTo((1.1 * 0.4) / 14, 6);
    rig.restart();
    expect(rig.result().priorDamage).toBeCloseTo((1.1 * 13.6) / 14, 6);
    expect(rig.check('fatigue:joint').state).toBe('exceeded');
  });

  test('before monitoring takes nothing off where the age is not known', () => {
    const rig = rigOf({ priorDamage: 1.1 }, {}).load(1);
    rig.add({ kind: 'repair', timeMs: ago(3) });
    expect(rig.result().priorDamage).toBe(1.1);
  });

  test('that is withdrawn or dated anew gives the damage back', () => {
    const rig = rigOf({ priorDamage: 0.3 }).load(62);
    const hours = () => (rig.result().totalDamage - rig.result().priorDamage) / hourOf100MPa;
    rig.add({ kind: 'repair' });
    rig.load(48);
    expect([rig.result().priorDamage, hours()]).toEqual([0, expect.closeTo(48, 1)]);
    rig.add({ kind: 'repair', supersedes: 1, reason: 'a day early', timeMs: rig.nowMs - 3 * dayMs });
    expect(hours()).toBeCloseTo(72, 1);
    rig.withdraw(2);
    rig.restart();
    rig.load(10);
    expect([rig.result().priorDamage, hours(), rig.result().repairedAt]).toEqual([
      0.3,
      expect.closeTo(120, 1),
      null,
    ]);
    const statuses = rig.twin
      .part(JointRecords)
      .list()
      .map(({ number, status }) => [number, status]);
    expect(Object.fromEntries(statuses)).toEqual({ 1: 'superseded', 2: 'withdrawn', 3: 'standing' });
    expect(rig.alarms.list()).toEqual([]);
  });
});

describe('an inspection that finds nothing', () => {
  const probability = (record) => {
    const rig = rigOf({ priorDamage: 0.5 }).load(1, 10);
    const { damage } = record ? rig.add({ finding: 'sound', ...record }) : {};
    return { damage, failed: rig.life().probabilityOfFailure };
  };

  test('is credited at the damage of its own date, and by its method', () => {
    const [none, early, late, dry, boat] = [
      undefined,
      { method: 'MPI', timeMs: ago(13.5) },
      { method: 'MPI', timeMs: ago(2) },
      { method: 'mpi dry', timeMs: ago(2) },
      { method: 'from a boat', timeMs: ago(2) },
    ].map(probability);
    // Φ(ln(0.5 / 10^0.4) / √(0.546² + 1²))
    expect(none.failed).toBeCloseTo(0.0783, 3);
    expect([early.damage, late.damage]).toEqual([expect.closeTo(0.25 / 14, 6), expect.closeTo(6 / 14, 6)]);
    expect(early.failed / none.failed).toBeCloseTo(1, 1);
    expect([late.failed < none.failed / 10, dry.failed < late.failed, boat.failed]).toEqual([
      true,
      true,
      none.failed,
    ]);
  });

  test('within the record has the damage that was counted by then', () => {
    const rig = rigOf({ priorDamage: 0.1 }).load(100);
    expect(
      (rig.add({ finding: 'sound', timeMs: startMs + 30 * 3_600_000 }).damage - 0.1) / hourOf100MPa,
    ).toBeCloseTo(30, 1);
  });
});

describe('a found crack', () => {
  const state = (rig) => [rig.check('fatigue:joint').state, rig.alarms.find('cracked:joint').active];

  test('is not ok at once, and outlasts a look that finds nothing', () => {
    const rig = rigOf({ priorDamage: 0.01 }).load(1);
    expect(rig.check('fatigue:joint').state).toBe('ok');
    rig.add({ finding: 'cracked' });
    expect(state(rig)).toEqual(['exceeded', true]);
    rig.load(1).add({ finding: 'sound', method: 'mpi' });
    rig.restart();
    rig.load(1);
    expect(state(rig)).toEqual(['exceeded', true]);
    expect(rig.life()).toMatchObject({
      remainingYears: { p90: 0 },
      probabilityOfFailure: 1,
      crack: { note: expect.stringContaining('depth') },
    });
    expect(rig.plan()).toMatchObject({ state: 'cracked', reaches: false });
    rig.withdraw(1);
    expect(state(rig)).toEqual(['ok', false]);
    rig.add({ finding: 'cracked', depthMm: 2 });
    rig.add({ kind: 'repair' });
    expect(rig.alarms.find('cracked:joint').active).toBe(false);
    rig.withdraw(5);
    expect(state(rig)).toEqual(['exceeded', true]);
  });

  test('is not given centuries because little damage was counted', () => {
    const rig = rigOf().load(1, 1);
    rig.add({ finding: 'cracked', depthMm: 4 });
    expect(rig.life().yearsToFailure.p50).toSatisfy((years) => years > 0.3 && years < 14);
  });

  test('goes on at the speed that brought it there', () => {
    const rig = rigOf({ priorDamage: 1, curve: 'dnv-c203/D/free-corrosion' }).load(1, 1);
    rig.add({ finding: 'cracked', depthMm: 4, method: 'acfm' });
    const { plan, crackGrowth } = jointReliability(rig.twin, 'joint');
    // From the median flaw to 4 mm took 14 years, and ∫ da / a^1.125 goes as a^−0.125.
    const years = (14 * (4 ** -0.125 - 25 ** -0.125)) / (0.069 ** -0.125 - 4 ** -0.125);
    const { p10, p50, p90 } = plan.crack.yearsToThrough;
    expect([p10 < years, Math.abs(Math.log(p50 / years)) < 0.3, p90 > years]).toEqual([true, true, true]);
    expect([crackGrowth[0].p50Mm, crackGrowth.at(-1).p10Mm]).toEqual([expect.closeTo(4, 0), 25]);
  });
});

test('a joint whose damage is all modelled has the spread of its model, or the error that was measured', () => {
  const rig = rigOf({ logStd: 0.2 }, {});
  const joint = rig.twin.part(Fatigue).joints.get('joint');
  // The damage at which the S-N scatter alone gives 1.9e-5.
  const damage = 10 ** 0.4 * Math.exp(-4.119 * 0.5461);
  joint.models.push({
    name: 'spectral',
    periods: () => [],
    total: () => damage,
    exposure: () => ({ seconds: 0, missingS: 0 }),
  });
  expect(rig.life().probabilityOfFailure / 7.7e-3).toBeCloseTo(1, 1);
  const withError = (error) =>
    Object.assign(joint, { modelError: () => error }) && rig.life().probabilityOfFailure;
  expect([withError(0.02) < 1e-3, withError(0.3) > 2e-2]).toEqual([true, true]);
});

test('damage that is nearly all prior is not called measured', () => {
  const [old, young] = [0.4, 0].map((priorDamage) => rigOf({ priorDamage }).load(1));
  expect([old, young].map((rig) => [rig.result().mostly, rig.check('fatigue:joint').provenance])).toEqual([
    ['prior', 'estimated'],
    ['measured', 'measured'],
  ]);
});

test('a service life that is used 2.4 times over, and a joint that is due, are alarms until they are dealt with', () => {
  // 0.8 is reached in 27.5 / 2.4 years.
  const rig = rigOf({ priorDamage: (0.8 * 2.4 * 4) / 27.5 }, installed(4)).load(1, 1);
  const active = () =>
    rig.alarms.list().flatMap(({ condition, active: isActive }) => (isActive ? [condition] : []));
  rig.review();
  expect(rig.life().serviceLife.utilisation).toBeCloseTo(2.4, 2);
  expect(active()).toEqual(['inspection-due:plan', 'service-life:plan']);
  const [row] = lifeReviewRows({ plan: new Planner(rig.twin).plan(), lives: [] });
  expect(row).toMatchObject({
    measurement: 'inspection_plan',
    tags: { point: 'joint' },
    fields: { state: 'due', dueOn: '2026-01-05', dueInYears: 0 },
  });
  rig.add({ kind: 'repair' });
  rig.review();
  expect(active()).toEqual(['service-life:plan']);
});

test('a few hours of record give a wide band and a warning', () => {
  const { remainingYears, basis } = rigOf({}).load(3, 60).life();
  expect([remainingYears.p90 / remainingYears.p10 > 20, basis.warnings]).toEqual([
    true,
    [expect.stringContaining('3.0 hours')],
  ]);
});

test.each([
  [{ kind: 'withdrawal', supersedes: 9 }, 'has no record 9'],
  [{ kind: 'withdrawal', supersedes: 1 }, 'is withdrawn already'],
  [{ kind: 'withdrawal', supersedes: 2 }, 'is a withdrawal'],
  [{ finding: 'cracked', depthMm: 80 }, 'built 25 mm thick'],
  [{ kind: 'gauging', thicknessMm: 240 }, 'built 25 mm thick'],
  [{ kind: 'gauging', point: 'jont', thicknessMm: 24 }, 'Did you mean "joint"'],
  [{ finding: 'sound', timeMs: ago(-1) }, 'in the future'],
])('%j is refused, and nothing is written', (record, message) => {
  const rig = rigOf();
  rig.withdraw(rig.add({ finding: 'sound' }).number);
  expect(() => rig.add(record)).toThrow(message);
  rig.restart();
  expect(rig.twin.part(JointRecords).list()).toHaveLength(2);
});

test('gaugings replace the assumed corrosion, in its check and in buckling', () => {
  const rig = rigOf({}, installed(10), {
    corrosion: { mmPerYear: 0.1, allowanceMm: 4 },
    plate: { lengthMm: 6000, widthMm: 3000 },
  });
  const demands = () => {
    rig.run(20, { g1: -20 });
    return ['corrosion:joint', 'plate-buckling:joint'].map((id) => rig.check(id).demand);
  };
  const [assumedMm, buckling] = demands();
  rig.add({ kind: 'gauging', thicknessMm: 23, timeMs: ago(4) });
  rig.add({ kind: 'gauging', thicknessMm: 21.5, timeMs: ago(2) });
  // 3.5 mm, and two years at the latest rate of 0.75 mm. Elastic buckling goes with the square of the thickness.
  expect([assumedMm, ...demands()]).toEqual([
    expect.closeTo(1, 3),
    expect.closeTo(5, 2),
    expect.closeTo(buckling * (24 / 20) ** 2, 3),
  ]);
  expect(rig.check('corrosion:joint').state).toBe('exceeded');
  rig.withdraw(2);
  expect(demands()[0]).toBeCloseTo(2 + 4 / 3, 2);
});

describe('a finding and a repair of one date', () => {
  const [crack, repair] = [{ finding: 'cracked', depthMm: 2 }, { kind: 'repair' }];

  test.each([
    ['a crack found in the repair stays when the repair is corrected', [repair, crack], repair, true],
    [
      'a repaired crack stays repaired when its depth is corrected',
      [crack, repair],
      { ...crack, depthMm: 3 },
      false,
    ],
    [
      'a crack that was first entered as sound is not taken as repaired',
      [{ finding: 'sound' }, repair],
      crack,
      true,
    ],
  ])('%s', (_, records, correction, isCracked) => {
    const rig = rigOf({ priorDamage: 0.05 });
    for (const record of records) rig.add({ ...record, timeMs: ago(2) });
    rig.add({ ...correction, supersedes: 1, reason: 'a slip' });
    expect(rig.check('fatigue:joint').state === 'exceeded').toBe(isCracked);
    rig.restart();
    expect(rig.life().crack !== null).toBe(isCracked);
  });
});

test('a repair before the start of service does not bring the prior damage forward', () => {
  const rig = rigOf({ priorDamage: 0.14 });
  rig.add({ kind: 'repair', timeMs: ago(20) });
  expect(rig.add({ finding: 'sound', method: 'mpi', timeMs: ago(13) }).damage).toBeCloseTo(0.01, 6);
});

describe('years before monitoring without a prior damage', () => {
  const planOf = (designDamage, settings) =>
    rigOf({ designDamage }, { serviceLifeYears: 30, ...settings }).plan();

  test('leave the dates of a plan in doubt', () => {
    expect(planOf(0.4, installed(0.5))).toMatchObject({ state: 'planned', reaches: true });
    for (const settings of [installed(14), {}])
      expect(planOf(0.4, settings)).toMatchObject({
        state: 'unknown',
        reaches: null,
        dueOn: expect.any(String),
        warnings: expect.arrayContaining([expect.stringMatching(/No damage is counted/)]),
      });
  });

  test('leave a joint clear only if it would be so with them', () => {
    expect(planOf(0.1, installed(14))).toMatchObject({ state: 'unknown', dueOn: null, reaches: null });
    expect(planOf(0.001, installed(14))).toMatchObject({ state: 'clear', reaches: true });
  });
});
