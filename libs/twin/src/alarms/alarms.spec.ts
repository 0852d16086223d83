import { gaussianRecord, seaDensity, seededRandom } from '@test/random';
import { platformWith, startMs, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';

const id = 'strength:joint';
const limitMPa = 0.68 * 355;
const by = { by: 'operator' };
const steps = {
  warn: (rig) => rig.run(11, { g1: 0.85 * limitMPa }),
  exceed: (rig) => rig.run(1, { g1: 1.1 * limitMPa }),
  nearly: (rig) => rig.run(120, { g1: 0.75 * limitMPa }),
  calm: (rig) => rig.run(75, { g1: 0.6 * limitMPa }),
  silence: (rig) => rig.run(300),
  ack: (rig) => rig.alarms.acknowledge(rig.alarms.find(id), by),
  unack: (rig) => rig.alarms.unacknowledge(rig.alarms.find(id), by),
  shelve: (rig) => rig.alarms.shelve(rig.alarms.find(id), by, rig.nowMs + 200_000),
  unshelve: (rig) => rig.alarms.unshelve(rig.alarms.find(id), by),
  remove: (rig) => rig.alarms.takeOutOfService(rig.alarms.find(id), by),
  restore: (rig) => rig.alarms.returnToService(rig.alarms.find(id), by),
  transit: (rig) => rig.twin.setMode({ mode: 'transit', timeMs: rig.nowMs, ...by }),
  operate: (rig) => rig.twin.setMode({ mode: 'operating', timeMs: rig.nowMs, ...by }),
};

const transitions = [
  ['warn', 'unacknowledged', 'high'],
  ['exceed', 'unacknowledged', 'critical'],
  ['warn ack', 'acknowledged', 'high'],
  ['warn ack unack', 'unacknowledged', 'high'],
  ['warn ack exceed', 'unacknowledged', 'critical'],
  ['exceed ack exceed', 'acknowledged', 'critical'],
  ['exceed calm', 'cleared-unacknowledged', 'critical'],
  ['exceed calm ack', 'normal', 'critical'],
  ['exceed calm warn', 'unacknowledged', 'critical'],
  ['exceed ack calm', 'normal', 'critical'],
  ['exceed ack calm warn', 'unacknowledged', 'high'],
  ['exceed ack nearly', 'acknowledged', 'high'],
  ['exceed ack nearly exceed', 'unacknowledged', 'critical'],
  ['warn nearly', 'unacknowledged', 'high'],
  ['warn ack silence', 'acknowledged', 'high'],
  ['warn shelve', 'shelved', 'high'],
  ['warn ack shelve unshelve', 'unacknowledged', 'high'],
  ['warn ack shelve silence', 'unacknowledged', 'high'],
  ['warn ack shelve calm silence', 'normal', 'high'],
  ['warn shelve exceed', 'unacknowledged', 'critical'],
  ['warn remove exceed', 'out-of-service', 'critical'],
  ['warn ack remove restore', 'unacknowledged', 'high'],
  ['warn transit', 'suppressed', 'high'],
  ['transit exceed', 'suppressed', 'critical'],
  ['transit exceed operate', 'unacknowledged', 'critical'],
];

test.each(
  transitions.flatMap((row) => [
    [...row, false],
    [...row, true],
  ]),
)('%s gives %s and %s (with restarts: %s)', (history, state, priority, restarts) => {
  const rig = new TwinRig(
    platformWith({
      type: 'jack-up',
      alarms: { offDelayS: 60, checks: { strength: { suppressInModes: ['transit'] } } },
    }),
  );
  for (const step of history.split(' ')) {
    steps[step](rig);
    if (restarts) rig.restart();
  }
  expect(rig.alarms.find(id)).toMatchObject({ state, priority });
});

const changesOf = (rig, condition) =>
  rig.alarms
    .takeEvents()
    .filter(({ alarm }) => alarm.condition === condition)
    .map(({ change }) => change);

test('20.0, 19.99, 20.0 against a limit of 20 is one alarm', () => {
  const rig = new TwinRig(platformWith({ limits: { stress: { of: 'g1', max: 20 } } }));
  for (const g1 of [20, 19.99, 20]) rig.run(30, { g1 });
  expect(changesOf(rig, 'limit:stress')).toEqual(['raised']);
});

test('the on-delay holds a warning back, but never an exceeded ultimate limit', () => {
  const rig = new TwinRig(platformWith({ alarms: { onDelayS: 30 } }));
  rig.run(20, { g1: 0.9 * limitMPa });
  expect(rig.alarms.find(id)).toBeUndefined();
  rig.send('g1', [limitMPa + 1]);
  expect(rig.alarms.find(id).priority).toBe('critical');
});

test('a wave-driven signal near its limit is one alarm for the whole storm', () => {
  const stress = gaussianRecord(seaDensity(4 * 68, 9), {
    fromHz: 0.04,
    toHz: 0.4,
    rateHz: 10,
    samples: 216_000,
    random: seededRandom(5),
  });
  const rig = new TwinRig();
  rig.run(21_600, { g1: (s) => stress[Math.round(10 * s)] });
  expect(changesOf(rig, id).filter((change) => change !== 'escalated')).toEqual(['raised']);
});

test('an exceedance in late data is logged at its own time, and must be acknowledged', () => {
  const rig = new TwinRig();
  rig.run(5, { g1: 1 });
  rig.send('g1', [300], startMs - 3_600_000);
  expect(rig.alarms.find(id)).toMatchObject({
    state: 'cleared-unacknowledged',
    raisedAt: '2026-01-05T09:00:00.000Z',
  });
  expect(rig.check(id).state).toBe('ok');
});

test('one dead logger is one alarm', () => {
  const gauge = (logger, rateHz) => ({ kind: 'stress', unit: 'MPa', rateHz, logger });
  const rig = new TwinRig(
    platformWith({
      channels: { g1: gauge('a', 10), g2: gauge('a', 10), slow: gauge('a', 0.02), other: gauge('b', 10) },
    }),
  );
  rig.run(60, { g1: 1, g2: 1, slow: 1, other: 1 });
  rig.run(300, { other: 1 });
  expect(rig.alarms.takeEvents().map(({ change, alarm }) => [change, alarm.priority, alarm.members])).toEqual(
    [
      ['raised', 'diagnostic', ['g1', 'g2']],
      ['updated', 'diagnostic', ['g1', 'g2', 'slow']],
    ],
  );
});
