import { Conditioner } from '@plimsoll/feeds';
import { loadPlatform, packBlock } from '@plimsoll/platform';
import { dayMs, editEffects, Fatigue, JointRecords, PlatformVersions } from '@plimsoll/twin';
import { gaugedPlatform, MemoryRecord, RecordRig } from '@test/record';
import { astmCycles, damageOnCurveD } from '@test/records';
import { correct, recount } from '@test/recount';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const stress = (s) => Math.round(60 * Math.sin(s) + 25 * Math.sin(0.37 * s));
const valuesOf = (fromS, toS, rateHz = 1, at = stress) =>
  Array.from({ length: (toS - fromS) * rateHz }, (_, i) => at(fromS + i / rateHz));
const onePass = (values) => damageOnCurveD(astmCycles(values));
const point = (more) => ({ element: 'primary', steel, fatigue, ...more });
const jointOf = (rig, id) => (
  rig.flush(),
  rig.twin.part(Fatigue).resultOf(rig.twin.part(Fatigue).joints.get(id))
);
const isRaised = (rig, condition) => rig.alarms.find(condition)?.active === true;

/** Readings go to a stand-in for InfluxDB, and through the quality tests to the twin. */
class StoringRig extends TwinRig {
  record = new MemoryRecord();
  conditioners = new WeakMap();

  send(id, readings, atMs = this.nowMs) {
    const channel = this.platform.channels.get(id);
    const { periodMs, unit } = channel;
    const block = { channel: id, startMs: atMs, periodMs, values: Float64Array.from(readings) };
    const heading = {
      source: 'a',
      unit,
      stampMs: atMs,
      statedPeriodMs: periodMs,
      receivedMs: this.nowMs,
      serial: 0,
      standing: 'counted',
    };
    this.record.packed.push(...packBlock({ ...block, ...heading }));
    if (!this.conditioners.has(channel)) this.conditioners.set(channel, new Conditioner(channel));
    for (const tested of this.conditioners.get(channel).take(block)) this.twin.accept(tested, this.nowMs);
  }

  /** As `run`, in blocks of `stepS`. At the end no sample is left waiting for its test. */
  play(seconds, feeds, stepS = 10) {
    const channels = Object.keys(feeds).map((id) => this.platform.channels.get(id));
    for (let left = seconds; left > 0; left -= stepS) {
      const fromS = (this.nowMs - startMs) / 1000;
      this.nowMs += 1000 * stepS;
      for (const { id, rateHz } of channels)
        this.send(id, valuesOf(fromS, fromS + stepS, rateHz, feeds[id]), startMs + 1000 * fromS);
      this.twin.tick(this.nowMs);
    }
    for (const block of channels.flatMap((channel) => this.conditioners.get(channel).release()))
      this.twin.accept(block, this.nowMs);
  }
}

test('tighter quality and a recount take a spike of 50,000 microstrain out, and need no force', async () => {
  const strained = (quality) => gaugedPlatform({ kind: 'strain', unit: 'microstrain', rateHz: 1, quality });
  const rig = new StoringRig(strained({ min: -1e5, max: 1e5 }));
  rig.play(600, { g1: (s) => (s === 300 ? 50_000 : stress(s)) });
  expect(jointOf(rig, 'joint').damage).toBeGreaterThan(0.5);
  rig.restart(strained({ min: -5000, max: 5000 }));
  expect((await recount(rig)).points).toMatchObject([{ after: { samples: 599 }, lacking: 0 }]);
  const left = valuesOf(0, 600)
    .toSpliced(300, 1)
    .map((strain) => strain * 1e-6 * steel.youngsModulusMPa);
  expect(jointOf(rig, 'joint').damage / onePass(left)).toBeCloseTo(1, 9);
});

