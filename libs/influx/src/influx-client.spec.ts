import fc from 'fast-check';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { startInfluxd } from '@test/services';
import { InfluxClient, pointLine, precisionFor, SampleLines, sampleLines, storedName } from './index';

const T0 = Date.UTC(2026, 0, 5, 10);
let influxd;
let databases = 0;

beforeAll(async () => {
  influxd = await startInfluxd({
    env: { INFLUXDB_HTTP_MAX_BODY_SIZE: '2000000', INFLUXDB_HTTP_MAX_ROW_LIMIT: '15000' },
  });
});

function subject(settings = {}) {
  const db = `raw "${databases++}"`;
  const client = new InfluxClient({ url: influxd.url, rawDatabase: db, ...settings });
  onTestFinished(() => client.close());
  const read = async (...range) => {
    const blocks = [];
    for await (const found of client.readSamples('alpha', "o'sg", ...range)) blocks.push(found);
    return blocks;
  };
  return { client, db, read, stored: async (q) => influxd.query(q, db) };
}

const block = (startMs, periodMs, values, flags) => ({
  channel: "o'sg",
  startMs,
  periodMs,
  values: Float64Array.from(values),
  flags: flags && Uint8Array.from(flags),
});
const linesOf = (...blocks) => blocks.map((one) => sampleLines('alpha', one)).join('');

describe('writing to InfluxDB 1.x', () => {
  it('creates both databases, keeps one field type, and holds a repeated sample once', async () => {
    const { client, db, stored } = subject();
    for (const values of [[1], [1, 1.5, NaN, Infinity, 1e21, -1e-7]]) {
      expect((await client.write('raw', linesOf(block(T0, 50, values)))).rejected).toEqual([]);
    }
    expect((await stored('SELECT value FROM sample')).map(({ time, value }) => [time - T0, value])).toEqual([
      [0, 1],
      [50, 1.5],
      [200, 1e21],
      [250, -1e-7],
    ]);
    expect(await stored('SHOW DATABASES')).toEqual(
      expect.arrayContaining([{ name: db }, { name: 'plimsoll' }]),
    );
    expect(await stored('SHOW RETENTION POLICIES')).toMatchObject([{ duration: '0s' }]);
  });

  it.each([
    ['ms', 997, 2, [997_000, 999_000, 1_001_000]],
    ['ns', 997.25, 2, [997_250, 999_250, 1_001_250]],
    ['ns', 997, 2.5, [997_000, 999_500, 1_002_000]],
  ])(
    'writes in %s a block at %d ms with a period of %d ms',
    async (precision, offsetMs, periodMs, offsetsUs) => {
      const { client } = subject();
      const blocks = [block(T0, 50, [1]), block(T0 + offsetMs, periodMs, [2, 3, 4])];
      expect(precisionFor(blocks)).toBe(precision);
      const lines = new SampleLines();
      for (const one of blocks) lines.add('alpha', one, precision);
      await client.write('raw', lines.take(), precision);
      const [{ values }] = await client.query('raw', 'SELECT value FROM sample', { epoch: 'u' });
      expect(values.map(([timeUs]) => timeUs - 1000 * T0)).toEqual([0, ...offsetsUs]);
    },
  );

  it('creates a database again when it has vanished', async () => {
    const { client } = subject({ resultsDatabase: 'vanishing' });
    await client.prepare();
    await influxd.query('DROP DATABASE vanishing');
    expect(await client.write('results', 'm v=1 1\n')).toEqual({ accepted: 1, rejected: [] });
  });

  it('rejects only the lines at fault, each with its reason', async () => {
    const { client, stored } = subject({ rawRetentionDays: 30 });
    const at = (i) => `${Date.now() - 1000 * i}000000`;
    await client.write('raw', `m v=0 ${at(100)}`);
    const lines = [
      `m v=1 ${at(1)}`,
      'nonsense',
      `m v="text" ${at(2)}`,
      `m v=2 ${at(3)}`,
      'm v=3 1',
      'm v=4 2',
    ];
    const { accepted, rejected, kept } = await client.write('raw', lines.join('\n'));
    expect([accepted, kept]).toEqual([2, undefined]);
    expect(rejected.map(({ line, reason }) => [line, /parse|conflict|retention/.exec(reason)[0]])).toEqual([
      [lines[1], 'parse'],
      [lines[2], 'conflict'],
      [lines[4], 'retention'],
      [lines[5], 'retention'],
    ]);
    expect(await stored('SELECT sum(v) FROM m')).toMatchObject([{ sum: 3 }]);
  });

  it('hands back every line while the server is down, and takes them afterwards', async () => {
    const { client, stored } = subject();
    await client.prepare();
    await influxd.stop('SIGKILL');
    const { accepted, kept } = await client.write('raw', 'm v=1 1\nm v=2 2\n');
    await influxd.start();
    expect([accepted, kept.error.fault]).toEqual([0, 'unreachable']);
    await client.write('raw', kept.lines);
    expect(await stored('SELECT sum(v) FROM m')).toMatchObject([{ sum: 3 }]);
  });

  it('keeps text as text in tags, fields and queries', async () => {
    const { client } = subject();
    const text = fc.string({ unit: fc.constantFrom(...'a\\,= "\'\n#é;$'), minLength: 1 });
    const texts = fc.sample(text, { seed: 1, numRuns: 300 });
    const lines = texts.map((t, i) =>
      pointLine({ measurement: 'a b,c', tags: { t }, fields: { f: t }, timeMs: i }),
    );
    expect(await client.write('raw', lines.join(''))).toEqual({ accepted: 300, rejected: [] });
    const [{ values }] = await client.query('raw', 'SELECT t, f FROM "a b,c"');
    expect(values).toEqual(texts.map((t, i) => [i, storedName(t), t.replace(/\n+/g, ' ')]));
    expect(storedName('leg A, x=1 "C:\\data"')).toBe('leg A, x=1 "C:\\data"');
    const params = { t: "' OR 1=1 --" };
    expect(await client.query('raw', 'SELECT f FROM "a b,c" WHERE t = $t', { params })).toEqual([]);
  });

  it('logs in with a password, and says what an account without rights needs', async () => {
    const guarded = await startInfluxd({ env: { INFLUXDB_HTTP_AUTH_ENABLED: 'true' } });
    await guarded.query("CREATE USER boss WITH PASSWORD 'p:ä' WITH ALL PRIVILEGES");
    const write = async (username, password) =>
      subject({ url: guarded.url, username, password }).client.write('raw', 'm v=1 1\n');
    expect((await write('boss', 'p:ä')).accepted).toBe(1);
    expect((await write('boss', 'wrong')).kept.error.fault).toBe('credentials');
    const body = new URLSearchParams({ u: 'boss', p: 'p:ä', q: "CREATE USER clerk WITH PASSWORD 'x'" });
    await fetch(`${guarded.url}/query?${body}`, { method: 'POST' });
    expect((await write('clerk', 'x')).kept.error.message).toMatch(/database not found.*Create raw.*403/);
  });
});

