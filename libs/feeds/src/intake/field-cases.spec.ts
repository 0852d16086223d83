import { seededRandom } from '@test/random';
import { gaugedPlatform, RecordRig, valuesOf } from '@test/record';
import { astmCycles, damageOnCurveD } from '@test/records';
import { fatigue } from '@test/system';
import { startMs, steel } from '@test/twin';
import { describe, expect, test } from 'vitest';

const stressAt = (i) => Math.round(1000 * (60 * Math.sin(i / 23) + 15 * Math.sin(i * i))) / 1000;
const stresses = (from, count) => Array.from({ length: count }, (_, i) => stressAt(from + i));
const nothingAside = { repeated: 0, conflicting: 0, heldBack: 0, rejected: 0, shed: 0 };
const hourMs = 3_600_000;

/** A logger at 20 Hz that sends each second's samples at its end, by a clock that is `offsetMs` ahead. */
function log(rig, seconds, { offsetMs = 0, overloadAtS = -1, channels = ['g1'], topic = undefined } = {}) {
  for (let second = 0; second < seconds; second++) {
    const values = stresses((rig.nowMs - startMs) / 50, 20);
    if (second === overloadAtS) values[7] = 300;
    rig.wait(1);
    const time = rig.nowMs - 1000 + offsetMs;
    rig.publish({ time, channels: Object.fromEntries(channels.map((id) => [id, values])) }, { topic });
  }
}

const alarmOf = (rig, id = 'strength:joint') => rig.alarms.find(id);
const damageOf = (values) => damageOnCurveD(astmCycles(Float64Array.from(values)));

function expectAllCounted(rig, count) {
  rig.wait(5);
  expect(rig.accounts()).toEqual({ received: count, carried: 0, counted: count, ...nothingAside });
  expect([rig.joint.samples, rig.joint.damage / damageOf(stresses(0, count))]).toEqual([
    count,
    expect.closeTo(1, 9),
  ]);
}

function twoGauges(second = {}) {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 20 };
  return gaugedPlatform(
    {},
    {
      channels: { g1: gauge, g2: { ...gauge, ...second } },
      points: { joint: { stress: { g1: 1, g2: 1 }, element: 'primary', steel, fatigue } },
    },
  );
}

