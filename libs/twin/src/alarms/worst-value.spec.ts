import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';
import { Twin } from '../twin';
import { AlarmBoard, alarmTable, floodsAmong, RemovedConditions } from './index';

const id = 'strength:joint';
const limitMPa = 0.68 * 355;
const by = { by: 'operator' };
const hourAgoMs = startMs - 3_600_000;
const changes = (rig) => rig.alarms.takeEvents().map(({ change }) => change);
const lateOf = (rig) => rig.alarms.takeEvents().filter(({ change }) => change === 'late-exceedance');

function acknowledgedAt(utilisation, alarms = {}) {
  const rig = new TwinRig(platformWith({ alarms }));
  rig.run(1, { g1: utilisation * limitMPa });
  rig.alarms.acknowledge(rig.alarms.find(id), by);
  rig.alarms.takeEvents();
  return rig;
}

describe('an acknowledged alarm', () => {
  test.each([
    ['live', (rig) => rig.run(1, { g1: 3 * limitMPa })],
    ['late', (rig) => rig.send('g1', [3 * limitMPa], hourAgoMs)],
  ])('calls again for a far worse value that comes %s, and keeps it', (_, worsen) => {
    const rig = acknowledgedAt(1.03);
    rig.restart();
    worsen(rig);
    expect(changes(rig)).toContain('escalated');
    rig.run(20, { g1: 1.05 * limitMPa });
    rig.restart();
    const { state, worst, message } = rig.alarms.find(id);
    expect(state).toBe('unacknowledged');
    expect(worst.utilisation).toBeCloseTo(3);
    expect(message).toMatch(/^Yield strength at joint has passed its limit: at worst 724.2 MPa .*\(300%/);
  });

  test('follows a creeping value in its text, and calls once that is a step over what was acknowledged', () => {
    const rig = acknowledgedAt(1.2, { checks: { strength: { callAgainStep: 0.25 } } });
    for (const utilisation of [1.3, 1.4, 1.49]) rig.run(1, { g1: utilisation * limitMPa });
    expect(changes(rig)).toEqual([]);
    expect(rig.alarms.find(id).message).toContain('(149%');
    rig.run(1, { g1: 1.51 * limitMPa });
    expect(changes(rig)).toEqual(['escalated']);
  });

  test('keeps its worst when it eases and when it clears', () => {
    const rig = acknowledgedAt(2, { offDelayS: 20 });
    rig.run(40, { g1: 0.85 * limitMPa });
    expect(rig.alarms.find(id).message).toMatch(/has come near its limit: .*\(85%.* it reached 200%/);
    rig.run(40, { g1: 0 });
    expect(rig.alarms.find(id)).toMatchObject({
      state: 'normal',
      message: expect.stringMatching(/joint passed its limit.*200%/),
    });
    rig.run(1, { g1: 0.9 * limitMPa });
    expect(rig.alarms.find(id).worst.utilisation).toBeCloseTo(0.9);
  });

  test('of data format 1 takes its value from its text', () => {
    const rig = acknowledgedAt(1.5);
    const { worst: _, ...alarm } = rig.alarms.find(id);
    const message = 'Yield strength exceeded at joint: 362.1 MPa measured, against 241.4 MPa (150%, RS 2.4).';
    rig.store.table(alarmTable).put(id, 0, { ...alarm, message });
    rig.restart();
    rig.run(1, { g1: 1.2 * limitMPa });
    expect(rig.alarms.find(id)).toMatchObject({
      acknowledged: true,
      worst: { demand: 362.1, utilisation: 1.5 },
    });
    rig.run(1, { g1: 1.7 * limitMPa });
    expect(rig.alarms.find(id).acknowledged).toBe(false);
  });
});

test('an unanswered alarm tells of each doubling, and does not put off its escalation', () => {
  const rig = new TwinRig();
  for (const utilisation of [1.1, 1.6, 2.1, 2.3, 4.5, 4.7]) rig.run(1, { g1: utilisation * limitMPa });
  expect(changes(rig)).toEqual(['raised', 'escalated', 'escalated']);
  const { annunciatedAt, raisedAt } = rig.alarms.find(id);
  expect(annunciatedAt).toBe(raisedAt);
});

test('a shelved alarm comes back when it grows', () => {
  const rig = new TwinRig();
  rig.run(1, { g1: 1.1 * limitMPa });
  rig.alarms.shelve(rig.alarms.find(id), by, rig.nowMs + 3_600_000);
  rig.run(1, { g1: 1.3 * limitMPa });
  expect(rig.alarms.find(id).state).toBe('unacknowledged');
});

describe('late data', () => {
  const block = (peaks) => Array.from({ length: 100 }, (_, i) => (peaks[i] ?? 0.1) * limitMPa);

  test('log each overload of a block at its own time, and noise about the limit as one', () => {
    const rig = new TwinRig();
    rig.run(2, { g1: 1 });
    rig.send('g1', block({ 10: 1.2, 40: 1.01, 41: 0.98, 42: 1.5, 70: 0.99, 90: 1.1 }), hourAgoMs);
    expect(
      lateOf(rig).map(({ time, comment }) => [Date.parse(time) - hourAgoMs, /\d+%/.exec(comment)[0]]),
    ).toEqual([
      [1000, '120%'],
      [4200, '150%'],
      [9000, '110%'],
    ]);
    expect(rig.alarms.find(id).worst.utilisation).toBeCloseTo(1.5);
  });

  test('log an overload that spans two blocks once', () => {
    const rig = new TwinRig();
    rig.run(2, { g1: 1 });
    rig.send('g1', block({ 99: 1.2 }), hourAgoMs);
    rig.send('g1', block({ 0: 1.1 }), hourAgoMs + 10_000);
    expect(lateOf(rig)).toHaveLength(1);
  });

  test('that are the samples of an alarm, sent again after a crash, are not logged again', () => {
    const blocks = [1.1, 1.3, 1.2].map((utilisation) => Array(10).fill(utilisation * limitMPa));
    const before = new TwinRig();
    for (const i of [0, 1]) before.send('g1', blocks[i], startMs + 1000 * i);
    const rig = new TwinRig();
    rig.store.table(alarmTable).put(id, 0, before.store.table(alarmTable).get(id));
    rig.nowMs += 120_000;
    rig.restart();
    rig.run(1, { g1: 1 });
    blocks.forEach((values, i) => rig.send('g1', values, startMs + 1000 * i));
    expect(changes(rig)).toEqual([]);
    rig.send('g1', blocks[0], startMs + 60_000);
    expect(changes(rig)).toEqual(['late-exceedance']);
  });

  test("after a crash, a lesser overload before the alarm's own does not have that logged again", () => {
    const block = [0, 1.2, 0, 0, 1.6, 0, 0, 0, 0, 0].map((utilisation) => utilisation * limitMPa);
    const before = new TwinRig();
    before.send('g1', block, startMs);
    const rig = new TwinRig();
    rig.store.table(alarmTable).put(id, 0, before.store.table(alarmTable).get(id));
    rig.nowMs += 120_000;
    rig.restart();
    rig.run(1, { g1: 1 });
    rig.send('g1', block, startMs);
    expect(lateOf(rig).map(({ time }) => Date.parse(time) - startMs)).toEqual([100]);
  });
});

describe('after a change of mode', () => {
  const asked = (action) => {
    const limits = { load: { of: 'g1', title: 'Leg load', max: { operating: 60, survival: 120 }, action } };
    const rig = new TwinRig(platformWith({ limits }));
    rig.run(1, { g1: 72 });
    rig.alarms.acknowledge(rig.alarms.find('limit:load'), by);
    return rig;
  };
  const survive = (rig) => rig.twin.setMode({ mode: 'survival', timeMs: rig.nowMs, ...by });

  test('the text stops asking for it', () => {
    const rig = asked('Stop the cranes. Change to survival mode.');
    const figures = 'at worst 72 MPa measured, against 60 MPa (120%, operating manual).';
    expect(rig.alarms.find('limit:load').message).toContain(`${figures} Go to survival mode.`);
    survive(rig);
    expect(rig.alarms.find('limit:load').message).toBe(
      `Leg load (load) has passed its limit: ${figures} That was in operating mode, which the platform has left. Stop the cranes.`,
    );
  });

  test("the new mode's limit calls again, though at a lower utilisation", () => {
    const rig = asked();
    survive(rig);
    rig.run(1, { g1: 123 });
    expect(rig.alarms.find('limit:load')).toMatchObject({
      state: 'unacknowledged',
      message: expect.stringContaining('123 MPa measured, against 120 MPa'),
    });
  });
});

test('the alarms of a renamed point and of a removed logger are closed, with the reason', () => {
  const gauge = (logger) => ({ kind: 'stress', unit: 'MPa', rateHz: 10, logger });
  const rig = new TwinRig(platformWith({ channels: { g1: gauge('a'), g2: gauge('b'), g3: gauge('c') } }));
  rig.run(60, { g1: 300 });
  const points = { other: { stress: { g1: 1 }, element: 'primary', steel } };
  rig.restart(platformWith({ channels: { g1: gauge('a'), g3: gauge('c') }, points }));
  rig.run(1, { g1: 1 });
  expect(
    rig.alarms.takeEvents().map(({ change, alarm, comment }) => [change, alarm.condition, comment]),
  ).toEqual([
    ['cleared', 'sensor:b', expect.stringContaining('has no logger or channel "b"')],
    ['cleared', id, expect.stringContaining('has no check "strength:joint"')],
  ]);
  expect(rig.alarms.find('sensor:c').active).toBe(true);
});

test('an alarm stands while the part that has its check cannot be started', () => {
  const rig = acknowledgedAt(1.5);
  class Strength {
    constructor() {
      throw new Error('broken');
    }
  }
  const twin = new Twin(rig.platform, rig.store, rig.nowMs, [Strength, RemovedConditions], () => {});
  twin.tick(rig.nowMs);
  expect(twin.part(AlarmBoard).find(id).active).toBe(true);
});

test('joints that exceed together are one group, worst first', () => {
  const factors = [1.1, 1.2, 4, 1.3, 2, 1.4];
  const points = Object.fromEntries(
    factors.map((g1, i) => [`j${i}`, { stress: { g1 }, element: 'primary', steel }]),
  );
  const rig = new TwinRig(platformWith({ points }));
  rig.run(1, { g1: limitMPa });
  const [group, ...others] = floodsAmong(rig.alarms.list());
  expect(others).toEqual([]);
  expect(group.alarms).toEqual([2, 4, 5, 3, 1, 0].map((i) => `test:strength:j${i}`));
  expect(group.message).toMatch(/^6 strength alarms. The worst: Yield strength at j2 .*400%/);
  expect(floodsAmong(rig.alarms.list().slice(0, 4))).toEqual([]);
});