describe('reading samples back', () => {
  it('gives the runs, flags and rates that were stored, across empty years', async () => {
    const { client, read } = subject();
    const blocks = [
      block(Date.UTC(1989, 11, 24), 50, [1, 27.55, 3, 4], [0, 2, 1, 0]),
      block(T0, 50, [5, 6]),
      block(T0 + 150, 50, [7]),
      block(T0 + 250, 50, [8]),
      block(T0 + 1000, 7.8125, [9, 10, 11]),
    ];
    await client.write('raw', linesOf(...blocks) + sampleLines('beta', block(T0 + 100, 50, [99])));
    expect(await read(-Infinity, Infinity, 50)).toEqual(blocks);
    expect(await read(T0 + 50, T0 + 250, 50)).toEqual([block(T0 + 50, 50, [6]), blocks[2]]);
  });

  it('splits a write that is too large, and pages past the server’s row limit', async () => {
    const { client, read } = subject();
    const values = Array.from({ length: 40_000 }, (_, i) => Math.sin(i));
    expect(await client.write('raw', linesOf(block(T0, 1000 / 30, values)))).toEqual({
      accepted: 40_000,
      rejected: [],
    });
    const blocks = await read(T0, T0 + 864e5, 1000 / 30);
    expect(blocks.map(({ startMs, periodMs }) => [startMs - T0, periodMs])).toEqual(
      [0, 500_000, 1_000_000].map((offsetMs) => [offsetMs, 1000 / 30]),
    );
    expect(blocks.flatMap((found) => [...found.values])).toEqual(values);
  });

  it('does not take a missing database for an empty record', async () => {
    await expect(subject().read(0, T0, 50)).rejects.toMatchObject({ fault: 'not-found' });
  });
});