describe('a conflict', () => {
  test('a clock 15 s fast is set right: the overload that follows alarms, and a shift counts it all', async () => {
    const rig = new RecordRig();
    log(rig, 30, { offsetMs: 15_000 });
    expect(rig.notice('clock:loggers')).toContain('15 s ahead');
    const setMs = rig.nowMs + 1;
    log(rig, 6, { overloadAtS: 5 });
    expect([alarmOf(rig), rig.check('strength:joint')]).toMatchObject([
      { active: true, priority: 'critical' },
      { state: 'exceeded', demand: 300 },
    ]);
    log(rig, 24);
    expect(rig.accounts()).toMatchObject({ ...nothingAside, received: 1200, counted: 900, conflicting: 300 });
    expect([rig.notice('clock:loggers'), rig.notice('conflict:channels')]).toEqual([
      undefined,
      expect.stringContaining('Samples of g1, stamped from 2026-01-05T10:00:30.000Z'),
    ]);
    const shift = {
      kind: 'shift',
      fromMs: startMs,
      toMs: rig.nowMs,
      byMs: -15_000,
      arrived: { fromMs: 0, toMs: setMs },
    };
    expect(valuesOf(await rig.replay([shift]))).toEqual(stresses(0, 1200).with(707, 300));
  });

  test.each([
    ['a moment', 2, true],
    ['three minutes', 180, false],
  ])('another value at the time of %s ago is kept, and checked against the limits', (_, agoS, active) => {
    const rig = new RecordRig();
    log(rig, 200);
    const { damage } = rig.joint;
    rig.publish({ time: rig.nowMs - 1000 * agoS, channels: { g1: 300 } });
    rig.wait(4);
    expect(alarmOf(rig)).toMatchObject({ active, acknowledged: false, priority: 'critical' });
    expect(rig.accounts()).toMatchObject({ ...nothingAside, counted: 4000, conflicting: 1 });
    expect([rig.joint.damage, rig.record.packed.at(-1).standing]).toEqual([damage, 'conflict']);
  });

  test('a second short block with the same whole-second stamp is one, unless the next stamp says otherwise', () => {
    const rig = new RecordRig();
    for (const [afterMs, from] of [
      [0, 0],
      [0, 100],
      [200, 4],
    ])
      rig.publish({ time: startMs + afterMs, channels: { g1: stresses(from, 4) } });
    expect([valuesOf(rig.counted), rig.accounts().conflicting]).toEqual([stresses(0, 8), 4]);
  });

  test('one that fails a quality test raises nothing, and the same one again is a repeat', () => {
    const rig = new RecordRig(gaugedPlatform({ quality: { max: 1000 } }));
    log(rig, 5);
    for (let i = 0; i < 2; i++) rig.publish({ time: startMs + 1000, channels: { g1: 5000 } });
    expect([alarmOf(rig), rig.accounts()]).toMatchObject([undefined, { conflicting: 1, repeated: 1 }]);
  });

  test.each([
    ['in the same message', (before) => ({ g1: 300 - before, g2: before })],
    ['counted earlier', (before) => ({ g1: 300 - before })],
  ])('on one of two gauges is checked with the other, %s', (_, channelsFor) => {
    const rig = new RecordRig(twoGauges());
    log(rig, 20, { channels: ['g1', 'g2'] });
    rig.publish({ time: startMs + 15_000, channels: channelsFor(stressAt(300)) });
    rig.wait(1);
    expect(rig.check('strength:joint')).toMatchObject({ state: 'exceeded', demand: expect.closeTo(300, 9) });
  });

  test('with a forgotten sample is told from a repeat by the stored record', async () => {
    const rig = new RecordRig();
    log(rig, 5);
    rig.restartIngest(0);
    rig.publish({ time: startMs + 500, channels: { g1: stresses(10, 30) } });
    rig.publish({ time: startMs + 3000, channels: { g1: stresses(60, 10).with(3, 300) } });
    expect([rig.accounts().heldBack, alarmOf(rig).priority]).toEqual([40, 'critical']);
    await rig.verify();
    expect(rig.accounts()).toMatchObject({ ...nothingAside, counted: 100, repeated: 30, conflicting: 10 });
    expect(rig.record.packed.slice(5)).toMatchObject([{ standing: 'conflict', count: 10 }]);
  });
});

describe('the rate', () => {
  test('one message that gives the period as rateHz is held back and checked, and the channel goes on', async () => {
    const rig = new RecordRig();
    log(rig, 10);
    rig.wait(1);
    rig.publish({ time: rig.nowMs - 1000, rateHz: 0.05, channels: { g1: stresses(200, 20).with(19, 300) } });
    expect(alarmOf(rig)).toMatchObject({ active: true });
    log(rig, 30);
    expect(rig.accounts()).toMatchObject({ ...nothingAside, counted: 800, heldBack: 20 });
    expect([rig.check('strength:joint').state, rig.notice('held-back:channels')]).toEqual([
      'ok',
      expect.stringContaining('their rate cannot be right'),
    ]);
    const released = await rig.replay([{ kind: 'release', fromMs: startMs, toMs: rig.nowMs }]);
    expect(valuesOf(released)).toEqual(stresses(0, 820).with(219, 300));
  });

  test('a slower rate that the next block confirms is counted', () => {
    const rig = new RecordRig();
    for (let i = 0; i < 5; i++) {
      rig.wait(2);
      rig.publish({ time: startMs + 2000 * i, rateHz: 5, channels: { g1: stresses(10 * i, 10) } });
    }
    expectAllCounted(rig, 50);
  });

  test.each([
    [25, 1],
    [25, 10],
    [40, 1],
    [16, 1],
  ])('%d Hz declared as 20, in blocks of %d s, is all counted and alarmed', (rateHz, blockS) => {
    const rig = new RecordRig();
    const size = rateHz * blockS;
    for (let i = 0; i < 30; i++) {
      rig.wait(blockS);
      rig.publish({ time: startMs + 1000 * blockS * i, channels: { g1: stresses(size * i, size) } });
    }
    expectAllCounted(rig, 30 * size);
    expect(rig.notice('rate:channels')).toContain(`The rate of g1 is ${rateHz} Hz, where 20 Hz is declared.`);
    expect(rig.intake.report(rig.nowMs).channels.g1.measuredRateHz).toBe(rateHz);
  });

  test('lost messages are holes, and no wrong rate', () => {
    const rig = new RecordRig();
    for (let i = 0; i < 20; i++, rig.wait(1)) log(rig, 4);
    expect([rig.notice('rate:channels'), rig.joint.coverage]).toEqual([undefined, expect.closeTo(0.8, 1)]);
  });
});

