import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { scrambledPieces, seededRandom } from '@test/random';
import { astmCycles, damageOnCurveD, readRecord } from '@test/records';
import { freePort, startInfluxd, startMosquitto, waitFor } from '@test/services';
import { describeWithShared } from '@test/shared';
import { startSystem } from '@test/system';
import { describe, expect, test } from 'vitest';

const topic = 'sensors/alpha/logger';
const sample = (value, time = Date.now()) => ({ time, channels: { g1: value } });

describeWithShared('a real record, scrambled, with kill -9 in the middle', () => {
  test.each(['Mosquitto', 'the embedded broker'])(
    'gives the one-pass damage through %s, and each sample once in InfluxDB',
    async (name) => {
      const record = readRecord('strain/unibw_load_test_all_sensors.csv', 'DMS_AS [um/m]').map(
        (strain) => 20 * (strain + 475),
      );
      const [influx, broker] = await Promise.all([
        startInfluxd(),
        name === 'Mosquitto' ? startMosquitto() : undefined,
      ]);
      const system = await startSystem({
        flags: ['--influx-url', influx.url, ...(broker ? ['--mqtt-url', broker.url] : [])],
      });
      const { send } = await mqttClient(system.mqttUrl);
      const startMs = Date.UTC(2026, 0, 5, 23, 58);
      const pieces = scrambledPieces(record.length, 150, seededRandom(7));
      const publish = (part) =>
        Promise.all(
          part.map(([from, to]) => send(topic, sample([...record.subarray(from, to)], startMs + 10 * from))),
        );

      await publish(pieces.slice(0, 200));
      const sending = publish(pieces.slice(200));
      await system.restart('SIGKILL');
      await sending;
      await waitFor(async () => (await system.joint()).samples === record.length);

      const cycles = astmCycles(record);
      const joint = await system.joint();
      expect(joint.damage / damageOnCurveD(cycles)).toBeCloseTo(1, 9);
      expect(joint).toMatchObject({
        cycles: cycles.reduce((sum, [, count]) => sum + count, 0),
        coverage: 1,
        estimatedDamage: 0,
        allowableDamage: 0.8,
      });
      // Samples, summaries and periods go to InfluxDB in separate requests, which may finish in any order.
      const counts = async () => [
        (await influx.query('SELECT count(value) AS n FROM sample'))[0]?.n,
        (await influx.query('SELECT sum(count) AS n FROM summary', 'plimsoll'))[0]?.n,
        (await influx.query('SELECT count(damage) AS n FROM fatigue_period', 'plimsoll'))[0]?.n,
      ];
      await expect.poll(counts, { timeout: 30_000 }).toEqual([record.length, record.length, 2]);
      expect(
        (await influx.query('SELECT value FROM sample')).map(({ time, value }) => [time, value]),
      ).toEqual([...record].map((value, i) => [startMs + 10 * i, value]));
      const summaries = await influx.query('SELECT * FROM summary', 'plimsoll');
      const seconds = summaries.map((_, i) => record.subarray(100 * i, 100 * i + 100));
      expect(summaries.map(({ count, min, max }) => [count, min, max])).toEqual(
        seconds.map((second) => [100, Math.min(...second), Math.max(...second)]),
      );
      expect((await system.stop()).code).toBe(0);
    },
  );
});

