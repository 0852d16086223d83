import { execFileSync } from 'node:child_process';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { loadDelivery } from '@plimsoll/assess';
import { findProgram } from '@plimsoll/servers';
import { selfSigned } from '@test/certificate';
import { repoPath, startCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { freePort, startPackaged, tempDir, waitFor } from '@test/services';
import { platformSettings, writeFile } from '@test/system';
import { expect, test, vi } from 'vitest';
import { parse } from 'yaml';

const deployed = (name) => readFileSync(repoPath(`deploy/${name}`), 'utf8');
const as = (username) => ({ username, password: `${username}-secret` });

/** The shipped settings after `edit`, with the addresses and folders changed. */
async function startShipped(edit) {
  const passwd = await findProgram('mosquitto_passwd', 'mosquitto');
  const broker = await startPackaged('mosquitto', 'mosquitto', ({ port, dir }) => {
    writeFileSync(
      join(dir, 'passwords'),
      ['plimsoll', 'alpha', 'beta', 'control-room'].map((name) => `${name}:${name}-secret\n`).join(''),
      { mode: 0o600 },
    );
    execFileSync(passwd.path, ['-U', join(dir, 'passwords')], { env: passwd.env });
    copyFileSync(repoPath('deploy/mosquitto/acl'), join(dir, 'acl'));
    const settings = edit(deployed('mosquitto/mosquitto.conf'))
      .replace(/^listener 1883/, `user ${userInfo().username}\nlistener ${port} 127.0.0.1`)
      .replace(/\/mosquitto\/(data|config)/g, dir);
    return ['-c', writeFile('mosquitto.conf', settings, dir)];
  });
  return { ...broker, url: `mqtt://127.0.0.1:${broker.port}` };
}

test('the brokers of platform and shore, bridged over TLS, lose nothing to restarts, and keep accounts to their topics', async () => {
  const [{ cert, key }, tlsPort] = [selfSigned(), await freePort()];
  const shore = await startShipped((settings) =>
    settings
      .replace('#listener 8883', `listener ${tlsPort} 127.0.0.1`)
      .replace(/^#certfile .*/m, `certfile ${cert}`)
      .replace(/^#keyfile .*/m, `keyfile ${key}`),
  );
  const bridge = deployed('mosquitto/bridge.conf')
    .replace('shore.example:8883', `127.0.0.1:${tlsPort}`)
    .replace('/mosquitto/config/shore-ca.crt', cert)
    .replace('replace-this', 'alpha-secret');
  const offshore = await startShipped((settings) => settings + bridge);
  await expect(mqttClient(shore.url, [], { reconnectPeriod: 0 })).rejects.toThrow(/authorized/);

  // Each service with the environment that the compose file gives it.
  const { services } = parse(deployed('compose.yaml'), { merge: true });
  const env = {
    ...services.ingest.environment,
    PLIMSOLL_PLATFORM: writeFile('alpha.yaml', platformSettings()),
    PLIMSOLL_HOST: '127.0.0.1',
    PLIMSOLL_HTTP_PORT: '0',
    PLIMSOLL_MQTT_URL: shore.url,
    PLIMSOLL_MQTT_PASSWORD: 'plimsoll-secret',
    PLIMSOLL_NO_INFLUX: '1',
  };
  const start = (name, data) => startCli(services[name].command, { env: { ...env, PLIMSOLL_DATA: data } });
  const journal = tempDir();
  const ingest = await start('ingest', journal);
  const assess = await start('assess', tempDir());
  const samples = async () => (await assess.get('/api/v1/platforms/alpha/fatigue')).points[0].samples;

  const startMs = Date.now() - 60_000;
  const message = (i, value = i % 7) => ({ time: startMs + 10 * i, channels: { g1: value } });
  const logger = await mqttClient(offshore.url, [], as('alpha'));
  const send = (from, count) =>
    Promise.all(Array.from({ length: count }, (_, i) => logger.send('sensors/alpha/a', message(from + i))));
  await (await mqttClient(shore.url, [], as('beta'))).send('sensors/alpha/a', message(-1));
  await waitFor(async () => (await send(0, 1)) && (await samples()) > 0, { intervalMs: 500 });

  await ingest.stop();
  await send(1, 1999);
  await shore.stop();
  await send(2000, 2000);
  await shore.start();
  await start('ingest', journal);
  await waitFor(async () => (await samples()) >= 4000);
  expect(await samples()).toBe(4000);

  const [room, other] = await Promise.all(
    ['control-room', 'beta'].map((name) =>
      mqttClient(shore.url, ['plimsoll/alarms/#', 'sensors/#'], as(name)),
    ),
  );
  await logger.send('sensors/alpha/a', { time: Date.now(), channels: { g1: 400 } });
  await waitFor(() => room.heard.some(({ body }) => body.priority === 'critical'));
  expect([room.heard.filter(({ topic }) => topic.startsWith('sensors')), other.heard]).toEqual([[], []]);
});

test('no two services of the compose file build one tag, and the manual signals none through Docker', () => {
  const built = Object.entries(parse(deployed('compose.yaml'), { merge: true }).services).filter(
    ([, { build }]) => build,
  );
  expect(built.map(([name, { image = name }]) => image)).toEqual(['ingest', 'assess']);
  expect(readFileSync(repoPath('docs/deployment.md'), 'utf8')).not.toMatch(/^docker( compose)? kill/m);
});

test('the example delivery file loads', () => {
  vi.stubEnv('WEBHOOK_SECRET', 'whsec_'.padEnd(38, 'A'));
  vi.stubEnv('SMTP_PASSWORD', 'secret');
  expect([...loadDelivery(repoPath('examples/delivery.yaml'), []).routes.keys()]).toEqual([
    'maintenance',
    'monitoring',
    'duty-engineer',
  ]);
});