describe('every sample is counted, in order,', () => {
  /** `stampOf` has the true time of a block's first sample. */
  function send(rig, count, sizeOf, stampOf) {
    for (let from = 0, size = 0; from < count; from += size) {
      size = Math.min(sizeOf(), count - from);
      rig.until(startMs + 50 * (from + size));
      rig.publish({ time: stampOf(startMs + 50 * from), channels: { g1: stresses(from, size) } });
    }
  }
  const jittered =
    (random, byMs, stepMs = 1) =>
    (timeMs) =>
      timeMs + stepMs * Math.round((byMs * (2 * random() - 1)) / stepMs);
  const wholeSeconds = () => (timeMs) => 1000 * Math.floor(timeMs / 1000);

  test.each([
    ['half-second blocks with whole-second stamps', () => 10, wholeSeconds],
    ['blocks of 0.7 s with whole-second stamps', () => 14, wholeSeconds],
    ['single samples with whole-second stamps', () => 1, wholeSeconds],
    [
      'blocks of 19 to 21 samples, ±100 ms',
      (random) => 19 + Math.floor(3 * random()),
      (random) => jittered(random, 100),
    ],
    [
      'such blocks, stamped on the samples’ grid',
      (random) => 19 + Math.floor(3 * random()),
      (random) => jittered(random, 100, 50),
    ],
    ['single samples, ±30 ms', () => 1, (random) => jittered(random, 30)],
  ])('from %s', (_, sizeOf, stampsBy) => {
    for (let seed = 1; seed <= 5; seed++) {
      const [rig, random] = [new RecordRig(), seededRandom(seed)];
      send(rig, 1200, () => sizeOf(random), stampsBy(random));
      expectAllCounted(rig, 1200);
      expect([rig.joint.coverage > 0.99, rig.intake.notices(rig.nowMs)]).toEqual([true, []]);
    }
  });

  test.each([1, 20, 80])('from bare numbers in bursts of %d', (burst) => {
    const rig = new RecordRig(
      gaugedPlatform({}, { feeds: { n: { format: 'number', topic: 'n', channel: 'g1' } } }),
    );
    for (let i = 0; i < 1600; i++) {
      rig.until(startMs + 50 * burst * Math.floor(i / burst));
      rig.publish(String(stressAt(i)), { feed: 'n' });
    }
    expectAllCounted(rig, 1600);
    expect([rig.joint.coverage > 0.95, rig.intake.notices(rig.nowMs)]).toEqual([true, []]);
  });

  test.each([0, 5])('with a short late block between stamps that jitter by %d ms', (jitterMs) => {
    const [rig, stampOf] = [new RecordRig(), jittered(seededRandom(1), jitterMs)];
    const block = (from, size) =>
      rig.publish({ time: stampOf(startMs + 50 * from), channels: { g1: stresses(from, size) } });
    rig.wait(19);
    for (let i = 0; i < 20; i++) block(20 * i + (i < 10 ? 0 : 3), 20);
    block(200, 3);
    expectAllCounted(rig, 403);
    expect(rig.twin.signals.coverageOf('g1').spans).toHaveLength(1);
  });
});

