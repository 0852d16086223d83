import { seededNormal } from '@test/random';
import { readRecord } from '@test/records';
import { describeWithShared } from '@test/shared';
import { platformWith, startMs, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { SensorHealth } from './sensor-health';

const rigOf = (rateHz = 10) =>
  new TwinRig(platformWith({ channels: { g1: { kind: 'strain', unit: 'microstrain', rateHz } } }));
const channelOf = (rig) => rig.twin.part(SensorHealth).results()[0];

/** Waves of 9 s and 13 s with noise, in microstrain. `fault` has the sound reading and the second. */
function run(seconds, fault) {
  const [rig, noise] = [rigOf(), seededNormal(1)];
  const soundAt = (s) => 120 * Math.sin(0.7 * s) + 60 * Math.sin(0.48 * s) + 3 * noise();
  for (let s = 0; s < seconds; s += 10) {
    rig.nowMs += 10_000;
    const values = Array.from(
      { length: 100 },
      (_, i) => Math.round(10 * fault(soundAt(s + i / 10), s + i / 10)) / 10,
    );
    rig.send('g1', values, startMs + 1000 * s);
    rig.twin.tick(rig.nowMs);
  }
  return rig;
}

test('a spike of 50,000 microstrain is flagged, and the overload alarm sounds all the same', () => {
  const rig = run(40, (sound, s) => (s === 29.9 ? 50_000 : sound));
  rig.restart();
  rig.run(2, { g1: (s) => s });
  expect(channelOf(rig)).toMatchObject({
    health: 'suspect',
    signs: [{ kind: 'spike', time: '2026-01-05T10:00:29.900Z', size: 50_000 }],
  });
  expect([rig.alarms.find('strength:joint'), rig.alarms.find('gauge:g1')]).toMatchObject([
    { priority: 'critical', active: true },
    { priority: 'diagnostic', active: true, message: expect.stringContaining('a lone spike to 50000') },
  ]);

  rig.alarms.acknowledge(rig.alarms.find('gauge:g1'), { by: 'engineer' });
  rig.nowMs += 1_200_000;
  rig.run(2, { g1: (s) => s });
  expect([channelOf(rig).health, channelOf(rig).signs.length]).toEqual(['good', 1]);
});

test.each([
  ['step', 200, (sound, s) => sound + (s > 104 ? 500 : 0), expect.closeTo(500, -2)],
  ['rail', 100, (sound) => Math.min(sound, 110), 110],
  ['rail', 100, (sound) => Math.max(sound, -110), -110],
  // Ten means of a minute lie nine minutes apart.
  ['drift', 700, (sound, s) => sound - s / 2, expect.closeTo(-270, -2)],
])('a %s is flagged as that alone', (kind, seconds, fault, size) => {
  const rig = run(seconds, fault);
  expect([channelOf(rig), rig.alarms.find('gauge:g1')]).toMatchObject([
    { health: 'suspect', signs: [{ kind, size }] },
    { active: true },
  ]);
});

test.each([
  ['waves', (sound) => sound],
  ['an impact that steel can take', (sound, s) => sound + (s === 300 ? 3000 : 0)],
  ['a tide of 30 MPa', (sound, s) => sound + 150 * Math.sin(s / 7100)],
  ['a coarse converter', (sound) => 25 * Math.round(sound / 25)],
])('%s are no sign', (_, change) => {
  expect(channelOf(run(1500, change))).toMatchObject({ health: 'good', signs: [] });
});

test('a spike in a backlog is flagged too', () => {
  const rig = run(10, (sound) => sound);
  rig.send('g1', [1, 2, 9000, 3], startMs - 3_600_000);
  expect(channelOf(rig).signs).toMatchObject([{ kind: 'spike', size: 9000 }]);
});

describeWithShared('sound gauges', () => {
  test.each([
    ['strain/almere_fbg_20220901-1030.txt.gz', 'W-N-01', 20],
    ['strain/unibw_load_test_all_sensors.csv', 'DMS_AS [um/m]', 100],
  ])('%s shows no sign', (file, column, rateHz) => {
    const [rig, record] = [rigOf(rateHz), readRecord(file, column)];
    rig.send('g1', record);
    expect(channelOf(rig)).toMatchObject({ samples: record.length, signs: [] });
  });
});
