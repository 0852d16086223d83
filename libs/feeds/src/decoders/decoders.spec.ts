import { Quality, spectrumIn } from '@plimsoll/platform';
import { damaged } from '@test/logger-files';
import { platformWith, startMs } from '@test/twin';
import fc from 'fast-check';
import sparkplug from 'sparkplug-payload';
import { describe, expect, test } from 'vitest';
import { Refusal } from './decoder';
import { decoderFor } from './index';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10 };
const buoy = { kind: 'wave-spectrum', unit: 'm2/Hz', rateHz: 1 / 1800 };

/** Gives a function from a message to what it decodes to, with a refusal of the whole among the others. */
function decoding(feed, channels = {}) {
  const platform = platformWith({
    points: {},
    channels: { a: gauge, b: gauge, buoy, ...channels },
    feeds: feed && { feed: { topic: 'in', ...feed } },
  });
  const decoder = decoderFor(platform.feeds.get('feed'), platform);
  const decode = (payload, { topic = 'in', receivedMs = startMs } = {}) => {
    const into = { blocks: [], refusals: [], requests: [] };
    try {
      decoder.decode({ topic, payload: Buffer.from(payload), receivedMs, retained: false }, into);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      into.refusals.push(error.reason);
    }
    return {
      ...into,
      read: into.blocks.map((block) => [block.channel, block.startMs - startMs, ...block.values]),
      said: into.refusals.join('\n'),
    };
  };
  return Object.assign(decode, { decoder });
}

const json = { format: 'json', time: 't', channels: { a: 'v' } };

describe('JSON as Python and small gateways write it', () => {
  test('a bare NaN or Infinity is a missing sample, and a trailing NUL is nothing', () => {
    const values = '[1, NaN, -Infinity, nan, 2.5]';
    const read = [['a', 0, 1, NaN, NaN, NaN, 2.5]];
    expect(decoding()(`{"time": ${startMs}, "channels": {"a": ${values}}}\0`).read).toEqual(read);
    expect(
      decoding({ ...json, channels: { a: '["is NaN"]' } })(`{"t": ${startMs}, "is NaN": ${values}}\0\0`).read,
    ).toEqual(read);
    expect(decoding({ format: 'number', channel: 'a' })('12.5\0').read).toEqual([['a', 0, 12.5]]);
  });

  test("a time without a zone is in the feed's, and is refused where it has none", () => {
    const message = '{"t": "2026-01-05T11:00:00.250000", "v": 1}';
    expect(decoding({ ...json, timezone: 'Europe/Oslo' })(message).read).toEqual([['a', 250, 1]]);
    expect(decoding(json)(message)).toMatchObject({
      read: [],
      said: expect.stringMatching(/has no zone.*"timezone"/),
    });
    const nmea = decoding(
      { format: 'nmea', timezone: '+03:00', channels: { c: 'HDT.heading' } },
      { c: { kind: 'heading', unit: 'deg', rateHz: 1 } },
    );
    expect(nmea('2026-01-05T13:00:00 $GPHDT,218.83,T*05').read).toEqual([['c', 0, 218.83]]);
  });

  test('the hour that comes twice is told by the arrival, or by the message before', () => {
    const utc = (time) => Date.parse(`2025-10-26T${time}Z`);
    const decode = decoding({ ...json, timezone: 'Europe/Oslo' });
    const timeOf = (local, arrival) =>
      decode(`{"t": "2025-10-26 ${local}", "v": 1}`, { receivedMs: utc(arrival) }).blocks[0]?.startMs;
    expect([
      timeOf('02:30', '09:00'),
      timeOf('02:59', '00:59'),
      timeOf('02:00', '09:00'),
      timeOf('02:50', '01:50'),
    ]).toEqual([undefined, utc('00:59'), utc('01:00'), utc('01:50')]);
  });
});

const influx = {
  format: 'influx',
  channels: { a: { measurement: 'hull strain', tags: { leg: 'a,1' }, field: 'v' }, b: 'load cell' },
};
const lines = [
  `hull\\ strain,leg=a\\,1,host=gw v=1.5e1,note="a \\"b\\", c=1\nd" ${startMs}000000`,
  '# a comment',
  `hull\\ strain,leg=b v=99 ${startMs}000000`,
  `modbus load\\ cell=-7i,on=true ${startMs + 100}000000\r`,
  'no fields here',
  `modbus load\\ cell=8u,Quality="The sensor has failed. StatusBadSensorFailure (0x808C0000)" ${startMs + 200}000000`,
  'modbus load\\ cell=9',
].join('\n');

describe('line protocol', () => {
  test('gives each field to its channel, and refuses a bad line alone', () => {
    const { read, blocks, refusals } = decoding(influx)(lines, { receivedMs: startMs + 300 });
    expect(read).toEqual([
      ['a', 0, 15],
      ['b', 100, -7],
      ['b', 200, 8],
      ['b', 300, 9],
    ]);
    expect(blocks.map(({ flags }) => flags?.[0])).toEqual([undefined, undefined, Quality.failed, undefined]);
    expect(refusals).toEqual(['"no fields here" is not InfluxDB line protocol.']);
  });

  test.each([
    ['cpu idle=99', /none of the fields of feed "feed"/],
    ['m load\\ cell="high"', /holds .* where a number belongs/],
    ['m,leg=1 load\\ cell=1\nm,leg=2 load\\ cell=2', /Both "m,leg=1" and "m,leg=2" have the field of "b"/],
    ['\n'.repeat(100_001), /more than 100000 lines/],
  ])('refuses with the cause: %#', (message, cause) => {
    expect(decoding(influx)(message).said).toMatch(cause);
  });
});