describe('the clock', () => {
  const resetMs = Date.UTC(2000, 0, 1);

  test('a logger that reboots to 2000-01-01 is re-stamped from its first block, and nothing is estimated', () => {
    const rig = new RecordRig();
    log(rig, 30);
    log(rig, 30, { offsetMs: resetMs - rig.nowMs });
    expect(rig.notice('clock:loggers')).toContain('jumped back');
    log(rig, 30);
    expectAllCounted(rig, 1800);
    expect(rig.joint.estimatedDamage).toBe(0);
  });

  test.each([
    ['2000-01-01', 30, resetMs],
    ['2000-01-01, before any other', 0, resetMs],
    ['2019', 30, Date.UTC(2019, 5, 1)],
    ['1970', 30, 0],
  ])('a burst stamped %s is held back and checked, and the total does not move', (_, beforeS, fromMs) => {
    const rig = new RecordRig();
    log(rig, beforeS);
    for (let i = 0; i < 60; i++)
      rig.publish({
        time: fromMs + 1000 * i,
        channels: { g1: stresses(20 * i, 20).with(0, i === 30 ? 300 : 0) },
      });
    log(rig, 30);
    expect(rig.joint.totalDamage / damageOf(stresses(0, 20 * (beforeS + 30)))).toBeCloseTo(1, 9);
    expect([rig.accounts().heldBack, alarmOf(rig), rig.notice('held-back:channels')]).toMatchObject([
      1200,
      { active: false, acknowledged: false },
      expect.stringContaining('their time cannot be right'),
    ]);
  });

  test('a file of years ago is counted, where the sender says that it is old', () => {
    const rig = new RecordRig();
    log(rig, 5);
    rig.publish({ time: Date.UTC(2019, 5, 1), historical: true, channels: { g1: stresses(0, 20) } });
    expect(rig.accounts()).toMatchObject({ ...nothingAside, counted: 120 });
  });

  test.each([
    [300_000, '300 s ahead', 'ok'],
    [-300_000, '300 s behind', 'unknown'],
    [3 * hourMs, 'ahead by 10800 s', 'ok'],
    [-3 * hourMs, '10800 s behind', 'unknown'],
  ])(
    'a logger that is steadily %d ms out is alarmed within a minute, and its overloads too',
    (offsetMs, words, state) => {
      const rig = new RecordRig();
      log(rig, 30, { offsetMs });
      expect([rig.notice('clock:loggers'), rig.check('strength:joint').state]).toEqual([
        expect.stringContaining(words),
        state,
      ]);
      expect(rig.intake.report(rig.nowMs).loggers).toMatchObject([
        { channels: ['g1'], offsetS: expect.closeTo(offsetMs / 1000, 0) },
      ]);
      rig.restartIngest();
      log(rig, 1, { offsetMs, overloadAtS: 0 });
      expect([alarmOf(rig).priority, rig.accounts().counted]).toEqual(['critical', 620]);
      expect(rig.notice('clock:loggers')).toContain(words);
    },
  );

  test('a backlog that is sent in order is late data, and the present is unknown until it has caught up', () => {
    const rig = new RecordRig();
    const fromMs = startMs - 3 * hourMs;
    for (let minute = 0; minute < 178; minute++, rig.wait(0.2)) {
      const values = stresses(1200 * minute, 1200);
      rig.publish({
        time: fromMs + 60_000 * minute,
        channels: { g1: minute === 9 ? values.with(1199, 300) : values },
      });
      expect([rig.check('strength:joint').state, alarmOf(rig)?.active ?? false]).toEqual(['unknown', false]);
    }
    expect(rig.check('strength:joint').reason).toContain('g1 is sending only old samples');
    expect([alarmOf(rig).raisedAt, rig.intake.notices(rig.nowMs)]).toEqual(['2026-01-05T07:09:59.950Z', []]);
    log(rig, 2);
    expect(rig.check('strength:joint').state).toBe('ok');
  });

  test("a step of the server's own clock makes no sample old", () => {
    const rig = new RecordRig();
    log(rig, 5);
    rig.nowMs = rig.tickedMs += hourMs;
    rig.intake.serverClockStepped(hourMs);
    log(rig, 30, { offsetMs: -hourMs });
    expect([rig.check('strength:joint').state, rig.joint.coverage]).toEqual(['ok', expect.closeTo(1, 9)]);
    expect(rig.notice('clock:loggers')).toContain("3600 s behind the server's");
  });

  test.each([
    [500, undefined],
    [
      6000,
      expect.stringContaining('The gauges of joint (g1, g2) are on loggers whose clocks differ by 6 s.'),
    ],
  ])('gauges of one point on loggers that are %d ms apart', (apartMs, notice) => {
    const rig = new RecordRig(twoGauges());
    for (let i = 0; i < 30; i++) {
      log(rig, 1);
      rig.publish(
        { time: rig.nowMs - 1000 + apartMs, channels: { g2: stresses(20 * i, 20) } },
        { topic: 'sensors/test/b' },
      );
    }
    expect(rig.notice('clock:points')).toEqual(notice);
  });
});

