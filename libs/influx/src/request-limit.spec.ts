import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startInfluxd } from '@test/services';
import { expect, it, onTestFinished } from 'vitest';
import { InfluxClient, SampleLines } from './index';
import { RequestLimit } from './request-limit';

/** Passes requests on at so many bytes a millisecond, and drops what an abandoned one has left. */
async function slowLink(url, bytesPerMs) {
  const server = createServer(async (near) => {
    const far = connect(new URL(url).port, '127.0.0.1').on('error', () => {});
    far.pipe(near);
    try {
      for await (const chunk of near) {
        await sleep(chunk.length / bytesPerMs);
        far.write(chunk);
      }
    } catch {
      // The client gave up.
    }
    far.destroy();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

it('stores a write that a slow link cannot carry within the timeout', async () => {
  const influxd = await startInfluxd();
  const client = new InfluxClient({ url: await slowLink(influxd.url, 1000), timeoutMs: 1000 });
  onTestFinished(() => client.close());
  const samples = new SampleLines();
  const values = Float64Array.from({ length: 25_000 }, (_, i) => i);
  samples.add('alpha', { channel: 'bølge', startMs: Date.UTC(2026, 0, 5), periodMs: 10, values }, 'ms');

  const outcomes = [await client.write('raw', samples.take(), 'ms')];
  expect(outcomes[0].kept.error.message).toMatch(/no answer within|timed out/);
  while (outcomes.at(-1).kept && outcomes.length < 8)
    outcomes.push(await client.write('raw', outcomes.at(-1).kept.lines, 'ms'));

  expect(outcomes.reduce((sum, { accepted }) => sum + accepted, 0)).toBe(25_000);
  expect(await influxd.query('SELECT count(value), sum(value) FROM sample')).toMatchObject([
    { count: 25_000, sum: (25_000 * 24_999) / 2 },
  ]);
});

it('falls only at a timeout, and rises only while twice the size would still be in time', () => {
  const limit = new RequestLimit(30_000);
  const after = (note, bytes, tookMs) => (limit[note](bytes, tookMs), limit.bytes);
  expect([
    after('noteFailure', 4e6, 5),
    after('noteFailure', 4e6, 30_000),
    after('noteSuccess', 1e6, 20_000),
    after('noteSuccess', 1000, 5),
    after('noteSuccess', 1e6, 5000),
    after('noteFailure', 100, 30_000),
  ]).toEqual([Infinity, 1e6, 1e6, 1e6, 2e6, 16_384]);
});
