import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll } from 'vitest';
import { findProgram, isListening, startLocalInflux, startServer } from '@plimsoll/servers';

const portsPerWorker = 2500;
let portsGiven = Math.floor(Math.random() * portsPerWorker);

/**
 * A free port from this worker's own range, which lies under the ports that the system hands out. Neither another
 * worker nor an outgoing connection can then take it while its server is being restarted.
 */
export async function freePort() {
  const port =
    10_000 + portsPerWorker * (Number(process.env.VITEST_POOL_ID ?? 0) % 8) + (portsGiven++ % portsPerWorker);
  return (await isListening(port)) ? freePort() : port;
}

const folders = [];
const servers = [];

// Each spec file loads this module afresh, so this runs at the end of each, after its own hooks.
afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop('SIGKILL')));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});

/** A new folder, removed when the spec file ends. */
export function tempDir() {
  const folder = mkdtempSync(join(tmpdir(), 'plimsoll-'));
  folders.push(folder);
  return folder;
}

/** Polls until `probe` gives something truthy without throwing, and returns that. */
export async function waitFor(probe, { timeoutMs = 30_000, intervalMs = 20 } = {}) {
  const deadlineMs = performance.now() + timeoutMs;
  for (;;) {
    let cause;
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadlineMs) throw new Error(`Waited ${timeoutMs} ms for ${probe}`, { cause });
    await sleep(intervalMs);
  }
}

function available(found) {
  if ('reason' in found) throw new Error(found.reason);
  return found;
}

/** A server that can be stopped (`stop('SIGKILL')` is a crash) and started again on its port and data. */
async function restartable(launch) {
  let server;
  const service = {
    output: () => server.output(),
    pid: () => server.pid,
    stop: (signal) => server.stop(signal),
    async start() {
      servers.push((server = await launch()));
    },
    async restart(signal) {
      await service.stop(signal);
      await service.start();
    },
  };
  await service.start();
  return service;
}

/** Runs any packaged server. `prepare` writes its settings and returns its arguments. */
export async function startPackaged(name, debianPackage, prepare) {
  const program = available(await findProgram(name, debianPackage));
  const [port, dir] = [await freePort(), tempDir()];
  const args = await prepare({ port, dir });
  return { port, dir, ...(await restartable(() => startServer(program, args, port))) };
}

/** Mosquitto with its own defaults, such as a queue of 1,000 messages, unless `extraConfig` changes them. */
export async function startMosquitto({ extraConfig = '', persistence = false } = {}) {
  const broker = await startPackaged('mosquitto', 'mosquitto', ({ port, dir }) => {
    const lines = [`user ${userInfo().username}`, `listener ${port} 127.0.0.1`];
    if (!extraConfig.includes('allow_anonymous')) lines.push('allow_anonymous true');
    if (persistence) lines.push('persistence true', `persistence_location ${dir}/`);
    writeFileSync(join(dir, 'mosquitto.conf'), [...lines, extraConfig, ''].join('\n'));
    return ['-c', join(dir, 'mosquitto.conf')];
  });
  return { ...broker, url: `mqtt://127.0.0.1:${broker.port}` };
}

/** One NATS server with JetStream, reached through its MQTT port. It delivers again only after `ack_wait`. */
export async function startNats() {
  const broker = await startPackaged('nats-server', 'nats-server', async ({ port, dir }) => {
    const settings = `server_name: test\nlisten: "127.0.0.1:${await freePort()}"
      jetstream { store_dir: "${dir}" }\nmqtt { listen: "127.0.0.1:${port}", ack_wait: "3s" }\n`;
    writeFileSync(join(dir, 'nats.conf'), settings);
    return ['-c', join(dir, 'nats.conf')];
  });
  return { ...broker, url: `mqtt://127.0.0.1:${broker.port}` };
}

/** `query` gives one object for each row, with its tags, and `time` in milliseconds unless `epoch` differs. */
export async function startInfluxd({ env } = {}) {
  const [port, dir] = [await freePort(), tempDir()];
  const url = `http://127.0.0.1:${port}`;
  const service = await restartable(async () =>
    available(await startLocalInflux({ dataDir: dir, port, env })),
  );
  async function query(q, db = 'plimsoll_raw', epoch = 'ms') {
    const response = await fetch(`${url}/query`, {
      method: 'POST',
      body: new URLSearchParams({ q, db, epoch }),
    });
    const { error, results: [result] = [{ error }] } = await response.json();
    if (result.error) throw new Error(result.error);
    return (result.series ?? []).flatMap(({ tags, columns, values = [] }) =>
      values.map((row) => ({ ...tags, ...Object.fromEntries(columns.map((name, i) => [name, row[i]])) })),
    );
  }
  return { ...service, url, port, dir, query };
}

export async function startAlertmanager() {
  let program = available(await findProgram('prometheus-alertmanager', 'prometheus-alertmanager'));
  const [port, dir] = [await freePort(), tempDir()];
  const templates = '/usr/share/prometheus/alertmanager';
  if (!existsSync(templates)) {
    // Debian builds the path of its templates in, so an unpacked copy gets one of the same length in its place.
    cpSync(join(dirname(program.path), '../..', templates), dir, { recursive: true });
    const moved = readFileSync(program.path, 'latin1').replaceAll(
      templates,
      dir.padEnd(templates.length, '/'),
    );
    writeFileSync(join(dir, 'alertmanager'), moved, { encoding: 'latin1', mode: 0o755 });
    program = { ...program, path: join(dir, 'alertmanager') };
  }
  writeFileSync(join(dir, 'am.yml'), 'route: {receiver: none}\nreceivers: [{name: none}]\n');
  const args = [
    `--config.file=${dir}/am.yml`,
    `--storage.path=${dir}`,
    `--web.listen-address=127.0.0.1:${port}`,
    '--cluster.listen-address=',
  ];
  return { port, ...(await restartable(() => startServer(program, args, port))) };
}
