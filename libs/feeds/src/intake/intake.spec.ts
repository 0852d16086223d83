import {
  acceptedRuns,
  Coverage,
  defineTable,
  joinSpans,
  MemoryStore,
  Quality,
  spanOf,
} from '@plimsoll/platform';
import { seededRandom } from '@test/random';
import { readRecord } from '@test/records';
import { describeWithShared } from '@test/shared';
import { platformWith, startMs } from '@test/platform';
import fc from 'fast-check';
import sparkplug from 'sparkplug-payload';
import tahu from 'sparkplug-payload/lib/sparkplugPayloadProto.js';
import { describe, expect, test } from 'vitest';
import { Intake } from './intake';

function rigOf(channel, feed) {
  const platform = platformWith({
    points: {},
    channels: {
      a: { kind: 'stress', unit: 'MPa', rateHz: 100, ...channel },
      b: { kind: 'wind-direction', unit: 'deg', rateHz: 1 },
    },
    feeds: feed && { feed: { topic: 'x', ...feed } },
  });
  const store = new MemoryStore();
  const rig = {
    intake: new Intake(platform, store),
    blocks: [],
    nowMs: startMs + 86_400_000,
    take(body, topic = 'x') {
      const payload =
        body instanceof Uint8Array
          ? body
          : Buffer.from(typeof body === 'string' ? body : JSON.stringify(body));
      const taken = rig.intake.take(
        { topic, payload, receivedMs: rig.nowMs, retained: false },
        platform.feeds.get('feed'),
      );
      rig.blocks.push(...taken.blocks.filter(({ isUncounted }) => !isUncounted));
      return taken;
    },
    send: (time, values) =>
      rig.take({ time, channels: { a: [...values].map((value) => (Number.isNaN(value) ? null : value)) } }),
    restart() {
      rig.intake.flush((rig.nowMs += 60_000));
      rig.intake = new Intake(platform, store);
    },
    values: (id = 'a') =>
      rig.blocks.filter(({ channel: own }) => own === id).flatMap(({ values }) => [...values]),
    accepted: () =>
      rig.blocks.flatMap((block) =>
        acceptedRuns(block).flatMap(([from, to]) => [...block.values.subarray(from, to)]),
      ),
    flags: () => rig.blocks.flatMap(({ values, flags }) => [...(flags ?? values.map(() => 0))]),
    spans() {
      const coverage = new Coverage(new MemoryStore().table(defineTable('t')), 'a', joinSpans);
      for (const block of rig.blocks) if (coverage.uncovered(block).length === 1) coverage.add(spanOf(block));
      return coverage.spans.length;
    },
  };
  return rig;
}

describe('time', () => {
  test.each([
    [100, 30, 1],
    [100, 0, 1.0002],
    [1, 4, 1],
  ])(
    'blocks of %d with %d ms of jitter and a clock at %d lose no sample and leave no splinters',
    (size, jitterMs, pace) => {
      const [rig, random] = [rigOf(), seededRandom(1)];
      for (let i = 0; i < 300; i++)
        rig.send(
          startMs + Math.round(10 * size * i * pace + jitterMs * (2 * random() - 1)),
          Array.from({ length: size }, (_, k) => size * i + k),
        );
      expect(rig.values()).toEqual(Array.from({ length: 300 * size }, (_, i) => i));
      expect(rig.spans()).toBe(1);
    },
  );

  test.each([3600, -3600])(
    'a clock that jumps by %d s is reported, and its samples go on in real time',
    (jumpS) => {
      const rig = rigOf({ rateHz: 1 });
      const run = (seconds, offsetS) =>
        Array.from({ length: seconds }, () =>
          rig.send((rig.nowMs += 1000) + 1000 * offsetS, [rig.nowMs % 97]),
        );
      run(10, 0);
      run(10, jumpS);
      expect(rig.blocks.at(-1)).toMatchObject({ startMs: rig.nowMs, flags: Uint8Array.of(Quality.suspect) });
      expect(rig.intake.notices(rig.nowMs)[0].message).toContain(
        `jumped ${jumpS > 0 ? 'ahead' : 'back'} by 3600 s`,
      );
      run(1, 0);
      expect(rig.intake.notices(rig.nowMs)).toEqual([]);
    },
  );

  test('a backlog after an outage keeps its own times', () => {
    const rig = rigOf({ rateHz: 1 });
    const fromMs = rig.nowMs;
    rig.send(fromMs, [0]);
    rig.nowMs += 600_000;
    for (let i = 1; i < 20; i++, rig.nowMs += 1000) rig.send(fromMs + 1000 * i, [i]);
    expect(rig.blocks.at(-1).startMs).toBe(fromMs + 19_000);
  });

  test.each(['2026-01-05T13:00:00+03:00', startMs / 1000, startMs, String(startMs * 1000), startMs * 1e6])(
    'any JSON may give its time as %s',
    (at) => {
      const rig = rigOf(
        {},
        { format: 'json', records: 'rows', time: 'meta["t.0"]', channels: { a: '$.v[1]' } },
      );
      expect(rig.take({ rows: [{ meta: { 't.0': at }, v: [0, [1, null]] }] }).blocks).toMatchObject([
        { startMs, values: Float64Array.of(1, NaN) },
      ]);
    },
  );
});