describe('a tag that is sent only when it changes', () => {
  const beat = (rig) => rig.publish({ time: rig.nowMs, channels: {} });

  test('holds its value between reports, so that nothing is estimated, live and in a replay', async () => {
    const rig = new RecordRig(gaugedPlatform({ onChange: true }));
    const reports = [0, 100, -50, 80, 10];
    for (const value of reports) {
      rig.publish({ time: rig.nowMs, channels: { g1: value } });
      for (let i = 0; i < 20; i++, beat(rig)) rig.wait(10);
    }
    expect(rig.joint).toMatchObject({ estimatedDamage: 0, coverage: expect.closeTo(1, 9) });
    expect([rig.joint.totalDamage / damageOf(reports), rig.check('strength:joint').state]).toEqual([
      expect.closeTo(1, 9),
      'ok',
    ]);
    const { carried, ...accounts } = rig.accounts();
    expect(accounts).toEqual({ ...nothingAside, received: 5, counted: carried + 5 });
    expect(valuesOf(await rig.replay())).toEqual(valuesOf(rig.counted));
  });

  test('lets the other gauge of its point be judged', () => {
    const rig = new RecordRig(twoGauges({ onChange: true }));
    rig.publish({ time: rig.nowMs, channels: { g2: 10 } });
    log(rig, 100);
    rig.restartIngest();
    log(rig, 3, { overloadAtS: 0 });
    expect(rig.check('strength:joint')).toMatchObject({ state: 'exceeded', demand: 310 });
  });

  test('holds it in a backlog too', () => {
    const rig = new RecordRig(twoGauges({ onChange: true }));
    const fromMs = startMs - hourMs;
    rig.publish({ time: fromMs, channels: { g1: stresses(0, 12_000) } });
    for (const [atS, value] of [
      [0, 10],
      [200, 40],
    ])
      rig.publish({ time: fromMs + 1000 * atS, channels: { g2: value } });
    rig.wait(3);
    const sums = stresses(0, 12_000).map((value, i) => value + (i < 4000 ? 10 : 40));
    expect([rig.joint.samples, rig.joint.damage / damageOf(sums)]).toEqual([12_000, expect.closeTo(1, 9)]);
  });

  test('is unknown once its source is silent, whatever other sources send, and until it reports again', () => {
    const rig = new RecordRig(twoGauges({ onChange: true }));
    rig.publish({ time: rig.nowMs, channels: { g2: 10 } }, { topic: 'plc' });
    log(rig, 15);
    expect(rig.check('strength:joint').state).toBe('ok');
    log(rig, 15);
    for (let i = 0; i < 5; i++, log(rig, 1)) rig.publish({ time: rig.nowMs, channels: {} }, { topic: 'plc' });
    expect(rig.check('strength:joint').state).toBe('unknown');
    rig.publish({ time: rig.nowMs, channels: { g2: 11 } }, { topic: 'plc' });
    log(rig, 3);
    expect([rig.check('strength:joint').state, rig.twin.signals.coverageOf('g2').spans.length]).toEqual([
      'ok',
      2,
    ]);
  });
});