const spectrum = {
  format: 'spectrum',
  channel: 'buoy',
  time: 't',
  frequencies: 'f',
  densities: 'e',
  directions: 'd',
};
const report = JSON.stringify({ t: startMs, f: [0.1, 0.2], e: [4, 1], d: [350, null] });

describe('a spectrum', () => {
  test('is the same per hertz and per radian', () => {
    const turn = 2 * Math.PI;
    const perRadian = decoding({
      ...spectrum,
      frequencies: [0.1 * turn, 0.2 * turn],
      frequencyUnit: 'rad/s',
    });
    for (const { blocks } of [
      decoding(spectrum)(report),
      perRadian(JSON.stringify({ t: startMs, e: [4 / turn, 1 / turn], d: [350, null] })),
    ])
      expect(spectrumIn(blocks[0].values)).toMatchObject({
        frequenciesHz: [expect.closeTo(0.1, 12), expect.closeTo(0.2, 12)],
        densitiesM2PerHz: [expect.closeTo(4, 12), expect.closeTo(1, 12)],
        directionsDeg: [350, NaN],
      });
  });

  test('with a band missing is refused whole, and so are plain samples on its channel', () => {
    expect(decoding(spectrum)(report.replace('[4,1]', '[4,NaN]'))).toMatchObject({
      read: [],
      said: expect.stringMatching(/band of the spectrum is missing/),
    });
    expect(decoding()(`{"time": ${startMs}, "channels": {"buoy": [4, 1]}}`)).toMatchObject({
      read: [],
      said: expect.stringMatching(/takes whole wave spectra/),
    });
  });
});

const codec = sparkplug.get('spBv1.0');
const payload = (seq, metrics) => codec.encodePayload({ seq, timestamp: startMs + 1000 * seq, metrics });
const leg = (value, type = 'Int16') => ({
  metrics: [{ name: 'Gauge', type: 'Template', value: { metrics: [{ name: 'Stress', type, value }] } }],
});
const burst = (rows, columns = ['at', 'stress'], types = ['DateTime', 'Float']) => ({
  numOfColumns: columns.length,
  columns,
  types,
  rows,
});
const birth = payload(0, [
  { name: 'bdSeq', type: 'UInt64', value: 3 },
  { name: 'LegType', type: 'Template', value: { ...leg(0), isDefinition: true } },
  { name: 'Leg A', alias: 1, type: 'Template', value: { ...leg(-5), templateRef: 'LegType' } },
  {
    name: 'Burst',
    alias: 2,
    type: 'DataSet',
    value: burst([
      [startMs - 200, 1.5],
      [startMs - 50, 2.5],
    ]),
  },
]);
const plc = {
  format: 'sparkplug',
  topic: 'spBv1.0/rig/+/plc/#',
  channels: { a: 'Leg A/Gauge/Stress', b: 'Burst/stress' },
};
const on = (type) => ({ topic: `spBv1.0/rig/${type}/plc` });

describe('Sparkplug', () => {
  test('templates and datasets are read, by name and by alias', () => {
    const decode = decoding(plc);
    expect(decode(birth, on('NBIRTH'))).toMatchObject({
      read: [
        ['a', 0, -5],
        ['b', -200, 1.5],
        ['b', -50, 2.5],
      ],
      said: '',
    });
    const data = [
      { alias: 1, type: 'Template', value: leg(7) },
      { alias: 2, type: 'DataSet', value: burst([[3], [4]], ['stress'], ['Double']) },
    ];
    expect(decode(payload(1, data), on('NDATA')).read).toEqual([
      ['a', 1000, 7],
      ['b', 1000, 3, 4],
    ]);
    // The codec cannot write a null template: one metric with alias 1 and is_null, and seq 2.
    expect(decode([0x12, 4, 0x10, 1, 0x38, 1, 0x18, 2], on('NDATA')).read).toEqual([['a', 0, NaN]]);
  });

  test('a channel that names a whole template is told what to name', () => {
    expect(decoding({ ...plc, channels: { a: 'Leg A' } })(birth, on('NBIRTH')).said).toMatch(
      /such as "Leg A\/Gauge\/Stress"/,
    );
  });

  test('templates may not be nested without end', () => {
    const nested = (depth) => [
      { name: 'x', type: 'Template', value: { metrics: depth === 0 ? [] : nested(depth - 1) } },
    ];
    expect(decoding(plc)(payload(0, nested(40)), on('NBIRTH')).said).toMatch(/nested more than 32 deep/);
  });

  test('a node is alive from its birth to its death, and not while messages may have been missed', () => {
    const decode = decoding(plc);
    const { decoder } = decode;
    const after = (act) => (act(), decoder.isAlive('a'));
    const reborn = () => decode(birth, on('NBIRTH'));
    expect([
      after(() => {}),
      after(reborn),
      after(() => decoder.disconnected()),
      after(reborn),
      after(() => decoder.tick(startMs + 5000, decode(payload(5, []), on('NDATA')))),
      after(reborn),
      after(() => decode(payload(0, [{ name: 'bdSeq', type: 'UInt64', value: 3 }]), on('NDEATH'))),
    ]).toEqual([undefined, true, false, true, false, true, false]);
  });
});

test.each([
  ['line protocol', influx, lines],
  ['a spectrum', spectrum, report],
  ['Sparkplug templates and datasets', plc, birth],
  ['lenient JSON', { ...json, timezone: 'Europe/Oslo' }, '{"t": "2026-01-05T11:00:00", "v": [1, NaN]}\0'],
])('%s, cut or altered, gives samples or a refusal', (_, feed, message) => {
  const decode = decoding(feed);
  const property = fc.property(damaged(message), (bytes) => {
    expect(decode(bytes, on('NBIRTH')).blocks.every(({ values }) => values.length <= message.length)).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 18, numRuns: 500 });
});
