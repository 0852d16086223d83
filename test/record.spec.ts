import { stressAt } from '@test/chaos';
import { runCliJson } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { astmCycles, damageOnCurveD } from '@test/records';
import { startInfluxd, waitFor } from '@test/services';
import { startSystem } from '@test/system';
import { beforeAll, expect, test } from 'vitest';

const startMs = 1000 * Math.floor(Date.now() / 1000) - 3_600_000;
const record = Array.from({ length: 6000 }, (_, i) => stressAt(i));
const poll = (read) => expect.poll(read, { timeout: 60_000, interval: 200 });
let influx;

beforeAll(async () => void (influx = await startInfluxd()));

async function subject(name, ...flags) {
  const [raw, results] = [`${name}_raw`, name];
  const databases = ['--influx-raw-database', raw, '--influx-results-database', results];
  const system = await startSystem({ flags: ['--influx-url', influx.url, ...databases, ...flags] });
  const { send } = await mqttClient(system.mqttUrl);
  const publish = (from, values) =>
    send('sensors/alpha/a', { time: startMs + 10 * from, channels: { g1: values } });
  const count = async (q, db = raw) => (await influx.query(q, db).catch(() => []))[0]?.n ?? 0;
  return {
    system,
    publish,
    async publishAll(size) {
      for (let from = 0; from < record.length; from += size)
        await publish(from, record.slice(from, from + size));
    },
    accounts: async () => (await system.get('/api/v1/platforms/alpha/channels')).channels[0].accounts,
    stored: async () => ({
      readings: await count("SELECT sum(count) AS n FROM reading WHERE standing = 'counted'"),
      points: await count('SELECT count(value) AS n FROM sample'),
      summarised: await count('SELECT sum(count) AS n FROM summary', results),
    }),
  };
}

test('without sample points, readings are kept, accounted for across kill -9, and recounted', async () => {
  const { system, publish, publishAll, accounts, stored } = await subject('lean', '--no-influx-samples');
  await publishAll(100);
  await publish(500, [1, 2, 300]);
  await system.restart('SIGKILL');
  await publish(500, [4, 5, 6]);
  await publish(0, record.slice(0, 250));

  await poll(accounts).toMatchObject({
    received: 6256,
    counted: 6000,
    repeated: 250,
    conflicting: 6,
    heldBack: 0,
  });
  await poll(stored).toEqual({ readings: 6000, points: 0, summarised: 6000 });
  const conflict = {
    stampMs: startMs + 5000,
    periodMs: 10,
    count: 3,
    source: 'sensors/alpha/a',
    unit: 'MPa',
  };
  await poll(() =>
    influx.query("SELECT * FROM reading WHERE standing = 'conflict'", 'lean_raw'),
  ).toMatchObject([conflict, conflict]);
  expect(await system.alarm('strength:joint')).toMatchObject({ priority: 'critical', active: false });
  await waitFor(() => system.alarm('feed-conflict:channels'));
  const [{ after }] = (await runCliJson(['reassess', '--url', system.url])).points;
  expect([after.samples, after.damage / damageOnCurveD(astmCycles(record))]).toEqual([
    6000,
    expect.closeTo(1, 9),
  ]);
  await system.stop();
});

test('when InfluxDB has lost its data there is an alarm, and sending again refills it', async () => {
  const { system, publishAll, accounts, stored } = await subject('lost');
  const whole = { readings: 6000, points: 6000, summarised: 6000 };
  const isAlarmed = async () => (await system.alarm('feed-lost:influxdb'))?.active;
  await publishAll(100);
  await poll(stored).toEqual(whole);

  await influx.query('DROP DATABASE lost_raw');
  await influx.query('DROP DATABASE lost');
  await poll(isAlarmed).toBe(true);
  await publishAll(700);
  await poll(stored).toEqual(whole);
  await poll(isAlarmed).toBe(false);

  await influx.query('DROP MEASUREMENT sample', 'lost_raw');
  await publishAll(100);
  await poll(stored).toEqual(whole);
  await poll(accounts).toMatchObject({ received: 18_000, counted: 6000, repeated: 12_000 });
  expect((await system.joint()).samples).toBe(6000);
  await system.stop();
});
