import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram, freePort, type LocalInflux, startLocalInflux } from '@plimsoll/servers';
import { SqliteDatabase } from '@plimsoll/storage';
import type { Logger } from 'pino';
import type { Lifetime } from './lifetime';
import { listenFault, requireFreePort } from './ports';

export type InfluxStatus =
  | { readonly url: string; readonly starting: boolean }
  | { readonly url?: undefined; readonly reason: string };

/** The services wait no longer than this for InfluxDB, since alarms do not need it. */
const headStartMs = 3_000;
const restartAfterMs = 2_000;
const ownerFileId = 0x504c_4f57;

export function withoutInflux(reason: string): string {
  return `none (${reason}). Alarms and fatigue work, and samples wait in the journal. To store them, install InfluxDB or give --influx-url.`;
}

/** The same port as last time where that is free, so that Grafana's data source stays right. */
async function portFor(dataDir: string, wanted: number | undefined): Promise<number> {
  if (wanted) {
    await requireFreePort('127.0.0.1', wanted, '--influx-port');
    return wanted;
  }
  const file = join(dataDir, 'port');
  const last = Number(await readFile(file, 'utf8').catch(() => ''));
  if (last > 0 && last < 65_536 && (await listenFault('127.0.0.1', last)) === undefined) return last;
  const port = await freePort();
  await writeFile(file, `${port}\n`);
  return port;
}

/** Starts an InfluxDB of our own, and again whenever it dies. A download or a slow start goes on in the background. */
export async function superviseLocalInflux(
  { dataDir, port: wantedPort }: { readonly dataDir: string; readonly port?: number },
  lifetime: Lifetime,
  logger: Logger,
): Promise<InfluxStatus> {
  // InfluxDB 1.x takes no lock of its own, and a second one on the same folder would damage the first's data.
  const owner = new SqliteDatabase({
    file: join(dataDir, 'owner.db'),
    applicationId: ownerFileId,
    migrations: [],
  });
  lifetime.defer(() => owner.close());
  const port = await portFor(dataDir, wantedPort);
  const url = `http://127.0.0.1:${port}`;
  let server: LocalInflux | undefined;
  let answered = false;
  lifetime.defer(() => server?.stop());

  return new Promise((resolve) => {
    const answer = (status: InfluxStatus): void => {
      if (!answered) resolve(status);
      else if (!lifetime.stopping.aborted && !('starting' in status && status.starting))
        console.log(
          `InfluxDB: ${status.url === undefined ? withoutInflux(status.reason) : `running at ${url}`}`,
        );
      answered = true;
    };
    const goOn = (): void => answer({ url, starting: true });
    setTimeout(goOn, headStartMs);

    async function supervise(): Promise<void> {
      const program = await findProgram('influxd', 'influxdb', { onProgress: goOn });
      if ('reason' in program) return answer(program);
      while (!lifetime.stopping.aborted) {
        const started = await startLocalInflux({ dataDir, port });
        if (!('reason' in started)) {
          server = started;
          answer({ url, starting: false });
          await server.exited;
        } else if (server === undefined) return answer(started);
        if (lifetime.stopping.aborted) return;
        const said = 'reason' in started ? started.reason : started.output().slice(-500);
        logger.error({ said }, 'The local InfluxDB is not running, and will be started again');
        await sleep(restartAfterMs);
      }
    }
    supervise().catch((error: Error) => answer({ reason: error.message }));
  });
}
