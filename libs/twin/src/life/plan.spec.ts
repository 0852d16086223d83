import { growthPace, snCurve } from '@plimsoll/rules';
import { seededNormal, seededRandom } from '@test/random';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { jointReliability, JointRecords, Planner } from '../index';

const yearMs = 365.25 * 86_400_000;
const ageOn = (day) => 5 + (Date.parse(day) - startMs) / yearMs;

/** Five years old, with 25 to go, and nothing but prior damage. */
function twinOf(joints, inspection = {}) {
  const points = Object.entries(joints).map(([id, more]) => [
    id,
    { stress: { g1: 1 }, element: 'primary', steel, fatigue: { ...fatigue, ...more } },
  ]);
  const installedOn = new Date(startMs - 5 * yearMs).toISOString();
  return new TwinRig(
    platformWith({ installedOn, serviceLifeYears: 30, points: Object.fromEntries(points), inspection }),
  ).twin;
}

/** The share of the joints in service that fail in each year of age. One in which a crack is found is made as new, and left out. */
function simulate(count, perYear, inspectedAges) {
  const [normal, random] = [seededNormal(1), seededRandom(2)];
  const pace = growthPace(snCurve(fatigue.curve), perYear);
  const [failed, served] = [new Float64Array(30), new Float64Array(30)];
  for (let i = 0; i < count; i++) {
    const life =
      (10 ** (0.4 + 0.2 * normal()) * Math.exp(0.2936 * normal())) / (perYear * Math.exp(normal()));
    // da/dt = K a^1.125, so a^−0.125 falls evenly while the crack grows.
    const [first, last] = [(-0.1 * Math.log(1 - random())) ** -0.125, 25 ** -0.125];
    const depthAt = (age) => (last + (first - last) * Math.min(1, pace * (1 - age / life))) ** -8;
    const foundAge = inspectedAges.find(
      (age) => age < life && random() > 1 / (1 + (depthAt(age) / 1.16) ** 0.9),
    );
    for (let age = 5; age < Math.min(30, foundAge ?? life); age++) served[age]++;
    if (foundAge === undefined && life < 30) failed[Math.floor(life)]++;
  }
  return { failed: failed.slice(5), served: served.slice(5) };
}

test.each([
  [0.02, 1e-4, 1e6],
  [0.06, 1e-3, 2e5],
])(
  'simulated joints with prior damage %d, kept to the plan, fail no more often than %d',
  (priorDamage, target, count) => {
    const [plan] = new Planner(twinOf({ a: { priorDamage } }), { target }).plan().joints;
    const [kept, left] = [plan.inspections.map(ageOn), []].map((ages) =>
      simulate(count, priorDamage / 5, ages),
    );
    const shares = ({ failed, served }) => failed.map((failures, i) => failures / served[i] / target);
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    console.info(
      `target ${target}: ${plan.inspections.length} inspections; over the target, worst year ${Math.max(...shares(kept)).toFixed(2)}, mean ${mean(shares(kept)).toFixed(2)}; uninspected ${Math.max(...shares(left)).toFixed(1)}`,
    );
    expect(plan.reaches).toBe(true);
    expect(Math.max(...shares(kept))).toBeLessThan(1);
    // Nor is the plan wasteful, nor the case one that needs none.
    expect([Math.max(...shares(kept)) > 0.4, Math.max(...shares(left)) > 3]).toEqual([true, true]);
  },
);

test('the probability over time is that of the simulated joints', () => {
  const twin = twinOf({ a: { priorDamage: 0.1 } });
  const day = '2036-01-05';
  const { steps } = jointReliability(twin, 'a', { inspectMs: [Date.parse(day)] });
  const at = (age) => steps.find(({ time }) => ageOn(time) > age - 0.01);
  const [once, never] = [[ageOn(day)], []].map((ages) => simulate(2e5, 0.02, ages));
  for (const age of [10, 17, 20, 28]) {
    const { annualProbability, annualUninspected } = at(age + 0.5);
    const ratios = [
      [annualProbability, once],
      [annualUninspected, never],
    ].map(([annual, { failed, served }]) => (annual * served[age - 5]) / failed[age - 5]);
    expect(ratios).toEqual(ratios.map(() => expect.toSatisfy((ratio) => Math.abs(ratio - 1) < 0.15)));
  }
});

test('joints share campaigns, a graver consequence comes sooner, and the result repeats', () => {
  const twin = twinOf(
    {
      high: { priorDamage: 0.02, consequence: 'high' },
      medium: { priorDamage: 0.02 },
      idle: { priorDamage: 1e-4 },
      iso: { priorDamage: 0.02, curve: 'iso-19902/TJ/air' },
      fresh: {},
    },
    { campaignMonth: 5 },
  );
  const plan = new Planner(twin).plan();
  const { high, medium, idle, iso, fresh } = Object.fromEntries(
    plan.joints.map((joint) => [joint.id, joint]),
  );
  expect([high, medium, idle, iso, fresh].map(({ state }) => state)).toEqual([
    'planned',
    'planned',
    'clear',
    'unknown',
    'unknown',
  ]);
  expect([
    high.dueOn < medium.dueOn,
    medium.inspections[0] <= medium.dueOn,
    iso.reason,
    plan.reaches,
  ]).toEqual([true, true, expect.stringContaining('logStd'), null]);
  // The first cannot wait for May.
  expect(plan.campaigns.slice(1).filter(({ on }) => !/-(05|11)-01$/.test(on))).toEqual([]);
  expect(plan.campaigns.length).toBeLessThan(high.inspections.length + medium.inspections.length);
  // The design allows 0.8 in 30 years, over six times what this joint takes.
  expect(medium.design.dueOn < medium.dueOn).toBe(true);
  expect(new Planner(twin).plan()).toEqual(plan);
});

test('a life extension takes more inspections, the better method where the cheap one fails, and may be out of reach', () => {
  const twin = twinOf(
    { a: { priorDamage: 0.02 }, worn: { priorDamage: 0.6, consequence: 'high' } },
    { methods: ['flooded', 'acfm'], curves: { flooded: { throughOnly: true } } },
  );
  const [[worn, now], [, extended]] = [undefined, Date.UTC(2080, 0)].map(
    (untilMs) => new Planner(twin, { untilMs }).plan().joints,
  );
  expect([now, extended]).toMatchObject([
    { reaches: true, method: 'acfm' },
    { reaches: true, method: 'acfm' },
  ]);
  expect(extended.inspections.length).toBeGreaterThan(now.inspections.length);
  expect(worn).toMatchObject({ state: 'due', reaches: false, holdsUntil: '2026-01-05' });
});

test('doing what the plan asks ends the call for it', () => {
  const twin = twinOf({ a: { priorDamage: 0.06 } });
  const planOf = () => new Planner(twin).plan().joints[0];
  const before = planOf();
  twin
    .part(JointRecords)
    .add({ point: 'a', kind: 'inspection', finding: 'sound', method: before.method, by: 'ann' });
  expect([before.state, planOf().state, planOf().inspections]).toEqual([
    'due',
    'planned',
    before.inspections.slice(1),
  ]);
});

test('a method without a curve is named in the check of the file, and plans nothing', () => {
  const twin = twinOf({ a: { priorDamage: 0.02, methods: ['diver'] } });
  expect(twin.warnings).toContainEqual({
    setting: 'points.a.fatigue.methods',
    message: expect.stringContaining('"diver"'),
  });
  expect(new Planner(twin).plan().joints[0]).toMatchObject({ inspections: [], reaches: false });
  expect(() => new Planner(twin, { method: 'acfn' })).toThrow('Did you mean "acfm"');
});