test('re-zeroing a gauge adds no step, and a sentinel is no sample', () => {
  const rig = rigOf({
    unit: 'kPa',
    missingValues: [-9999],
    calibration: [{ gain: 2 }, { from: '2026-01-05T10:00:00.020Z', gain: 2, zero: 7, offset: 3000 }],
  });
  rig.send(startMs, [1500, 1500, 7, -9999, 507]);
  expect(rig.values()).toEqual([3, 3, 3, NaN, 4]);
});

describe('quality', () => {
  const wave = { kind: 'wave-elevation', unit: 'm', rateHz: 1.28 };
  const sendIn = (rig, values, sizeOf, periodMs = 781.25) => {
    for (let from = 0, to = 0; from < values.length; from = to)
      rig.send(startMs + from * periodMs, values.slice(from, (to = from + sizeOf())));
  };

  describeWithShared('the buoy record', () => {
    const clean = readRecord('wave/waverider_2005-07-01T01h00Z.raw');
    const hm0Of = (values) =>
      4 *
      Math.sqrt(
        values.reduce((sum, x) => sum + x * x, 0) / values.length -
          (values.reduce((sum, x) => sum + x) / values.length) ** 2,
      );
    const dirty = clean.slice().fill(NaN, 900, 1050).fill(1.5, 1500, 1600);
    for (const i of [5, 200, 201, 640, 1051, 1300, 1301, 2000]) dirty[i] = 27.55;

    test('with spikes, a dropout and a stuck run gives the clean Hm0, however it is split', () => {
      const random = seededRandom(3);
      const [whole, split] = [rigOf(wave), rigOf(wave)];
      sendIn(whole, dirty, () => dirty.length);
      sendIn(split, dirty, () => {
        if (random() < 0.2) split.restart();
        return 1 + Math.floor(4 * random());
      });
      expect(Math.max(...whole.accepted())).toBeLessThan(3);
      expect(Math.abs(hm0Of(whole.accepted()) / 3.53274 - 1)).toBeLessThan(0.03);
      expect([split.values(), split.flags()]).toEqual([whole.values(), whole.flags()]);
    });

    test('keeps a smooth wave of 2.2 Hs', () => {
      const rogue = clean.map((value, i) =>
        Math.abs(i - 1000) <= 5 ? 1.1 * 3.53 * Math.sin((Math.PI * (i - 1000)) / 5) : value,
      );
      const rig = rigOf(wave);
      sendIn(rig, rogue, () => 50);
      expect(rig.accepted()).toEqual([...rogue]);
    });
  });

  test.each([
    ['an impact on a gauge', { kind: 'strain', unit: 'um/m' }, [1, 2, 1, 3000, 1, 2]],
    ['an ice impact', { kind: 'ice-pressure' }, [0, 0.1, 9, 0, 0.1]],
    [
      'a gust',
      { kind: 'wind-speed', unit: 'm/s' },
      [...Array.from({ length: 30 }, (_, i) => 10 + (i % 2)), 38, 40, 11],
    ],
  ])('%s is kept', (_, channel, values) => {
    const rig = rigOf(channel);
    rig.send(startMs, values);
    expect(rig.accepted()).toEqual(values);
  });

  test('range and rate of change flag samples, and a stuck sensor with gaps is still found', () => {
    const rig = rigOf({
      rateHz: 1,
      quality: { max: 50, suspectMin: -5, maxRatePerS: 10, flatS: 4, flatFails: true },
    });
    rig.send(startMs, [0, 51, -6, 20, 20, NaN, 20, 20, NaN, NaN, 20, 20]);
    expect(rig.flags()).toEqual([0, 2, 1, 1, 0, 0, 0, 0, 0, 0, 2, 2]);
    expect(rig.intake.notices(rig.nowMs)).toMatchObject([{ subject: 'a', message: 'a is stuck at 20 MPa.' }]);
  });
});

