import { mkdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { type FindOptions, findProgram, outputOf, type Program, type Unavailable } from './program';
import { freePort, type ServerProcess, startServer } from './server-process';

export interface LocalInfluxOptions extends FindOptions {
  readonly dataDir: string;
  /** A free one by default. */
  readonly port?: number;
  /** Overrides in InfluxDB's own form, such as `INFLUXDB_HTTP_MAX_BODY_SIZE`. */
  readonly env?: Readonly<Record<string, string>>;
}

export interface LocalInflux extends ServerProcess {
  readonly url: string;
  readonly port: number;
}

function settingsFor(dataDir: string, port: number, rpcPort: number): string {
  const folder = (name: string): string => JSON.stringify(resolve(dataDir, name));
  // Debian's build spells the reporting switch the other way round.
  return `reporting-disabled = true
reporting-enabled = false
bind-address = "127.0.0.1:${rpcPort}"
[meta]
dir = ${folder('meta')}
[data]
dir = ${folder('data')}
wal-dir = ${folder('wal')}
query-log-enabled = false
[monitor]
store-enabled = false
[http]
bind-address = "127.0.0.1:${port}"
log-enabled = false
pprof-enabled = false
[logging]
level = "warn"
suppress-logo = true
`;
}

async function start(program: Program, options: LocalInfluxOptions): Promise<LocalInflux | Unavailable> {
  const version = /v?(\d+)\.\d+\S*/.exec(await outputOf(program.path, ['version']));
  if (version && Number(version[1]) > 1) {
    return {
      reason:
        `${program.path} is InfluxDB ${version[0]}, which needs an organisation and a token: ` +
        'start it, run "influx setup", and give Plimsoll its URL and token',
    };
  }
  const port = options.port ?? (await freePort());
  const settings = join(options.dataDir, 'influxdb.conf');
  await mkdir(options.dataDir, { recursive: true });
  await writeFile(settings, settingsFor(options.dataDir, port, await freePort()));
  // Variables meant for another InfluxDB would override the settings, the loopback address included.
  const inherited = Object.entries(program.env).filter(([name]) => !name.startsWith('INFLUXDB_'));
  const env = { ...Object.fromEntries(inherited), ...options.env };
  const server = await startServer({ path: program.path, env }, ['run', '-config', settings], port);
  return { ...server, port, url: `http://127.0.0.1:${port}` };
}

/** Runs an InfluxDB 1.x on loopback for as long as this process lives, or says why it cannot. */
export async function startLocalInflux(options: LocalInfluxOptions): Promise<LocalInflux | Unavailable> {
  const program = await findProgram('influxd', 'influxdb', options);
  if ('reason' in program) return program;
  return start(program, options).catch((error: Error) => ({ reason: error.message }));
}
