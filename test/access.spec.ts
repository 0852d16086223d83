import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { get as getSecurely } from 'node:https';
import { join } from 'node:path';
import { Accounts, hashPassword, hashToken } from '@plimsoll/accounts';
import { selfSigned } from '@test/certificate';
import { runCli } from '@test/cli';
import { mqttClient } from '@test/mqtt';
import { tempDir, waitFor } from '@test/services';
import { platformSettings, startSystem, writeFile } from '@test/system';
import { beforeAll, describe, expect, test } from 'vitest';

const password = 'correct horse battery';
const statusOf = (fetcher, url, options) =>
  new Promise((resolve, reject) =>
    fetcher(url, options, (response) => resolve(response.resume().statusCode)).on('error', reject),
  );

describe('without users', () => {
  let system;
  beforeAll(async () => void (system = await startSystem()));

  test.each([
    ['up', /broker will not listen on 0.0.0.0/],
    ['assess', /assess will not listen on 0.0.0.0/],
  ])('%s binds to loopback alone', async (service, message) => {
    const { code, stderr } = await runCli([
      service,
      '--platform',
      writeFile('a.yaml', platformSettings()),
      '--data',
      tempDir(),
      '--no-influx',
      '--host',
      '0.0.0.0',
      '--http-port',
      0,
      '--mqtt-port',
      0,
    ]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  test("another site's page can neither read nor change anything", async () => {
    expect(await statusOf(get, `${system.url}/api/v1/alarms`, { headers: { host: 'rebound.example' } })).toBe(
      403,
    );
    expect(
      await statusOf(get, `${system.url}/api/v1/alarms`, { headers: { 'sec-fetch-site': 'cross-site' } }),
    ).toBe(403);
    for (const origin of ['http://other.example', 'null', 'http://127.0.0.1:1'])
      expect(
        (await system.request('POST', '/api/v1/platforms/alpha/mode', { mode: 'survival' }, { origin }))
          .status,
      ).toBe(403);
    expect((await system.get('/api/v1/platforms/alpha/mode')).mode).toBe('operating');
    expect(
      (
        await system.request(
          'POST',
          '/api/v1/platforms/alpha/mode',
          { mode: 'survival' },
          { origin: system.url },
        )
      ).status,
    ).toBe(200);
    expect(
      await (await system.request('POST', '/api/v1/platforms/alpha/mode', { mode: 'survivl' })).json(),
    ).toEqual({ statusCode: 400, message: expect.stringContaining('Did you mean "survival"?') });
  });

  test('a removed token is refused, also when it was the last', async () => {
    const accounts = new Accounts(join(system.data, 'accounts.json'));
    const status = async (headers) =>
      (await system.request('GET', '/api/v1/alarms', undefined, headers)).status;
    const bearer = { authorization: 'Bearer secret' };
    accounts.put({ kind: 'token', name: 'screen', role: 'viewer', hash: hashToken('secret') });
    expect([await status(bearer), await status()]).toEqual([200, 401]);
    accounts.remove('token', 'screen');
    expect([await status(bearer), await status()]).toEqual([401, 200]);
  });

  test("an anonymous publisher is disconnected by the broker's first account, and the services are not", async () => {
    const { client } = await mqttClient(system.mqttUrl, [], { reconnectPeriod: 0 });
    const accounts = new Accounts(join(system.data, 'accounts.json'));
    accounts.put({ kind: 'broker', name: 'logger', platform: 'alpha', hash: await hashPassword(password) });
    await waitFor(() => !client.connected);
    const logger = await mqttClient(system.mqttUrl, [], { username: 'logger', password });
    await logger.send('sensors/alpha/a', { time: Date.now(), channels: { g1: 400 } });
    expect((await waitFor(() => system.alarm('strength:joint'))).priority).toBe('critical');
  });
});

describe('with accounts', () => {
  const tokens = {};
  let system, brokerPassword;
  const manage = async (...args) =>
    (await runCli([...args, '--data', system.data], { env: { PLIMSOLL_PASSWORD: password } })).stdout.trim();

  beforeAll(async () => {
    system = await startSystem();
    for (const role of ['viewer', 'operator', 'engineer'])
      tokens[role] = await manage('token', 'add', role, '--role', role);
    await manage('user', 'add', 'operator-1', '--role', 'operator');
    brokerPassword = await manage('broker-account', 'add', 'logger', '--platform', 'alpha');
  });

  test('every route answers each role as it should', async () => {
    // Written out here, and not taken from the document, so that a wrong role on a route shows.
    const leastRole = (method, path) => {
      if (/^\/health|(session|login|logout|openapi.json)$/.test(path)) return 0;
      if (
        /reassessment|relearn|versions/.test(path) ||
        (method === 'POST' && /(records|corrections|fit)$/.test(path))
      )
        return 3;
      return method === 'POST' ? 2 : 1;
    };
    const { paths } = await system.get('/api/v1/openapi.json');
    const routes = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), path]),
    );
    expect(routes.length).toBeGreaterThan(45);
    for (const [method, path] of routes) {
      for (const [rank, token] of [undefined, tokens.viewer, tokens.operator, tokens.engineer].entries()) {
        const response = await system.request(
          method,
          path.replace('{id}', 'alpha').replace('{point}', 'joint').replace('{start}', 'x'),
          method === 'POST' ? {} : undefined,
          token ? { authorization: `Bearer ${token}` } : {},
        );
        await response.body.cancel();
        const answer = [401, 403, 500].includes(response.status) ? response.status : 'let in';
        expect(answer, `${method} ${path} for rank ${rank}`).toBe(
          rank >= leastRole(method, path) ? 'let in' : rank === 0 ? 401 : 403,
        );
      }
    }
  });

  test('a session names its user, outlives a restart and ends with the account', async () => {
    const login = await system.request('POST', '/api/v1/login', { name: 'operator-1', password });
    expect(login.headers.get('set-cookie')).toMatch(/HttpOnly; SameSite=Strict/);
    const cookie = login.headers.get('set-cookie').split(';')[0];
    await system.restart();
    const changed = await (
      await system.request('POST', '/api/v1/platforms/alpha/mode', { mode: 'survival' }, { cookie })
    ).json();
    expect(changed.changes.at(-1)).toMatchObject({ mode: 'survival', by: 'operator-1' });
    const stored = readFileSync(join(system.data, 'accounts.json'), 'utf8');
    for (const secret of [password, tokens.viewer, brokerPassword])
      expect(stored + system.stderr()).not.toContain(secret);
    await manage('user', 'remove', 'operator-1');
    expect((await system.request('GET', '/api/v1/alarms', undefined, { cookie })).status).toBe(401);
  });

  test('failed logins are rate-limited, also when they come at once', async () => {
    const answers = await Promise.all(
      Array.from({ length: 8 }, () =>
        system.request('POST', '/api/v1/login', { name: 'nobody', password: 'wrong' }),
      ),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429, 429]);
  });

  test("the broker's accounts publish to their own platform's sensor topics alone", async () => {
    const once = { reconnectPeriod: 0, username: 'logger', password: brokerPassword };
    await expect(mqttClient(system.mqttUrl, [], { reconnectPeriod: 0 })).rejects.toThrow(/Not authorized/);
    await expect(mqttClient(system.mqttUrl, [], { ...once, password: 'wrong' })).rejects.toThrow(
      /Not authorized/,
    );
    const own = await mqttClient(system.mqttUrl, ['#'], once);
    for (const topic of ['sensors/beta/a', 'plimsoll/alarms/alpha/forged', 'plimsoll/link/alpha/frames']) {
      const { client } = await mqttClient(system.mqttUrl, [], once);
      client.publish(topic, '{}', { qos: 1 });
      await waitFor(() => !client.connected);
    }
    await own.send('sensors/alpha/a', { time: Date.now(), channels: { g1: 400 } });
    await waitFor(() => own.heard.some(({ topic }) => topic === 'plimsoll/alarms/alpha/strength/joint'));
    expect(own.heard.filter(({ topic }) => /link|beta|forged/.test(topic))).toEqual([]);
  });
});

test('HTTP and the embedded broker serve TLS, and the broker can demand a client certificate', async () => {
  const { cert, key } = selfSigned();
  const system = await startSystem({
    flags: ['--no-influx', '--tls-cert', cert, '--tls-key', key, '--tls-client-ca', cert],
    ready: false,
  });
  const ca = readFileSync(cert);
  await waitFor(async () => (await statusOf(getSecurely, `${system.url}/health/ready`, { ca })) === 200);
  await expect(mqttClient(system.mqttUrl, [], { ca, reconnectPeriod: 0 })).rejects.toThrow(
    /certificate|connect/i,
  );
  const { send, heard } = await mqttClient(system.mqttUrl, ['plimsoll/alarms/#'], {
    ca,
    cert: ca,
    key: readFileSync(key),
  });
  await send('sensors/alpha/a', { time: Date.now(), channels: { g1: 400 } });
  expect((await waitFor(() => heard[0])).body.priority).toBe('critical');
});