describe('NMEA', () => {
  const feed = { format: 'nmea', channels: { a: 'MWV.relativeSpeed', b: 'MWV.relativeDirection' } };
  test.each([
    ['$WIMWV,30.0,R,,N,A', NaN, 20],
    ['$WIMWV,30.0,R,10.0,N,V', NaN, NaN],
    ['$WIMWV,30.0,R,36.0,K,A', 10, 20],
  ])('%s', (sentence, speed, direction) => {
    const rig = rigOf({ kind: 'wind-speed', unit: 'kn' }, feed);
    rig.take(`$GPHDT,350.0,T\r\n${sentence}\r\n`);
    expect([rig.values('a')[0], rig.values('b')[0]].map((value) => Number(value.toFixed(9)))).toEqual([
      speed,
      direction,
    ]);
  });

  test('a relative angle without a heading is no direction, a wrong checksum is refused, and TSS1 is read', () => {
    const rig = rigOf(
      { kind: 'roll', unit: 'deg' },
      { ...feed, channels: { a: 'TSS1.roll', b: 'MWV.relativeDirection' } },
    );
    expect(
      rig.take('$WIMWV,297.6,R,5.6,N,A*2A\n$WIMWV,297.7,R,5.6,N,A*2A\n:003D04 -0012H-0217  0105').refusals,
    ).toEqual([expect.stringContaining('wrong checksum')]);
    expect([rig.values('a'), rig.values('b')]).toEqual([[-2.17], [NaN]]);
  });
});

describe("Sparkplug B, from Eclipse Tahu's encoder", () => {
  const feed = { format: 'sparkplug', topic: 'spBv1.0/g/+/n/#', channels: { a: 'dev/Stress' } };
  function node(type, value = 0) {
    const rig = rigOf({}, feed);
    let seq = 254;
    rig.say = (kind, metrics, skip = 0) =>
      rig.take(
        sparkplug
          .get('spBv1.0')
          .encodePayload({ timestamp: (rig.nowMs += 1000), seq: (seq = (seq + 1 + skip) % 256), metrics }),
        `spBv1.0/g/${kind}/n${kind[0] === 'D' ? '/dev' : ''}`,
      );
    rig.say('NBIRTH', [{ name: 'bdSeq', type: 'UInt64', value: 3 }]);
    rig.say('DBIRTH', [{ name: 'Stress', alias: 9, type, value }]);
    return rig;
  }

  test.each([
    ['Int8', -1],
    ['Int16', -300],
    ['Int32', -70_000],
    ['Int64', -5],
    ['UInt8', 255],
    ['UInt32', 70_000],
    ['Float', 1.5],
    ['Double', -0.1],
  ])('%s %j', (type, value) => {
    expect(node(type, value).values()).toEqual([value]);
  });

  // Tahu's JavaScript encoder has no arrays, so these go through its protobuf schema.
  test.each([
    [22, Int8Array.of(-1, 2)],
    [23, Int16Array.of(-1, 2)],
    [30, Float32Array.of(0.5, -2)],
    [31, Float64Array.of(0.1, 3)],
  ])('an array of datatype %i', (datatype, array) => {
    const rig = node('Double');
    const { Payload } = tahu.org.eclipse.tahu.protobuf;
    const metrics = [{ name: 'Stress', datatype, bytesValue: new Uint8Array(array.buffer) }];
    const birth = Payload.encode({ timestamp: (rig.nowMs += 1000), seq: 1, metrics }).finish();
    expect([...rig.take(birth, 'spBv1.0/g/DBIRTH/n/dev').blocks[0].values]).toEqual([...array]);
  });

  test('null, bad and historical values', () => {
    const rig = node('Double');
    const metric = (more) => ({ alias: 9, type: 'Double', value: 7, ...more });
    expect(rig.say('DDATA', [metric({ value: null })]).blocks[0].values).toEqual(Float64Array.of(NaN));
    expect(
      rig.say('DDATA', [metric({ properties: { Quality: { type: 'Int32', value: 0 } } })]).blocks[0].flags,
    ).toEqual(Uint8Array.of(Quality.failed));
    expect(rig.say('DDATA', [metric({ timestamp: startMs, isHistorical: true })])).toMatchObject({
      blocks: [{ startMs, isOld: true }],
      requests: [],
    });
  });

  test('a gap that outlasts the wait asks for a rebirth, and only the present session can die', () => {
    const rig = node('Double');
    expect(rig.say('DDATA', [{ alias: 9, type: 'Double', value: 7 }], 2).requests).toEqual([]);
    expect(rig.intake.tick(rig.nowMs + 3000).requests).toMatchObject([{ topic: 'spBv1.0/g/NCMD/n' }]);
    rig.say('NDEATH', [{ name: 'bdSeq', type: 'UInt64', value: 2 }]);
    expect(rig.intake.notices(rig.nowMs)).toEqual([]);
    rig.say('NDEATH', [{ name: 'bdSeq', type: 'UInt64', value: 3 }]);
    expect(rig.intake.notices(rig.nowMs)).toMatchObject([{ message: 'Sparkplug reports the death of n.' }]);
  });
});

