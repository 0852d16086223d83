import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { launchCli, repoPath } from './cli';
import { mqttClient } from './mqtt';
import { seededRandom } from './random';
import { astmCycles, damageOnCurveD } from './records';
import { freePort, startInfluxd, startMosquitto, tempDir, waitFor } from './services';
import { platformSettings, writeFile } from './system';
import { steel } from './platform';

/** "npm run chaos" runs the long version of each scenario, and "npm test" the short. */
export const isLong = process.env.CHAOS === 'long';
export const patience = { timeoutMs: isLong ? 600_000 : 60_000, intervalMs: 250 };
export const shippedQueue = readFileSync(repoPath('deploy/mosquitto/mosquitto.conf'), 'utf8')
  .match(/^(max_|set_).*/gm)
  .join('\n');

/** A sample's value follows from its number alone. */
export const stressAt = (i) =>
  Math.round(1000 * (60 * Math.sin(i / 23) + 40 * Math.sin(i / 1700) + 15 * Math.sin(i * i))) / 1000;

async function serve(answer) {
  const server = createServer(async (request, response) => {
    try {
      await answer(request, Buffer.concat(await request.toArray()), response);
    } catch {
      response.destroy();
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Passes requests on to the real InfluxDB, unless `fault` answers a write itself. */
async function faultyFront(influx) {
  const front = { fault: undefined };
  front.url = await serve(async ({ url, method, headers }, body, response) => {
    const pass = (content = body) =>
      fetch(influx.url + url, {
        method,
        body: method === 'POST' ? content : undefined,
        headers: { 'content-type': headers['content-type'] },
      });
    const answer = (url.startsWith('/write') && (await front.fault?.(body, pass))) || (await pass());
    const kept = [...answer.headers].filter(([name]) => /^(x-influx|retry-after|content-type)/.test(name));
    response.writeHead(answer.status, Object.fromEntries(kept)).end(await answer.text());
  });
  return front;
}

/** One of the two services as a process that can be killed and started again. */
export async function service(name, args, env) {
  const port = await freePort();
  let command;
  onTestFinished(() => command.stop('SIGKILL'));
  const running = {
    start: () => void (command = launchCli([name, ...args, '--http-port', port], { env })),
    stop: (signal = 'SIGKILL') => command.stop(signal),
    url: `http://127.0.0.1:${port}`,
    pid: () => command.pid,
    exited: () => command.exited,
    metrics: async () => (await fetch(`http://127.0.0.1:${port}/metrics`)).text(),
    get: async (path) => (await fetch(`http://127.0.0.1:${port}${path}`)).json(),
    ready: () =>
      waitFor(async () => (await running.get('/health/ready')).ready, patience).catch((cause) => {
        throw new Error(`${name} is not ready: ${command.stderr().slice(-2000)}`, { cause });
      }),
  };
  running.start();
  return running;
}

/** A logger that sends `g1` at 100 Hz in real time, and knows what the broker has acknowledged. */
async function startLogger(url) {
  const { send, client } = await mqttClient(url);
  const startMs = 1000 * Math.floor(Date.now() / 1000);
  const sending = [];
  const logger = {
    startMs,
    first: 0,
    next: 0,
    publish: (time, channels) => sending[sending.push(send('sensors/alpha/logger', { time, channels })) - 1],
    send(from, to) {
      logger.first = Math.min(logger.first, from);
      return logger.publish(startMs + 10 * from, {
        g1: Array.from({ length: to - from }, (_, i) => stressAt(from + i)),
      });
    },
    async stop() {
      clearInterval(timer);
      await Promise.all(sending);
    },
  };
  const timer = setInterval(() => {
    for (; startMs + 10 * (logger.next + 10) <= Date.now(); logger.next += 10)
      logger.send(logger.next, logger.next + 10);
  }, 50);
  onTestFinished(() => {
    clearInterval(timer);
    client.end(true);
  });
  return logger;
}

/** ingest and assess apart, on Mosquitto and InfluxDB, with a logger sending and a control room listening by webhook. */
export async function startScenario({
  seed = 1,
  queue = shippedQueue,
  persistence = true,
  ingestFlags = [],
  env = {},
  settings = platformSettings(),
} = {}) {
  const [broker, influx] = await Promise.all([
    startMosquitto({ persistence, extraConfig: queue }),
    startInfluxd(),
  ]);
  onTestFinished(() => Promise.all([broker.stop('SIGKILL'), influx.stop('SIGKILL')]));
  const delivered = [];
  const seen = new Set();
  // As Standard Webhooks advises, the receiver passes over an id that it has had before.
  const room = await serve(({ headers }, body, response) => {
    if (!seen.has(headers['webhook-id'])) delivered.push(JSON.parse(body).data);
    seen.add(headers['webhook-id']);
    response.end();
  });
  for (let i = 0; i < 25; i++) {
    settings.channels[`o${i}`] = { kind: 'stress', unit: 'MPa', rateHz: 100 };
    settings.points[`p${i}`] = { stress: { [`o${i}`]: 1 }, element: 'primary', steel };
  }
  const front = await faultyFront(influx);
  const data = tempDir();
  const flags = [
    '--platform',
    writeFile('alpha.yaml', settings),
    '--data',
    data,
    '--mqtt-url',
    broker.url,
    '--influx-url',
    front.url,
  ];
  const routes = { room: { type: 'webhook', url: room, secret: { env: 'HOOK_SECRET' }, groupSeconds: 0 } };
  const ingest = await service('ingest', [...flags, ...ingestFlags], env);
  const assess = await service('assess', [...flags, '--delivery', writeFile('delivery.yaml', { routes })], {
    ...env,
    HOOK_SECRET: 'A'.repeat(32),
  });
  await assess.ready();
  const logger = await startLogger(broker.url);
  const overloaded = [];

  const scenario = {
    data,
    flags,
    broker,
    influx,
    front,
    ingest,
    assess,
    logger,
    random: seededRandom(seed),
    joint: async () => (await assess.get('/api/v1/platforms/alpha/fatigue')).points[0],
    ingestStatus: async () => (await assess.get('/api/v1/platforms/alpha')).ingest,
    /** Sends one sample above the limit, each time to another point, and gives its alarm's condition. */
    overload() {
      logger.publish(Date.now(), { [`o${overloaded.length}`]: 400 });
      return overloaded[overloaded.push(`strength:p${overloaded.length}`) - 1];
    },
    delivery: (condition) =>
      waitFor(() => delivered.find((alarm) => alarm.condition === condition), patience),
    stored: async (from = 'sample', db) =>
      (
        await influx.query(
          `SELECT ${from === 'sample' ? 'count(value)' : 'sum(count)'} AS n FROM ${from} WHERE channel = 'g1'`,
          db,
        )
      )[0].n,

    /** Every acknowledged sample is stored once, the damage is that of one pass, and every alarm was delivered. */
    async expectNothingLost() {
      await sleep(500);
      await logger.stop();
      const record = Float64Array.from({ length: logger.next - logger.first }, (_, i) =>
        stressAt(logger.first + i),
      );
      const counts = async () => [
        await scenario.stored(),
        await scenario.stored('summary', 'plimsoll'),
        (await scenario.joint()).samples,
      ];
      await expect
        .poll(counts, { timeout: patience.timeoutMs, interval: 500 })
        .toEqual([record.length, record.length, record.length]);
      const tail = await influx.query(
        "SELECT value FROM sample WHERE channel = 'g1' ORDER BY time DESC LIMIT 100000",
      );
      expect(
        tail.findIndex(
          ({ time, value }, i) =>
            value !== record.at(-1 - i) || time !== logger.startMs + 10 * (logger.next - 1 - i),
        ),
      ).toBe(-1);
      const joint = await scenario.joint();
      expect([joint.damage / damageOnCurveD(astmCycles(record)), joint.coverage]).toEqual([
        expect.closeTo(1, 9),
        expect.closeTo(1, 9),
      ]);
      for (const condition of overloaded)
        expect((await scenario.delivery(condition)).priority).toBe('critical');
      const { events } = await assess.get('/api/v1/alarms/history?limit=10000');
      const raised = events
        .filter(({ change, alarm }) => change === 'raised' && overloaded.includes(alarm.condition))
        .map(({ alarm }) => alarm.id);
      expect(raised).toEqual([...new Set(raised)]);
      console.info(`${record.length} samples and ${overloaded.length} alarms, none lost`);
    },
  };
  return scenario;
}
