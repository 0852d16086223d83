import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { startMosquitto, tempDir, waitFor } from '@test/services';
import { startSystem } from '@test/system';
import { expect, test } from 'vitest';

const message = { time: Date.now(), channels: { g1: 1 } };
const lettersOf = async (system) => (await system.get('/api/v1/dead-letters')).deadLetters;
const mistyped = {
  platform: 'alpha',
  topic: 'sensor/alpha/x',
  reason: expect.stringContaining('Publish on sensors/alpha/<anything>'),
  payload: JSON.stringify(message),
};

test('the embedded broker makes dead letters of a mistyped topic, and of what its rights refuse', async () => {
  const data = tempDir();
  const add = async (...args) =>
    (await runCli(['broker-account', 'add', ...args, '--data', data])).stdout.trim();
  const passwords = {
    gateway: await add('gateway', '--service'),
    logger: await add('logger', '--platform', 'alpha'),
  };
  const system = await startSystem({ data });
  const login = (username) =>
    mqttClient(system.mqttUrl, [], { username, password: passwords[username], reconnectPeriod: 0 });

  await (await login('gateway')).send('sensor/alpha/x', message);
  expect(await lettersOf(system)).toMatchObject([mistyped]);

  await (await login('logger')).send('sensors/beta/x', message, { qos: 0 });
  expect(await waitFor(async () => (await lettersOf(system)).at(-2))).toMatchObject({
    platform: 'alpha',
    topic: 'sensors/beta/x',
    reason: expect.stringContaining('"logger" may not publish'),
  });
  expect((await system.joint()).samples).toBe(0);
});

test('a mistyped topic on Mosquitto is a dead letter', async () => {
  const broker = await startMosquitto();
  const system = await startSystem({ flags: ['--no-influx', '--mqtt-url', broker.url] });
  await (await mqttClient(broker.url)).send('sensor/alpha/x', message, { retain: true });
  expect(await waitFor(async () => (await lettersOf(system))[0])).toMatchObject(mistyped);
});
