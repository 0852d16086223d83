import { Intake } from '@plimsoll/feeds';
import { MemoryStore } from '@plimsoll/platform';
import { Corrections, dayMs, Fatigue } from '@plimsoll/twin';
import { AssessRig, useFakeTime } from '@test/assess';
import { stressAt } from '@test/chaos';
import { MemoryRecord } from '@test/record';
import { astmCycles, damageOnCurveD } from '@test/records';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel } from '@test/twin';
import { expect, test } from 'vitest';
import { storedBlocks } from './influx-source';
import { RecordCorrections } from './record-corrections';

const midnightMs = Math.floor(startMs / dayMs) * dayMs;
useFakeTime(midnightMs + 3 * dayMs);

/** One sample each 10 s, for three days. */
const [periodMs, inDay] = [10_000, 8640];
const record = Array.from({ length: 3 * inDay }, (_, i) => stressAt(i));
const at = (index) => midnightMs + periodMs * index;
const onePass = (values) => damageOnCurveD(astmCycles(values));

/** Two gauges, each on its own joint. `reaches` says which blocks of 360 samples assess gets. */
function afterThreeDays({ values = record, reaches = () => true } = {}) {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 0.1 };
  const point = (channel) => ({ stress: { [channel]: 1 }, element: 'primary', steel, fatigue });
  const platform = platformWith({
    platform: 'alpha',
    channels: { g1: gauge, g2: gauge },
    points: { joint: point('g1'), other: point('g2') },
  });
  const [rig, stored, intake] = [
    new AssessRig({ platforms: [platform] }),
    new MemoryRecord(),
    new Intake(platform, new MemoryStore()),
  ];
  rig.influx.read = (request) => (rig.influx.requests.push(request), storedBlocks(stored, platform, request));
  for (let from = 0; from < values.length; from += 360) {
    const channels = { g1: values.slice(from, from + 360), g2: record.slice(from, from + 360) };
    const payload = Buffer.from(JSON.stringify({ time: at(from), channels }));
    const taken = intake.take({
      topic: 'sensors/alpha/a',
      payload,
      receivedMs: at(from + 360),
      retained: false,
    });
    stored.packed.push(...taken.recorded);
    if (reaches(from / 360)) rig.fleet.accept('alpha', taken.blocks);
  }
  const corrections = new RecordCorrections(rig.fleet, rig.fleet.events);
  const add = (correction) =>
    corrections.add('alpha', { channel: 'g1', by: 'ann', reason: 'It was loose.', ...correction });
  async function reassess(scope) {
    rig.reassessments.start('alpha', scope);
    while ((await rig.during(rig.reassessments.status('alpha'))).state === 'running') await rig.pass(1);
    return rig.during(rig.reassessments.apply('alpha', 'ann', false));
  }
  return { rig, stored, corrections, add, reassess };
}

test('an excluded spike leaves the ledger without force, as an estimated hole, and a withdrawal brings it back', async () => {
  const values = record.with(inDay + 500, 3000);
  const { rig, corrections, add, reassess } = afterThreeDays({ values });
  const entry = add({ kind: 'exclude', fromMs: at(inDay + 400), toMs: at(inDay + 600) });
  expect(entry).toMatchObject({ id: 1, by: 'ann', time: new Date().toISOString(), isApplied: false });
  expect(rig.active()).toContain('alpha:corrections:ledger');
  expect(rig.joint().damage / onePass(values)).toBeCloseTo(1, 9);

  const applied = await reassess({ correctionsOnly: true });
  expect(applied).toMatchObject({
    corrections: [1],
    points: [{ id: 'joint', after: { samples: inDay - 200 } }],
  });
  for (const { channels, fromMs, toMs } of rig.influx.requests)
    expect([channels, fromMs > at(inDay - 360), toMs < at(2 * inDay + 360)]).toEqual([['g1'], true, true]);
  const left = onePass(values.toSpliced(inDay + 400, 200));
  expect(rig.joint()).toMatchObject({ missingS: 2000, samples: 3 * inDay - 200 });
  expect(rig.joint().damage / left).toBeCloseTo(1, 9);
  expect(rig.joint().estimatedDamage / ((left * 200) / (3 * inDay - 200))).toBeCloseTo(1, 9);
  expect(rig.active()).not.toContain('alpha:corrections:ledger');
  expect(() => rig.reassessments.start('alpha', { correctionsOnly: true })).toThrow(
    'No correction is waiting',
  );

  add({ kind: 'withdraw', correction: 1 });
  await reassess();
  expect([rig.joint().missingS, rig.joint().damage / onePass(values)]).toEqual([0, expect.closeTo(1, 9)]);
  expect(corrections.list('alpha')).toMatchObject([
    { kind: 'exclude', withdrawnBy: 2 },
    { kind: 'withdraw', correction: 1, isApplied: true },
  ]);
});

test('a correction does not excuse a day that InfluxDB has lost', async () => {
  const { rig, stored, add, reassess } = afterThreeDays();
  stored.packed = stored.packed.filter(({ startMs: atMs }) => atMs < at(100) || atMs > at(200));
  add({ kind: 'exclude', fromMs: at(inDay), toMs: at(2 * inDay) });
  await expect(reassess()).rejects.toThrow('no correction or quality test explains it');
  expect(rig.joint().samples).toBe(3 * inDay);
});

test('an excluded start of the record is a hole too', async () => {
  const { rig, add, reassess } = afterThreeDays();
  add({ kind: 'exclude', fromMs: at(-50), toMs: at(inDay) });
  await reassess({ correctionsOnly: true });
  expect(rig.joint()).toMatchObject({ missingS: 86_400, coverage: 2 / 3 });
  expect(rig.joint().estimatedDamage / rig.joint().damage).toBeCloseTo(0.5, 9);
});

test('a fill leaves out what is excluded', async () => {
  const { rig, add } = afterThreeDays({ reaches: (block) => block !== 5 });
  add({ kind: 'exclude', fromMs: at(1900), toMs: at(2000) });
  await rig.pass(20);
  expect(rig.fleet.twin('alpha').part(Fatigue).results()).toMatchObject([
    { samples: 3 * inDay - 100 },
    { samples: 3 * inDay },
  ]);
});

test('samples that arrive in an excluded period are not counted, but an overload among them alarms', () => {
  const { rig, add } = afterThreeDays();
  add({ kind: 'exclude', fromMs: at(3 * inDay + 1), toMs: at(4 * inDay) });
  rig.send({ channel: 'g1', startMs: at(3 * inDay), periodMs, values: Float64Array.of(10, 400) });
  expect(rig.joint().samples).toBe(3 * inDay + 1);
  expect(rig.fleet.alarm('alpha:strength:joint').worst.demand).toBe(400);
});

test.each([
  [{ kind: 'exclude', channel: 'g3', fromMs: 0, toMs: 1 }, 'There is no channel "g3"'],
  [{ kind: 'shift', fromMs: at(0), toMs: at(1), byMs: 9 * dayMs }, 'into the future'],
  [{ kind: 'withdraw', correction: 1 }, 'There is no correction 1'],
])('%j is refused, and nothing is kept', (correction, words) => {
  const { rig, add } = afterThreeDays({ values: [] });
  expect(() => add(correction)).toThrow(words);
  expect(rig.fleet.twin('alpha').part(Corrections).list()).toEqual([]);
});
