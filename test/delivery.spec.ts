import { once } from 'node:events';
import { createServer } from 'node:http';
import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { freePort, startAlertmanager, tempDir, waitFor } from '@test/services';
import { platformSettings, startSystem, writeFile } from '@test/system';
import ModbusRTU from 'modbus-serial';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { beforeAll, expect, test } from 'vitest';

const secret = `whsec_${Buffer.from('a secret of more than 24 bytes').toString('base64')}`;
const action = 'Call the <OIM>.\r\nBcc: someone@example.com';
const [hooks, mails] = [[], []];
let ports, system, alertmanager, hookServer, sensors;

const startSmtp = () => {
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    onData: async (stream, { envelope }, done) => {
      mails.push({
        to: envelope.rcptTo.map(({ address }) => address),
        text: String(Buffer.concat(await stream.toArray())),
      });
      done();
    },
  });
  server
    .on('error', () => {})
    .listen(ports.smtp, '127.0.0.1')
    .unref();
};
const alerts = async () => (await fetch(`http://127.0.0.1:${alertmanager.port}/api/v2/alerts`)).json();
const hooked = (path) => hooks.filter((hook) => hook.path === path).map((hook) => hook.type);

beforeAll(async () => {
  ports = { hook: await freePort(), smtp: await freePort(), modbus: await freePort() };
  alertmanager = await startAlertmanager();
  await alertmanager.stop();
  hookServer = createServer(async (request, response) => {
    hooks.push({
      path: request.url,
      id: request.headers['webhook-id'],
      ...new Webhook(secret).verify(String(Buffer.concat(await request.toArray())), request.headers),
    });
    response.end();
  }).unref();
  const hook = (path, more) => ({
    type: 'webhook',
    url: `http://127.0.0.1:${ports.hook}${path}`,
    secret: { env: 'HOOK_SECRET' },
    priorities: ['critical'],
    ...more,
  });
  const routes = {
    hook: hook('/room'),
    boss: hook('/boss', { afterUnacknowledgedMinutes: 0.02 }),
    lesser: hook('/lesser', { priorities: ['low'] }),
    am: { type: 'alertmanager', url: `http://127.0.0.1:${alertmanager.port}`, priorities: ['critical'] },
    mail: {
      type: 'email',
      host: '127.0.0.1',
      port: ports.smtp,
      tls: 'none',
      from: 'plimsoll@example.com',
      to: ['room@example.com'],
      priorities: ['critical'],
    },
  };
  const delivery = writeFile('delivery.yaml', { routes, modbus: { port: ports.modbus } });
  system = await startSystem({
    flags: ['--no-influx', '--delivery', delivery],
    env: { HOOK_SECRET: secret },
    settings: { alarms: { offDelayS: 0, checks: { strength: { action } } } },
  });
  sensors = await mqttClient(system.mqttUrl, ['plimsoll/alarms/#']);
  return () => hookServer.close();
});

test('receivers that are down delay no other route, are alarmed, and get the alarm after a kill -9', async () => {
  await sensors.send('sensors/alpha/a', { time: Date.now() - 20_000, channels: { g1: 300 } });
  await waitFor(() => sensors.heard.some(({ body }) => body.priority === 'critical'));
  expect((await waitFor(() => system.alarm('system:delivery'))).message).toContain(
    'not reaching the route "hook"',
  );
  expect(system.stderr()).not.toContain(secret.slice(6));

  await system.stop('SIGKILL');
  startSmtp();
  await Promise.all([once(hookServer.listen(ports.hook, '127.0.0.1'), 'listening'), alertmanager.start()]);
  await system.start();

  await waitFor(async () => hooks.length === 2 && mails.length === 1 && (await alerts()).length === 1);
  expect([hooked('/room'), hooked('/boss'), hooked('/lesser')]).toEqual([
    ['alarm.raised'],
    ['alarm.unanswered'],
    [],
  ]);
  expect((await alerts())[0].labels).toEqual({
    alertname: 'strength',
    platform: 'alpha',
    alarm: 'alpha:strength:joint',
    severity: 'critical',
  });
  expect(mails[0].to).toEqual(['room@example.com']);
  expect(mails[0].text.split('\r\n\r\n')[0]).toMatch(/Subject: \[critical\] alpha strength:joint: raised/);
  expect(mails[0].text.split('\r\n\r\n')[0]).not.toContain('Bcc');
});