test('a release counts what was held back', async () => {
  const rig = new RecordRig(gaugedPlatform({ rateHz: 1 }));
  rig.wait(20);
  rig.publish({ time: startMs, channels: { g1: valuesOf(0, 10) } });
  const [first] = rig.record.packed;
  const held = {
    channel: 'g1',
    ...first,
    startMs: startMs + 10_000,
    standing: 'held-back',
    flags: undefined,
  };
  rig.record.packed.push(...packBlock({ ...held, values: Float64Array.from(valuesOf(10, 20)) }));
  correct(rig, { kind: 'release', fromMs: startMs, toMs: rig.nowMs });
  await recount(rig, { correctionsOnly: true });
  expect([rig.joint.samples, rig.joint.damage / onePass(valuesOf(0, 20))]).toEqual([
    20,
    expect.closeTo(1, 9),
  ]);
});

describe('a recount is unchanged by a change of', () => {
  const before = gaugedPlatform({ rateHz: 1, calibration: [{ gain: 1 }] });
  const changes = {
    rate: [gaugedPlatform({ rateHz: 2 }), { g1: stress }],
    unit: [
      gaugedPlatform({ rateHz: 1, unit: 'Pa', calibration: [{ gain: 1 }] }),
      { g1: (s) => 1e6 * stress(s) },
    ],
    name: [
      platformWith({
        channels: { g2: { kind: 'stress', unit: 'MPa', rateHz: 1, formerly: ['g1'] } },
        points: { joint: point({ stress: { g2: 1 } }) },
      }),
      { g2: stress },
    ],
  };

  test.each(
    Object.keys(changes).flatMap((name) => ['readings', 'sample points'].map((form) => [name, form])),
  )('%s, from %s', async (name, form) => {
    const [rig, [after, feeds]] = [new StoringRig(before), changes[name]];
    rig.play(200, { g1: stress });
    if (form === 'sample points') {
      rig.record.packed = [];
      rig.record.readSamples = async function* (_, channel, fromMs, toMs, nominalMs) {
        for (let s = 0; s < (channel === 'g1' ? 200 : 0); s++) {
          const [atMs, values] = [startMs + 1000 * s, Float64Array.of(stress(s))];
          if (atMs >= fromMs && atMs < toMs)
            yield { channel, startMs: atMs, periodMs: nominalMs, values, readings: values };
        }
      };
    }
    rig.restart(after);
    rig.play(200, feeds);
    const all = [...valuesOf(0, 200), ...valuesOf(200, 400, name === 'rate' ? 2 : 1)];
    expect(isRaised(rig, 'parameters-changed:ledger')).toBe(false);
    await recount(rig);
    expect(jointOf(rig, 'joint')).toMatchObject({ samples: all.length, coverage: 1 });
    expect(jointOf(rig, 'joint').totalDamage / onePass(all)).toBeCloseTo(1, 9);
    expect(
      rig.twin
        .part(PlatformVersions)
        .list()
        .map(({ from }) => Date.parse(from)),
    ).toEqual([startMs, startMs + 200_000]);
  });
});

describe('a change of scf', () => {
  const withScf = (scf) =>
    gaugedPlatform(
      { rateHz: 0.1 },
      { points: { joint: point({ stress: { g1: 1 }, fatigue: { ...fatigue, scf } }) } },
    );

  test('leaves the outage around it a hole', () => {
    const rig = new StoringRig(withScf(1));
    rig.play(600, { g1: stress });
    rig.nowMs += 1_200_000;
    rig.restart(withScf(1.2));
    rig.play(600, { g1: stress });
    expect(jointOf(rig, 'joint')).toMatchObject({ missingS: 1200, coverage: 0.5 });
  });

  test('and a recount of one earlier day make no hole', async () => {
    const rig = new StoringRig(withScf(1));
    rig.play(3 * 86_400, { g1: stress }, 43_200);
    rig.restart(withScf(1.2));
    rig.play(43_200, { g1: stress }, 43_200);
    await recount(rig, { fromMs: startMs + dayMs, toMs: startMs + dayMs + 1 });
    expect(jointOf(rig, 'joint')).toMatchObject({ missingS: 0, samples: 3.5 * 8640 });
  });
});