test.each([
  ['own JSON', undefined, JSON.stringify({ time: startMs, rateHz: 5, channels: { a: [1, null, 2] } })],
  [
    'any JSON',
    { format: 'json', time: 't', channels: { a: 'v' } },
    JSON.stringify([{ t: startMs, v: [1, '2'] }]),
  ],
  ['a number', { format: 'number', channel: 'a' }, '-12.5e1'],
  [
    'NMEA',
    { format: 'nmea', channels: { b: 'XDR.X' } },
    '2026-01-05T10:00:00Z $IIXDR,A,0.5,D,X\r\n$GPZDA,195719,16,04,14',
  ],
  [
    'Sparkplug',
    { format: 'sparkplug', topic: 'spBv1.0/#', channels: { a: 'a' } },
    sparkplug.get('spBv1.0').encodePayload({
      timestamp: startMs,
      seq: 0,
      metrics: [
        {
          name: 'a',
          alias: 1,
          type: 'FloatArray',
          value: [1, 2],
          properties: { Quality: { type: 'Int32', value: 192 } },
        },
      ],
    }),
  ],
])('any bytes give %s blocks or a refusal', (_, feed, good) => {
  const damaged = fc
    .array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 })
    .map((changes) =>
      changes.reduce(
        (bytes, [at, byte]) => bytes.fill(byte, at % bytes.length, (at % bytes.length) + 1),
        Buffer.from(good),
      ),
    );
  const rig = rigOf({}, feed);
  fc.assert(
    fc.property(
      fc.oneof(
        fc.uint8Array(),
        fc.json().map((text) => Buffer.from(text)),
        damaged,
      ),
      (bytes) => {
        const { blocks, refusals } = rig.take(bytes, 'spBv1.0/g/NBIRTH/n');
        expect(refusals.join()).not.toContain('could not be read');
        expect(
          blocks.every(({ startMs: at, periodMs, values }) => at > 0 && periodMs > 0 && values.length > 0),
        ).toBe(true);
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});

test.each([
  [undefined, 'x'.repeat(17 * 2 ** 20), /The limit is 16777216/],
  [undefined, { time: startMs, rateHz: 1e6, channels: { a: 1 } }, /100000 Hz/],
  [
    undefined,
    { time: startMs, channels: Object.fromEntries(Array.from({ length: 10_001 }, (_, i) => [i, 1])) },
    /10001 channels/,
  ],
  [undefined, { time: '2026-01-05T10:00:00', channels: { a: 1 } }, /with an offset/],
  [undefined, { time: '2026-02-30T10:00:00Z', channels: { a: 1 } }, /The time is/],
  [{ format: 'json', time: 't', channels: { a: 'v' } }, '['.repeat(1e6), /nested more than 32/],
  [{ format: 'nmea', channels: { b: 'HDT.heading' } }, '$'.repeat(2000), /longer than 1024/],
])('a message beyond a limit is refused whole: %#', (feed, body, reason) => {
  expect(rigOf({}, feed).take(body)).toMatchObject({ blocks: [], refusals: [expect.stringMatching(reason)] });
});
