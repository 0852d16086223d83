import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { storedBlocks } from '@plimsoll/assess';
import { Intake, recordedSamples } from '@plimsoll/feeds';
import { InfluxClient, readingLine, SampleLines } from '@plimsoll/influx';
import { loadPlatform, MemoryStore, type Platform } from '@plimsoll/platform';
import { Recount, recountOrder, Twin } from '@plimsoll/twin';
import { channelsOf, platformOf } from './load';
import { isFull, quantile, report, type Rig, until } from './rig';

const [channels, rateHz] = [20, 50];
const seconds = isFull ? 7200 : 1800;
const samples = channels * rateHz * seconds;
const startMs = Math.floor(Date.now() / 1000 - seconds) * 1000;

function bytesIn(folder: string): number {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file) => statSync(join(folder, file), { throwIfNoEntry: false }))
    .reduce((sum, stats) => sum + (stats?.isFile() ? stats.size : 0), 0);
}

/** One logger of the usual load, through the intake, into a database for each form. */
async function store(platform: Platform, readings: InfluxClient, points: InfluxClient): Promise<void> {
  const [intake, sampleLines] = [new Intake(platform, new MemoryStore()), new SampleLines()];
  let readingLines = '';
  for (let second = 0; second < seconds; second++) {
    const time = startMs + 1000 * second;
    const payload = Buffer.from(
      JSON.stringify({ time, channels: channelsOf(0, channels, rateHz * second, rateHz) }),
    );
    const receivedMs = time + 1000 + ((7919 * second) % 997);
    const { blocks, recorded } = intake.take({
      topic: 'sensors/bench/0',
      payload,
      receivedMs,
      retained: false,
    });
    for (const block of blocks) sampleLines.add(platform.id, block, 'ms');
    for (const block of recorded) readingLines += readingLine(platform.id, block);
    if (second % 60 < 59) continue;
    const outcomes = await Promise.all([
      readings.write('raw', readingLines),
      points.write('raw', sampleLines.take(), 'ms'),
    ]);
    if (outcomes.some(({ rejected, kept }) => kept || rejected.length > 0))
      throw new Error('InfluxDB refused a batch.');
    readingLines = '';
  }
}

async function readRate(client: InfluxClient, platform: Platform): Promise<number> {
  const beganMs = performance.now();
  let read = 0;
  for (const channel of platform.channels.values())
    for await (const { values } of recordedSamples(
      client,
      platform.id,
      channel,
      startMs,
      startMs + 1000 * seconds,
    ))
      read += values.length;
  if (read !== samples) throw new Error(`${read} of ${samples} samples were read.`);
  return (1000 * samples) / (performance.now() - beganMs);
}

/** From InfluxDB to the ledger, with a joint on every channel. */
async function recountRate(client: InfluxClient, platform: Platform): Promise<number> {
  const live = new Twin(platform, new MemoryStore(), startMs);
  const period = { fromMs: startMs, toMs: startMs + 1000 * seconds };
  const beganMs = performance.now();
  const recount = new Recount(platform, new MemoryStore(), recountOrder(live, period));
  for await (const block of storedBlocks(client, platform, { ...period, channels: recount.channels }))
    recount.take(block);
  recount.finish(period.toMs);
  const counted = recount.differencesFrom(live).reduce((sum, { after }) => sum + after.samples, 0);
  if (counted !== samples) throw new Error(`${counted} of ${samples} samples were recounted.`);
  return (1000 * samples) / (performance.now() - beganMs);
}

/** The disk that a sample takes as a reading and as a `sample` point, and how fast each is read and recounted. */
export async function record(rig: Rig): Promise<void> {
  const { url } = await rig.influx(undefined, { INFLUXDB_DATA_CACHE_SNAPSHOT_WRITE_COLD_DURATION: '3s' });
  const platform = loadPlatform(rig.write('platform.yaml', platformOf(channels, channels, rateHz)));
  const forms = ['readings', 'points'].map((name) => ({
    name,
    client: new InfluxClient({ url, rawDatabase: name }),
    rates: [] as number[],
    recounts: [] as number[],
  }));
  try {
    await store(platform, forms[0]!.client, forms[1]!.client);
    const folder = (part: string, name: string): string => join(rig.dir, 'influxdb', part, name);
    await until(() => forms.every(({ name }) => bytesIn(folder('wal', name)) === 0), 500);
    for (let round = 0; round < (isFull ? 5 : 1); round++)
      for (const { client, rates, recounts } of forms) {
        rates.push(await readRate(client, platform));
        recounts.push(await recountRate(client, platform));
      }
    for (const { name, rates } of forms) {
      const bytes = bytesIn(join(folder('data', name), 'autogen')) / samples;
      report(
        name,
        `${bytes.toFixed(1)} bytes a sample; read at ${(quantile(rates, 0.5) / 1e6).toFixed(2)} M samples/s`,
      );
    }
    const [fromReadings, fromPoints] = forms.map(({ recounts }) => quantile(recounts, 0.5) / 1e6) as [
      number,
      number,
    ];
    report(
      'recount',
      `${fromReadings.toFixed(2)} M samples/s from readings, ${fromPoints.toFixed(2)} from points: ${(fromReadings / fromPoints).toFixed(1)} times`,
    );
  } finally {
    for (const { client } of forms) client.close();
  }
}