describe('a renamed point', () => {
  const strain = { kind: 'strain', unit: 'microstrain', rateHz: 1 };
  const rosette = { gauges: ['a', 'b', 'c'], stepDeg: 45, poissonsRatio: 0.3 };
  const named = (id, more = {}, settings = {}) =>
    platformWith({
      channels: { a: strain, b: strain, c: strain },
      points: { [id]: point({ rosette, ...more }) },
      ...settings,
    });
  const feeds = { a: (s) => Math.sin(2 * s), b: (s) => 4 * stress(s), c: (s) => Math.cos(2 * s) };
  function repairedAndCracked() {
    const rig = new StoringRig(named('old'));
    for (const record of [{ kind: 'repair' }, { kind: 'inspection', finding: 'cracked' }]) {
      rig.play(100, feeds);
      rig.flush();
      rig.twin.part(JointRecords).add({ point: 'old', by: 'ann', ...record });
    }
    return rig;
  }

  test('keeps every plane, its repair, its records and its alarm', () => {
    const rig = repairedAndCracked();
    const before = jointOf(rig, 'old');
    const renamed = named('new', { formerly: ['old'] });
    expect(editEffects(renamed, rig.store, rig.nowMs).map(({ kind }) => kind)).toEqual([
      'new-version',
      'renamed',
    ]);
    expect(editEffects(named('new'), rig.store, rig.nowMs).at(-1)).toMatchObject({
      kind: 'unclaimed',
      subjects: ['old'],
      isLoss: true,
    });
    rig.restart(renamed);
    rig.twin.tick(rig.nowMs);
    expect(before.damage).toBeGreaterThan(0);
    expect(jointOf(rig, 'new')).toEqual({ ...before, id: 'new' });
    expect(rig.twin.part(JointRecords).list()).toMatchObject([
      { point: 'new', kind: 'repair' },
      { point: 'new', finding: 'cracked' },
    ]);
    expect(['cracked:new', 'cracked:old', 'unclaimed:ledger'].map((id) => isRaised(rig, id))).toEqual([
      true,
      false,
      false,
    ]);
  });

  test.each([false, true])(
    'is an alarm until it is claimed, and then counts each sample once (recounted meanwhile: %s)',
    async (isRecounted) => {
      const [rig, unrenamed] = [new StoringRig(named('old')), new StoringRig(named('old'))];
      unrenamed.play(200, feeds);
      rig.play(100, feeds);
      rig.restart(named('new'));
      rig.play(100, feeds);
      expect(rig.alarms.find('unclaimed:ledger')).toMatchObject({ active: true, members: ['old'] });
      if (isRecounted) await recount(rig);
      rig.restart(named('new', { formerly: ['old'] }));
      rig.twin.tick(rig.nowMs);
      expect([
        isRaised(rig, 'unclaimed:ledger'),
        jointOf(rig, 'new').samples,
        jointOf(rig, 'new').missingS,
      ]).toEqual([false, 200, 0]);
      await recount(rig);
      expect(jointOf(rig, 'new').damage / jointOf(unrenamed, 'old').damage).toBeCloseTo(1, 9);
    },
  );

  test('that is retired raises no alarm, and an id cannot be both present and former', () => {
    const rig = repairedAndCracked();
    rig.restart(named('new', {}, { retired: ['old'] }));
    rig.twin.tick(rig.nowMs);
    expect(isRaised(rig, 'unclaimed:ledger')).toBe(false);
    expect(() => named('new', { formerly: ['new'] })).toThrow('which is still an id under points');
  });
});