test('a Modbus client reads alarm bits, utilisations and a moving heartbeat, and cannot write', async () => {
  await sensors.send('sensors/alpha/a', { time: Date.now() - 19_000, channels: { g1: 362.1 } });
  const client = new ModbusRTU();
  await client.connectTCP('127.0.0.1', { port: ports.modbus });
  client.setID(1);
  const slot = (await system.get('/api/v1/routes')).modbus[0].checks.find(
    ({ check }) => check === 'strength:joint',
  );
  await waitFor(async () => (await client.readInputRegisters(slot.utilisationRegister, 1)).data[0] === 1500);
  expect((await client.readHoldingRegisters(slot.stateRegister, 1)).data).toEqual([3]);
  expect((await client.readDiscreteInputs(slot.alarmBit, 2)).data.slice(0, 2)).toEqual([true, false]);
  const [beat, , critical] = (await client.readInputRegisters(0, 3)).data;
  expect(critical).toBe(1);
  await waitFor(async () => (await client.readInputRegisters(0, 1)).data[0] > beat);
  await expect(client.writeRegister(0, 1)).rejects.toThrow(/Illegal function/);
  await expect(client.readInputRegisters(5000, 1)).rejects.toThrow(/Illegal data address/);
  client.close();
});

test('each route hears of the alarm to its end, in order, and can be tested', async () => {
  await system.post('/api/v1/alarms/alpha:strength:joint/acknowledge');
  await sensors.send('sensors/alpha/a', { time: Date.now(), channels: { g1: 1 } });
  await waitFor(async () => hooks.length === 6 && mails.length === 2 && (await alerts()).length === 0);
  expect(hooked('/room')).toEqual(['alarm.raised', 'alarm.acknowledged', 'alarm.cleared']);
  expect(hooked('/boss')).toEqual(['alarm.unanswered', 'alarm.acknowledged', 'alarm.cleared']);

  for (const route of ['lesser', 'am', 'mail', 'mqtt']) await system.post(`/api/v1/routes/${route}/test`);
  await waitFor(
    async () =>
      hooked('/lesser')[0] === 'alarm.test' &&
      mails.length === 3 &&
      (await alerts()).length === 1 &&
      sensors.heard.some(({ topic }) => topic.endsWith('test/mqtt')),
  );
  expect((await system.get('/api/v1/alarms/load')).worstOffenders).toContainEqual({
    id: 'alpha:strength:joint',
    alarms: 1,
  });
});

test('the event stream resumes after its last event', async () => {
  const { events } = await system.get('/api/v1/alarms/history');
  const response = await system.request('GET', '/api/v1/events', undefined, {
    'last-event-id': String(events[2].id),
  });
  await system.post('/api/v1/platforms/alpha/mode', { mode: 'survival' });
  let text = '';
  for await (const chunk of response.body) if ((text += Buffer.from(chunk)).includes('to survival')) break;
  const ids = [...text.matchAll(/^data: \{"id":(\d+)/gm)].map(([, id]) => Number(id));
  expect(ids.length).toBeGreaterThanOrEqual(3);
  expect(ids).toEqual(ids.map((_, i) => events[1].id + i));
});

test('a reader whose last event is beyond the history, as after a restore, gets all since the start', async () => {
  await system.restart('SIGTERM');
  await system.post('/api/v1/platforms/alpha/mode', { mode: 'operating' });
  const response = await system.request('GET', '/api/v1/events', undefined, { 'last-event-id': '99999' });
  let text = '';
  for await (const chunk of response.body) if ((text += Buffer.from(chunk)).includes('heartbeat')) break;
  expect([text.includes('to operating'), text.includes('to survival')]).toEqual([true, false]);
});

test('a route whose secret is not there is refused at the start', async () => {
  const delivery = writeFile('delivery.yaml', {
    routes: { hook: { type: 'webhook', url: 'http://127.0.0.1:1', secret: { env: 'NOT_SET' } } },
  });
  const result = await runCli([
    'up',
    '--platform',
    writeFile('a.yaml', platformSettings()),
    '--data',
    tempDir(),
    '--delivery',
    delivery,
  ]);
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/delivery.yaml:5: routes.hook.secret names the variable NOT_SET/),
  });
});
