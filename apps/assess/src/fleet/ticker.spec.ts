import { defineTable } from '@plimsoll/platform';
import { Fatigue } from '@plimsoll/twin';
import { AssessRig, oneJoint, useFakeTime } from '@test/assess';
import { startMs } from '@test/twin';
import { expect, test, vi } from 'vitest';

useFakeTime(startMs);

const fail = () => {
  throw new Error('a slip');
};

function twoPlatforms(options = {}) {
  const rig = new AssessRig({ platforms: [oneJoint('alpha'), oneJoint('beta')], ...options });
  const send = (platform, value) =>
    rig.send(
      { channel: 'g1', startMs: Date.now(), periodMs: 1000, values: Float64Array.of(value) },
      platform,
    );
  return Object.assign(rig, {
    async run(seconds, value = 10) {
      for (let s = 0; s < seconds; s++) {
        for (const platform of ['alpha', 'beta']) send(platform, value + (s % 2));
        await rig.pass(1);
      }
    },
    states: (platform) =>
      Object.fromEntries(
        rig.fleet
          .twin(platform)
          .checks.results()
          .map(({ id, state }) => [id, state]),
      ),
  });
}

const allOk = { 'strength:joint': 'ok', 'fatigue:joint': 'ok' };

test("an exception in one platform's tick makes it unknown, with a diagnostic alarm, and stops no alarm", async () => {
  const rig = twoPlatforms();
  await rig.run(3);
  expect([rig.states('alpha'), rig.active()]).toEqual([allOk, []]);
  rig.fleet.twin('alpha').signals.tick = fail;
  await rig.run(3);
  expect(rig.states('alpha')).toEqual({ 'strength:joint': 'unknown', 'fatigue:joint': 'unknown' });
  expect(rig.states('beta')).toEqual(allOk);
  expect(rig.fleet.alarms()).toMatchObject([
    { id: 'alpha:fault:platform', priority: 'diagnostic', message: expect.stringContaining('a slip') },
  ]);
  await rig.run(1, 400);
  expect(rig.active()).toEqual(expect.arrayContaining(['alpha:strength:joint', 'beta:strength:joint']));
});

test.each([
  ['tick', (fatigue) => vi.spyOn(fatigue, 'tick')],
  ['flush', (fatigue) => vi.spyOn(fatigue, 'flush')],
  ['samples', (fatigue) => vi.spyOn(fatigue.joints.get('joint').ledger, 'count')],
])(
  "an exception in one part's %s makes only its checks unknown, until it has long been quiet",
  async (_, spyOn) => {
    const rig = twoPlatforms();
    await rig.run(2);
    const slip = spyOn(rig.fleet.twin('alpha').part(Fatigue)).mockImplementation(fail);
    await rig.run(3);
    expect(rig.states('alpha')).toEqual({ ...allOk, 'fatigue:joint': 'unknown' });
    expect([rig.states('beta'), rig.active()]).toEqual([allOk, ['alpha:fault:fatigue']]);
    slip.mockRestore();
    await rig.run(2);
    expect(rig.active()).toEqual(['alpha:fault:fatigue']);
    vi.setSystemTime(Date.now() + 1_200_000);
    await rig.run(2);
    expect(rig.active()).not.toContain('alpha:fault:fatigue');
  },
);

test("another module's work that throws has its own alarm, and the ticks go on", async () => {
  const rig = twoPlatforms();
  rig.ticker.afterAll('alarm routes', fail);
  await rig.run(3);
  expect(rig.active()).toEqual(['alpha:fault:alarm-routes', 'beta:fault:alarm-routes']);
  expect([rig.states('alpha'), rig.fleet.commits > 1]).toEqual([allOk, true]);
});

test('a part whose stored state is damaged is left out, and the rest start and alarm', async () => {
  const first = twoPlatforms();
  await first.run(2);
  first.state.scope('alpha').table(defineTable('fatigue-epochs')).put('joint', 0, { epochs: 7 });
  first.fleet.commit();
  const rig = twoPlatforms({ dataDir: first.copyOfData() });
  await rig.run(2, 400);
  expect(rig.states('alpha')).toMatchObject({ 'part:fatigue': 'unknown', 'strength:joint': 'exceeded' });
  expect(rig.active()).toEqual(expect.arrayContaining(['alpha:fault:fatigue', 'alpha:strength:joint']));
  expect(rig.joint('beta').samples).toBe(4);
});