describe.each(['ice-fixed', 'jack-up', 'semi', 'tlp', 'jacket'])('the demo platform %s', (name) => {
  /** Not a real structure's response, but lively on every gauge and on the sea: a mean and an amplitude. */
  const swings = {
    strain: [0, 150],
    stress: [0, 30],
    force: [5000, 300],
    'wave-elevation': [0, 1.5],
    'air-gap': [15, 1.5],
    temperature: [5, 0.1],
  };
  const feedsOf = ({ channels }) =>
    Object.fromEntries(
      [...channels.values()]
        .filter(({ kind, rateHz }) => swings[kind] && rateHz >= 0.1)
        .map(({ id, kind }, i) => [
          id,
          (s) =>
            swings[kind][0] + swings[kind][1] * (Math.sin(0.7 * s + i) + 0.4 * Math.sin(1.13 * s + 2 * i)),
        ]),
    );
  const damages = (rig) => (
    rig.flush(),
    rig.twin
      .part(Fatigue)
      .results()
      .map(({ damage, modelledDamage, samples }) => [damage + modelledDamage, samples])
  );

  test('recounts to its live ledger on every joint, and keeps it over a rename of every point', async () => {
    const whole = loadPlatform(`examples/fleet/${name}.yaml`);
    // The joints that a frame implies are all of one kind.
    const platform = {
      ...whole,
      points: new Map([...whole.points].filter(([, { isImplied }], i) => !isImplied || i % 25 === 0)),
    };
    const rig = new StoringRig(platform);
    rig.play(130, feedsOf(platform));
    rig.run(20);
    const live = damages(rig).map(([damage, samples]) => [expect.closeTo(damage, 15), samples]);
    const { points } = await recount(rig);
    expect(points.filter(({ before }) => before.samples > 0 && before.damage > 0).length).toBeGreaterThan(0);
    for (const { id, before, after, lacking } of points)
      expect([id, after.samples, lacking, (after.damage || 1) / (before.damage || 1)]).toEqual([
        id,
        before.samples,
        0,
        expect.closeTo(1, 9),
      ]);
    expect(damages(rig)).toEqual(live);

    const renamed = (map, change = (value) => value) =>
      new Map(
        [...map].map(([id, value]) => (platform.points.has(id) ? [`${id}-b`, change(value)] : [id, value])),
      );
    const { modeShapes, transferFunctions, structure } = platform.tables;
    rig.restart({
      ...platform,
      tables: {
        ...platform.tables,
        structure: structure && { ...structure },
        modeShapes: renamed(modeShapes),
        transferFunctions: renamed(transferFunctions),
      },
      points: renamed(platform.points, (one) => ({ ...one, id: `${one.id}-b`, formerly: [one.id] })),
    });
    rig.twin.tick(rig.nowMs);
    expect(damages(rig)).toEqual(live);
    expect(['unclaimed:ledger', 'parameters-changed:ledger'].filter((id) => isRaised(rig, id))).toEqual([]);
  });
});

test('an excluded wave gauge leaves a hole in a spectral joint', async () => {
  const { tables, points } = loadPlatform('examples/fleet/jack-up.yaml');
  const { id, ...settings } = [...points.values()].find(({ transferFunction }) => transferFunction);
  const slow = (kind, unit) => ({ kind, unit, rateHz: 0.1 });
  const base = platformWith({
    channels: { hs: slow('wave-height', 'm'), tz: slow('wave-period', 's') },
    points: {},
  });
  const ungauged = {
    id,
    ...settings,
    fatigue: { ...settings.fatigue, jointCategory: 'II' },
    stress: undefined,
    hotSpot: undefined,
    rosette: undefined,
    temperature: undefined,
    cold: undefined,
  };
  const rig = new StoringRig({
    ...base,
    points: new Map([[id, ungauged]]),
    tables: { ...base.tables, transferFunctions: new Map([[id, tables.transferFunctions.get(id)]]) },
  });
  rig.play(
    5700,
    { hs: (s) => (s >= 1800 && s < 3600 ? 9 : 3) + (s % 20) / 1000, tz: (s) => 7 + (s % 20) / 1000 },
    300,
  );
  const [first, bad] = rig.twin
    .part(Fatigue)
    .joints.get(id)
    .models[0].periods(0, Infinity)
    .map(({ value }) => value);
  expect(bad / first).toBeGreaterThan(20);
  correct(rig, { kind: 'exclude', channel: 'hs', fromMs: startMs + 1_800_000, toMs: startMs + 3_600_000 });
  const [{ after }] = (await recount(rig, { correctionsOnly: true })).points;
  const { modelledDamage, estimatedDamage } = jointOf(rig, id);
  expect([after.damage, modelledDamage, estimatedDamage].map((damage) => damage / first)).toEqual(
    [2, 2, 1].map((times) => expect.closeTo(times, 6)),
  );
});
