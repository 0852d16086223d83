import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  findProgram,
  freePort,
  type ServerProcess,
  startLocalInflux,
  startServer,
  type Unavailable,
} from '@plimsoll/servers';
import { connectAsync, type MqttClient } from 'mqtt';

export type Server = ServerProcess & { readonly url: string; readonly port: number };

/** With --full, each measure has the size and the rounds that the manual's figures are from. */
export const isFull = process.argv.includes('--full');

function found<T extends object>(result: T | Unavailable): T {
  if ('reason' in result) throw new Error(result.reason);
  return result;
}

export async function until(
  isDone: () => Promise<boolean> | boolean,
  everyMs = 25,
  limitMs = 300_000,
): Promise<void> {
  for (const startMs = performance.now(); !(await isDone()); await sleep(everyMs))
    if (performance.now() - startMs > limitMs) throw new Error(`Gave up waiting for ${String(isDone)}`);
}

/** A service tries its port for an instant before it starts, so an open port does not yet mean an answer. */
export const untilReady = ({ url }: Pick<Server, 'url'>): Promise<void> =>
  until(() =>
    fetch(`${url}/health/ready`).then(
      ({ ok }) => ok,
      () => false,
    ),
  );

export const quantile = (values: readonly number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]!;

export const report = (name: string, figure: string): void => console.log(`  ${name.padEnd(46)}${figure}`);

/** Resident memory now, or at its peak. Linux only. */
export function megabytesOf({ pid }: { readonly pid?: number }, field: 'VmRSS' | 'VmHWM' = 'VmRSS'): number {
  return Math.round(
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) *
      0.001024,
  );
}

export function cpuSecondsOf({ pid }: Pick<ServerProcess, 'pid'>): number {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ');
  return (Number(fields[11]) + Number(fields[12])) / 100;
}

/** The first row of an InfluxQL statement, with its time in milliseconds. */
export async function firstRow(influx: Server, q: string): Promise<number[] | undefined> {
  const body = new URLSearchParams({ q, db: 'plimsoll_raw', epoch: 'ms' });
  const answer = await (await fetch(`${influx.url}/query`, { method: 'POST', body })).json();
  return (answer as { results: { series?: { values: number[][] }[] }[] }).results[0]?.series?.[0]?.values[0];
}

export const profileFlags = process.env.PROFILE ? ['--cpu-prof', '--cpu-prof-dir', process.env.PROFILE] : [];

/** Real servers on loopback, and a folder, for the length of one measure. */
export class Rig {
  readonly dir = mkdtempSync(join(tmpdir(), 'plimsoll-bench-'));
  private readonly endings: (() => Promise<unknown>)[] = [];

  static async use<T>(measure: (rig: Rig) => Promise<T> | T): Promise<T> {
    const rig = new Rig();
    try {
      return await measure(rig);
    } finally {
      for (const end of rig.endings.reverse()) await end();
      rmSync(rig.dir, { recursive: true, force: true });
    }
  }

  write(name: string, content: string | object): string {
    writeFileSync(join(this.dir, name), typeof content === 'string' ? content : JSON.stringify(content));
    return join(this.dir, name);
  }

  /** With the queue and TCP settings of deploy/mosquitto. */
  async mosquitto(): Promise<Server> {
    const port = await freePort();
    const tuning = readFileSync('deploy/mosquitto/mosquitto.conf', 'utf8').match(/^(max_|set_).*/gm)!;
    const settings = [
      `user ${userInfo().username}`,
      `listener ${port} 127.0.0.1`,
      'allow_anonymous true',
      ...tuning,
    ];
    const program = found(await findProgram('mosquitto', 'mosquitto'));
    return this.keep(
      await startServer(program, ['-c', this.write('mosquitto.conf', settings.join('\n'))], port),
      'mqtt',
      port,
    );
  }

  async influx(port?: number, env?: Record<string, string>): Promise<Server> {
    const server = found(await startLocalInflux({ dataDir: join(this.dir, 'influxdb'), port, env }));
    const influx = this.keep(server, 'http', server.port);
    await firstRow(influx, 'CREATE DATABASE plimsoll_raw');
    return influx;
  }

  async node(args: (port: number) => string[]): Promise<Server> {
    const port = await freePort();
    return this.keep(
      await startServer({ path: process.execPath, env: process.env }, [...profileFlags, ...args(port)], port),
      'http',
      port,
    );
  }

  /** One subcommand of the built product, on this rig's data folder. */
  plimsoll(service: string, platformFile: string, flags: string[]): Promise<Server> {
    const common = ['--platform', platformFile, '--data', join(this.dir, 'data')];
    return this.node((port) => [
      resolve('bin/plimsoll.js'),
      service,
      ...common,
      '--http-port',
      String(port),
      ...flags,
    ]);
  }

  /** ingest and assess as two processes, ready for samples. */
  async services(
    platform: object,
    broker: Server,
    influx: Server,
    ingestFlags: readonly string[] = [],
  ): Promise<{ ingest: Server; assess: Server }> {
    const [file, flags] = [
      this.write('platform.yaml', platform),
      ['--mqtt-url', broker.url, '--influx-url', influx.url],
    ];
    const [ingest, assess] = await Promise.all([
      this.plimsoll('ingest', file, [...flags, ...ingestFlags]),
      this.plimsoll('assess', file, flags),
    ]);
    await untilReady(assess);
    return { ingest, assess };
  }

  async client(broker: Server): Promise<MqttClient> {
    const client = await connectAsync(broker.url);
    (client.stream as { setNoDelay?: () => void }).setNoDelay?.();
    this.endings.push(() => client.endAsync(true));
    return client;
  }

  private keep(server: ServerProcess, scheme: string, port: number): Server {
    this.endings.push(() => server.stop(process.env.PROFILE ? 'SIGTERM' : 'SIGKILL'));
    return { ...server, port, url: `${scheme}://127.0.0.1:${port}` };
  }
}
