import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InfluxClient } from './index';

/** A stand-in that answers as the documents of InfluxDB 2.x and 3 say. */
async function mock(version, answer, settings = {}) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const { pathname: path, searchParams } = new URL(incoming.url, 'http://mock');
    const request = { path, search: Object.fromEntries(searchParams), body: await text(incoming) };
    requests.push(request);
    const allowed = incoming.headers.authorization === 'Token secret';
    const reply = !allowed ? [401] : path === '/ping' ? [204] : (answer(request) ?? [204]);
    if (reply === 'silence') return;
    const [status, json, headers] = reply;
    response.writeHead(status, {
      'x-influxdb-version': version,
      'content-type': 'application/json',
      ...headers,
    });
    response.end(json && JSON.stringify(json));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const client = new InfluxClient({
    url: `http://127.0.0.1:${server.address().port}`,
    token: 'secret',
    ...settings,
  });
  onTestFinished(() => {
    client.close();
    server.close();
  });
  return { client, sentTo: (path) => requests.filter((request) => request.path === path) };
}

const LINES = 'm v=1 1\nm v=2 2\nm v=3 3\nm v=4 4\n';

describe('InfluxDB 2.x', () => {
  it('creates buckets in the organisation, and isolates a line refused with 422', async () => {
    const answer = ({ path, body }) => {
      if (path === '/api/v2/orgs') return [200, { orgs: [{ id: 'abc' }] }];
      return body.includes('v=3') ? [422, { message: 'field type conflict' }] : undefined;
    };
    const { client, sentTo } = await mock('v2.9.1', answer, { org: 'north sea', rawRetentionDays: 2 });
    expect(await client.write('raw', LINES)).toMatchObject({ accepted: 3, rejected: [{ line: 'm v=3 3' }] });
    expect(sentTo('/api/v2/buckets').map(({ body }) => JSON.parse(body))).toEqual([
      { orgID: 'abc', name: 'plimsoll_raw', retentionRules: [{ type: 'expire', everySeconds: 172_800 }] },
      { orgID: 'abc', name: 'plimsoll', retentionRules: [{ type: 'expire', everySeconds: 0 }] },
    ]);
    expect(sentTo('/api/v2/write')[0].search).toEqual({
      org: 'north sea',
      bucket: 'plimsoll_raw',
      precision: 'ns',
    });
    await client.write('raw', 'm v=1 1\n', 'ms');
    expect(sentTo('/api/v2/write').at(-1).search.precision).toBe('ms');
  });

  it.each(['', ' '.repeat(600)])(
    'asks once about expired lines, though text follows their count',
    async (more) => {
      const message = `partial write: points beyond retention policy${more} dropped=500 for database: plimsoll_raw for retention policy: ${'r'.repeat(100)}`;
      const { client, sentTo } = await mock('v2.7.12', ({ path }) =>
        path === '/write' ? [422, { message }] : undefined,
      );
      const lines = Array.from({ length: 500 }, (_, i) => `m v=1 ${i}\n`).join('');
      expect((await client.write('raw', lines)).rejected).toHaveLength(500);
      expect(sentTo('/write')).toHaveLength(1);
    },
  );

  it('writes with a token that may do nothing else', async () => {
    const { client } = await mock('v2.9.1', ({ path }) => (path.endsWith('/write') ? [204] : [403]), {
      org: 'o',
    });
    expect(await client.write('raw', LINES)).toEqual({ accepted: 4, rejected: [] });
  });
});

describe('InfluxDB 3', () => {
  const onWrite = (answer) => (request) => (request.path === '/write' ? answer(request) : [409]);

  it('gives no retention period for "for ever"', async () => {
    const { client, sentTo } = await mock('3.10.1', () => undefined, { rawRetentionDays: 1 });
    expect(await client.prepare()).toEqual({ generation: 3, version: '3.10.1' });
    expect(sentTo('/api/v3/configure/database').map(({ body }) => JSON.parse(body))).toEqual([
      { db: 'plimsoll_raw', retention_period: '24h' },
      { db: 'plimsoll' },
    ]);
  });

  it.each([
    [[400, { error: 'node is stopped' }], { fault: 'refused' }],
    [[422, { error: 'Adding a new database would exceed limit of 5 databases' }], { fault: 'refused' }],
    [
      [422, { error: 'Update to schema would exceed number of columns per table limit of 500 columns' }],
      { fault: 'refused' },
    ],
    [
      [400, { error: 'partial write: max-values-per-tag limit exceeded (100000/100000) dropped=4' }],
      { fault: 'refused' },
    ],
    [
      [400, { error: 'partial write: max-series-per-database limit exceeded: (1000000) dropped=4' }],
      { fault: 'refused' },
    ],
    [[422, { error: 'a reason that no version has given yet' }], { fault: 'refused' }],
    [[401], { fault: 'credentials' }],
    [[403], { fault: 'credentials' }],
    [[404], { fault: 'not-found' }],
    [[429, {}, { 'retry-after': '7' }], { fault: 'busy', retryAfterMs: 7000 }],
    [[503], { fault: 'busy', retryAfterMs: undefined }],
  ])('keeps every line on %j', async (reply, error) => {
    const { client } = await mock(
      '3.10.1',
      onWrite(() => reply),
    );
    expect(await client.write('raw', LINES)).toMatchObject({
      accepted: 0,
      rejected: [],
      kept: { lines: LINES, error },
    });
  });

  it('keeps every line when no answer comes', async () => {
    const { client } = await mock(
      '3.10.1',
      onWrite(() => 'silence'),
      { timeoutMs: 300 },
    );
    expect((await client.write('raw', LINES)).kept).toMatchObject({
      lines: LINES,
      error: { fault: 'unreachable' },
    });
  });

  it('keeps the rest when the server fails part way through a split', async () => {
    const replies = [[400, { error: 'parsing failed' }], [413], [204], [503]];
    const { client } = await mock(
      '3.10.1',
      onWrite(() => replies.shift()),
    );
    expect(await client.write('raw', LINES)).toMatchObject({
      accepted: 1,
      rejected: [],
      kept: { lines: LINES.slice(8) },
    });
  });

  it('finds ten days of samples among fifty years, within the limit on files', async () => {
    const hoursUs = Array.from({ length: 240 }, (_, hour) => (Date.UTC(2020, 0, 1) + hour * 3600e3) * 1000);
    const { client, sentTo } = await mock('3.10.1', ({ search }) => {
      const [fromNs, toNs, limit] = /time >= (\d+) AND time < (\d+).* LIMIT (\d+)/.exec(search.q).slice(1);
      const rows = hoursUs.filter(
        (us) => BigInt(us) * 1000n >= BigInt(fromNs) && BigInt(us) * 1000n < BigInt(toNs),
      );
      if (rows.length > 72) return [500, { error: 'Query would exceed file limit of 432 parquet files' }];
      const values = rows.slice(0, Number(limit)).map((us) => [us, hoursUs.indexOf(us)]);
      return [
        200,
        { results: [rows.length > 0 ? { series: [{ columns: ['time', 'value'], values }] } : {}] },
      ];
    });
    const values = [];
    for await (const block of client.readSamples('a', 'c', 0, Date.UTC(2026, 0), 3600e3))
      values.push(...block.values);
    expect(values).toEqual([...hoursUs.keys()]);
    expect(sentTo('/query').length).toBeLessThan(50);
  });
});