describe('alarms', () => {
  test('one overloaded sample is an alarm on MQTT with InfluxDB down; silence is unknown; nothing is lost', async () => {
    const influx = await startInfluxd();
    await influx.stop();
    const system = await startSystem({
      flags: ['--influx-url', influx.url],
      settings: { channels: { g1: { kind: 'stress', unit: 'MPa', rateHz: 100, staleAfterS: 2 } } },
    });
    const { send, heard } = await mqttClient(system.mqttUrl, ['plimsoll/alarms/alpha/#']);
    const check = async () =>
      (await system.get('/api/v1/platforms/alpha/checks')).checks.find(({ kind }) => kind === 'strength');
    expect((await check()).state).toBe('unknown');

    await send(topic, sample([10, 20, -250, 20]));
    const { body } = await waitFor(() => heard.find((message) => message.body.subject === 'joint'));
    expect(body).toMatchObject({
      platform: 'alpha',
      priority: 'critical',
      active: true,
      acknowledged: false,
      message: expect.stringContaining('250 MPa measured, against 241.4 MPa'),
    });
    await waitFor(async () => (await check()).state === 'unknown');
    expect(await system.alarm('strength:joint')).toMatchObject({ active: true });
    await waitFor(() => heard.some((message) => message.body.condition === 'system:influxdb'));

    await influx.start();
    expect(await waitFor(async () => (await influx.query('SELECT value FROM sample')).at(3))).toMatchObject({
      value: 20,
    });
    await waitFor(async () => (await system.alarm('system:influxdb')).active === false);
  });

  test('a restart raises no alarm twice, still clears it, and counts a retained message once', async () => {
    const broker = await startMosquitto();
    const { send, heard } = await mqttClient(broker.url, ['plimsoll/alarms/alpha/strength/#']);
    await send(topic, sample([0, 100, 0], Date.now() - 600_000), { retain: true });
    const system = await startSystem({
      flags: ['--no-influx', '--mqtt-url', broker.url],
      settings: { alarms: { offDelayS: 0 } },
    });
    await waitFor(async () => (await system.joint()).samples === 3);
    expect((await system.get('/api/v1/platforms/alpha/checks')).checks[0].state).toBe('unknown');
    await send(topic, sample(300, Date.now() - 15_000));
    await waitFor(
      async () => heard.length === 1 && (await system.get('/api/v1/routes')).routes[0].waiting === 0,
    );

    await system.restart('SIGKILL');
    await send(topic, sample(1));
    await waitFor(() => heard.length > 1);
    expect(heard.map(({ body }) => body.active)).toEqual([true, false]);
    expect((await system.joint()).samples).toBe(5);
    expect(
      await system.post('/api/v1/alarms/alpha:strength:joint/acknowledge', { comment: 'seen' }),
    ).toMatchObject({ state: 'normal' });
    expect((await system.get('/api/v1/alarms/history')).events.map(({ change }) => change)).toEqual([
      'acknowledged',
      'cleared',
      'raised',
    ]);
  });

  test('after the broker has lost everything, ingest subscribes again and the standing alarm is put back', async () => {
    const broker = await startMosquitto();
    const system = await startSystem({ flags: ['--no-influx', '--mqtt-url', broker.url] });
    await (await mqttClient(broker.url)).send(topic, sample(300));
    await waitFor(() => system.alarm('strength:joint'));
    await broker.restart('SIGKILL');
    const { send, heard } = await mqttClient(broker.url, [
      'plimsoll/alarms/alpha/strength/#',
      'plimsoll/status/alpha',
    ]);
    await waitFor(() => heard.some(({ body }) => body.priority === 'critical'));
    await send(topic, sample(5));
    await waitFor(async () => (await system.joint()).samples === 2);
    await system.stop('SIGKILL');
    expect((await waitFor(() => heard.find(({ body }) => body.online === false))).topic).toBe(
      'plimsoll/status/alpha',
    );
  });
});

test('thousands of bad messages are refused alone, with their reasons, and good ones flow on', async () => {
  const system = await startSystem();
  const { send } = await mqttClient(system.mqttUrl);
  await Promise.all(Array.from({ length: 3000 }, (_, i) => send(topic, `{"time": ${i}`)));
  await send(topic, { time: Date.now(), channels: { g2: 1, g1: [1, null, 3] } });
  await send(topic, sample(1, Date.now() / 1000));
  await send(topic, sample(1, Date.now() + 86_400_000));
  await send('sensors/alfa/logger', sample(1));
  await waitFor(async () => (await system.joint()).samples === 2);

  const { total, deadLetters } = await system.get('/api/v1/dead-letters?limit=5');
  expect(total).toBe(3004);
  expect(deadLetters.map(({ reason }) => reason)).toEqual(
    [
      /Did you mean "alpha"/,
      /in the future/,
      /seconds or milliseconds/,
      /Unknown channel "g2".*"g1"/,
      /not JSON/,
    ].map((text) => expect.stringMatching(text)),
  );
  expect(await (await system.request('GET', '/metrics')).text()).toContain(
    'plimsoll_ingest_refused_total{platform="alpha"} 3003',
  );
  expect((await runCli(['dead-letters', '--data', system.data, '--limit', 1])).stdout).toContain(
    'sensors/alfa/logger',
  );
  expect(
    (await system.get('/api/v1/openapi.json')).paths['/api/v1/platforms/{id}/fatigue'].get.responses[200]
      .content['application/json'].schema.properties.points.type,
  ).toBe('array');

  const second = await runCli([
    'up',
    '--platform',
    system.file,
    '--data',
    system.data,
    '--no-influx',
    '--http-port',
    await freePort(),
    '--mqtt-port',
    await freePort(),
  ]);
  expect(second).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('in use by another running instance'),
  });
});
