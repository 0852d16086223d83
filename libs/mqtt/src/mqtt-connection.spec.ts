import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Aedes } from 'aedes';
import { afterEach, beforeAll, describe, expect, it } from 'vitest';
import { selfSigned } from '@test/certificate';
import { freePort, startMosquitto, startNats, waitFor } from '@test/services';
import { MqttConnection, MqttOfflineError, topicMatches } from './index';

const opened = [];
let clients = 0;

function client(url, options = {}) {
  const messages = [];
  const connection = new MqttConnection({
    urls: [url],
    clientId: `client-${clients++}`,
    reconnectMs: 50,
    onMessage: (message) => messages.push(message),
    ...options,
  });
  opened.push(connection);
  return Object.assign(connection, { messages, texts: () => messages.map(({ payload }) => String(payload)) });
}

async function readyClient(url, options) {
  const connection = client(url, options);
  await connection.ready;
  return connection;
}

async function startAedes(options) {
  const aedes = await Aedes.createBroker(options);
  const server = createServer(aedes.handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { url: `mqtt://127.0.0.1:${server.address().port}`, stop: () => aedes.close(() => server.close()) };
}

afterEach(() => Promise.all(opened.splice(0).map((connection) => connection.close())));

describe.each([
  ['Mosquitto', startMosquitto, 5],
  ['aedes', startAedes, 4],
  ['NATS', startNats, 4],
])('on %s', (_, start, protocolVersion) => {
  let url;
  beforeAll(async () => {
    const broker = await start();
    url = broker.url;
    return () => broker.stop();
  });

  it('delivers again exactly what was not acknowledged in order', async () => {
    const session = { clientId: 'keeper', persistent: true, subscriptions: ['a/#'] };
    const [first, sender] = [await readyClient(url, session), await readyClient(url)];
    expect(first.state.protocolVersion).toBe(protocolVersion);
    for (const text of '01234') await sender.publish('a/b', text);
    await waitFor(() => first.messages.length >= 5);
    for (const index of [1, 0, 3]) first.messages[index].ack();
    // A round trip, so that the broker has dealt with the acknowledgements.
    await first.publish('elsewhere', '');
    await first.close();
    await sender.publish('a/b', '5');
    const second = await readyClient(url, session);
    await waitFor(() => new Set(second.texts()).size >= 4);
    expect([...new Set(second.texts())].toSorted()).toEqual(['2', '3', '4', '5']);
    expect(second.state.sessionPresent).toBe(true);
  });

  it('marks a retained message, and not a live one', async () => {
    const sender = await readyClient(url);
    await sender.publish('r/x', 'old', { retain: true });
    const receiver = await readyClient(url, { subscriptions: ['r/+'] });
    await waitFor(() => receiver.messages.length === 1);
    await sender.publish('r/x', 'new');
    await waitFor(() => receiver.messages.length === 2);
    expect(receiver.messages.map(({ retained }) => retained)).toEqual([true, false]);
  });

  it('leaves its will when cut off, and not when closed', async () => {
    const watcher = await readyClient(url, { subscriptions: ['will'] });
    await (await readyClient(url, { will: { topic: 'will', payload: 'closed' } })).close();
    (await readyClient(url, { will: { topic: 'will', payload: 'cut' } })).reconnect('test');
    await waitFor(() => watcher.messages.length > 0);
    expect(watcher.texts()).toEqual(['cut']);
  });
});

describe('MqttConnection', () => {
  it.each([
    [4, 20],
    [5, 900],
  ])(
    'with protocol version %i has %i messages from Mosquitto awaiting one commit',
    async (protocolVersion, count) => {
      const { url } = await startMosquitto();
      const receiver = await readyClient(url, { protocolVersion, subscriptions: ['a'] });
      const sender = await readyClient(url);
      await Promise.all(Array.from({ length: 900 }, (_, i) => sender.publish('a', String(i))));
      await receiver.publish('elsewhere', '');
      expect(receiver.texts()).toEqual(Array.from({ length: count }, (_, i) => String(i)));
    },
  );

  it('subscribes again to a broker restarted without its sessions, and queues nothing meanwhile', async () => {
    const broker = await startMosquitto();
    const connection = await readyClient(broker.url, { persistent: true, subscriptions: ['a'] });
    process.kill(broker.pid(), 'SIGSTOP');
    const unconfirmed = connection.publish('a', 'in flight').catch((error) => error);
    await broker.stop('SIGKILL');
    expect(await unconfirmed).toBeInstanceOf(MqttOfflineError);
    await waitFor(() => connection.state.fault?.includes('ECONNREFUSED'));
    await expect(connection.publish('a', 'offline')).rejects.toThrow(MqttOfflineError);
    await broker.start();
    await waitFor(() => connection.state.subscribed);
    await connection.publish('a', 'after');
    await waitFor(() => connection.messages.length > 0);
    expect([connection.texts(), connection.state.sessionPresent]).toEqual([['after'], false]);
  });

  it('never acknowledges on a later connection', async () => {
    const { url } = await startMosquitto();
    const connection = await readyClient(url, { persistent: true, subscriptions: ['a'] });
    await connection.publish('a', 'x');
    for (const deliveries of [1, 2]) {
      await waitFor(() => connection.messages.length === deliveries && connection.state.subscribed);
      connection.messages[deliveries - 2]?.ack();
      await connection.publish('elsewhere', '');
      connection.reconnect('test');
    }
    await waitFor(() => connection.messages.length === 3);
    expect(connection.texts()).toEqual(['x', 'x', 'x']);
  });

  it('holds its keep-alive behind a slow store', async () => {
    const { url } = await startMosquitto();
    const states = [];
    const onState = (state) => states.push(state.connected);
    const connection = await readyClient(url, { keepAliveS: 2, subscriptions: ['a'], onState });
    await connection.publish('a', 'x');
    await sleep(5000);
    expect([connection.texts(), states]).toEqual([['x'], [true, true]]);
  });

  it('goes on to the next address, and keeps passwords out of its state', async () => {
    const { url } = await startMosquitto();
    const states = [];
    const dead = `127.0.0.1:${await freePort()}`;
    await readyClient(url, {
      urls: [`mqtt://u:secret@${dead}`, url],
      onState: (state) => states.push(state),
    });
    expect(states.map((state) => state.url)).toEqual([`mqtt://${dead}`, url, url]);
    expect(JSON.stringify(states)).not.toContain('secret');
  });

  it('shows a refused subscription and a refused login as faults', async () => {
    const broker = await startAedes({
      authenticate: (_client, _name, password, done) => done(null, String(password) === 'right'),
      authorizeSubscribe: (_client, subscription, done) =>
        done(null, subscription.topic === 'a' ? subscription : null),
    });
    const refused = client(broker.url, { username: 'u', password: 'right', subscriptions: ['a', 'b'] });
    const stranger = client(broker.url, { username: 'u', password: 'wrong' });
    expect(await waitFor(() => refused.state.fault)).toMatch(/refused the subscription to b/);
    expect(refused.state).toMatchObject({ connected: true, subscribed: false });
    expect(await waitFor(() => stranger.state.fault)).toMatch(/Not authorized/);
    await expect(refused.publish('a/#', '')).rejects.toThrow(/not a topic/);
    broker.stop();
  });

  it('connects with a client certificate, and not to a broker that it cannot verify', async () => {
    const { cert, key } = selfSigned();
    const extraConfig = `cafile ${cert}\ncertfile ${cert}\nkeyfile ${key}\nrequire_certificate true`;
    const url = (await startMosquitto({ extraConfig })).url.replace('mqtt:', 'mqtts:');
    const tls = { ca: readFileSync(cert), cert: readFileSync(cert), key: readFileSync(key) };
    expect((await readyClient(url, { tls })).state.connected).toBe(true);
    const doubter = client(url);
    expect(await waitFor(() => doubter.state.fault)).toMatch(/self.signed/);
  });
});

it.each([
  ['sport/#', 'sport', true],
  ['sport/#', 'sport/tennis/player1', true],
  ['sport/+', 'sport', false],
  ['sport/+', 'sport/', true],
  ['sport/+', 'sport/tennis/player1', false],
  ['+/+', '/finance', true],
  ['+', '/finance', false],
  ['#', '$SYS/broker', false],
  ['$SYS/#', '$SYS/broker', true],
  ['Accounts', 'accounts', false],
])('filter %s on topic %s matches: %s', (filter, topic, matches) => {
  expect(topicMatches(filter, topic)).toBe(matches);
});
