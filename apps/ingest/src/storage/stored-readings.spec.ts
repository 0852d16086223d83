import { recordedSamples } from '@plimsoll/feeds';
import { InfluxClient, readingLine, sampleLines } from '@plimsoll/influx';
import { gaugedPlatform, RecordRig, timesOf, valuesOf } from '@test/record';
import { startInfluxd } from '@test/services';
import { startMs } from '@test/twin';
import { afterAll, beforeAll, expect, test } from 'vitest';

const numbers = (from, count) => Array.from({ length: count }, (_, i) => (from + i) / 100);
let client;

beforeAll(async () => void (client = new InfluxClient({ url: (await startInfluxd()).url })));
afterAll(() => client.close());

async function store(platform, rig) {
  const lines = rig.record.packed.map((block) => readingLine(platform, block)).join('');
  // A crash may repeat a write.
  for (let i = 0; i < 2; i++) expect((await client.write('raw', lines)).rejected).toEqual([]);
}

async function all(blocks) {
  const found = [];
  for await (const block of blocks) found.push(block);
  return found;
}

const replay = (platform, channel, fromMs = 0, toMs = 8e12) =>
  all(recordedSamples(client, platform, gaugedPlatform(channel).channels.get('g1'), fromMs, toMs));

test('sample points of format 1 are read wherever there are no readings, and nowhere else', async () => {
  const rig = new RecordRig();
  rig.wait(100);
  // Readings for every other second of the first 60, and then for the last 20.
  for (let s = 1; s < 100; s++)
    if (s < 60 ? s % 2 : s >= 80)
      rig.publish({ time: startMs + 1000 * s, channels: { g1: numbers(20 * s, 20) } });
  await store('mixed', rig);
  const points = { channel: 'g1', startMs, periodMs: 50, values: Float64Array.from(numbers(0, 1800)) };
  await client.write('raw', sampleLines('mixed', points));

  const whole = await replay('mixed');
  expect([valuesOf(whole), timesOf(whole)]).toEqual([
    numbers(0, 2000),
    numbers(0, 2000).map((_, i) => startMs + 50 * i),
  ]);
  expect(valuesOf(await replay('mixed', {}, startMs + 57_500, startMs + 85_050))).toEqual(numbers(1150, 551));
});

test('readings keep their own unit and rate, and any part of a long block is found', async () => {
  const rig = new RecordRig(gaugedPlatform({ unit: 'kPa', rateHz: 10 }));
  const values = Array.from({ length: 6000 }, (_, i) => 1000 * Math.PI * i);
  rig.wait(600);
  rig.publish({ time: startMs, channels: { g1: values } }, { topic: 'sensors/test/a "b" \\ c,d' });
  await store('long', rig);

  const part = await replay('long', { unit: 'MPa', rateHz: 20 }, startMs + 299_900, startMs + 300_100);
  expect([timesOf(part), valuesOf(part)]).toEqual([
    [startMs + 299_900, startMs + 300_000],
    [2999, 3000].map((i) => expect.closeTo(Math.PI * i, 9)),
  ]);
  const stored = await all(
    client.readBlocks({ platform: 'long', channel: 'g1', fromMs: 0, toMs: 8e12 }, 'counted'),
  );
  expect([valuesOf(stored), stored[0].source]).toEqual([values, 'sensors/test/a "b" \\ c,d']);
});

test('every block of a logger whose clock stands still survives', async () => {
  const rig = new RecordRig();
  for (let i = 0; i <= 300; i++) rig.publish({ time: startMs + 7, channels: { g1: [i, -i] } });
  await store('frozen', rig);
  const period = { platform: 'frozen', channel: 'g1', fromMs: startMs, toMs: startMs + 100 };
  const conflicts = await all(client.readBlocks(period, 'conflict'));
  expect(conflicts.map(({ values }) => values[0])).toEqual(Array.from({ length: 300 }, (_, i) => i + 1));
});
