import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { loadDelivery, startAssess } from '@plimsoll/assess';
import { startEmbeddedBroker, startIngest } from '@plimsoll/ingest';
import type { Platform } from '@plimsoll/platform';
import { urlOf } from '@plimsoll/accounts';
import type { MqttAccess } from '@plimsoll/link';
import { freePort } from '@plimsoll/servers';
import { pino } from 'pino';
import { collectDefaultMetrics, Registry } from 'prom-client';
import { accountsIn } from '../data-folder';
import { packageFile } from '../package-files';
import { databasesAt, givenBroker, givenInflux, serverTls } from './access';
import type { ServiceFlags } from './flags';
import type { Lifetime } from './lifetime';
import { type InfluxStatus, superviseLocalInflux } from './local-influx';
import { threadLimits, tuneMemory } from './memory-tuning';
import { requireFreePort } from './ports';

export type Service = 'ingest' | 'assess';

export interface RunningServices {
  readonly platforms: readonly Platform[];
  readonly dataDir: string;
  readonly mqtt: MqttAccess;
  /** Where sensors and control rooms reach the broker. */
  readonly mqttUrls: readonly string[];
  readonly influx: InfluxStatus;
  readonly assessUrl?: string;
  /** Only where ingest runs alone. Beside assess, its health and metrics are served there. */
  readonly ingestUrl?: string;
}

/** Starts the services, and what they need and were not given. The broker and a local InfluxDB go with ingest. */
export async function startServices(
  services: readonly Service[],
  platforms: readonly Platform[],
  flags: ServiceFlags,
  lifetime: Lifetime,
): Promise<RunningServices> {
  const { host, data: dataDir } = flags;
  const [ingesting, assessing] = [services.includes('ingest'), services.includes('assess')];
  tuneMemory(ingesting);
  const ownBroker = givenBroker(flags);
  const ownInflux = givenInflux(flags);
  const tls = serverTls(flags);
  const accounts = accountsIn(dataDir);
  const delivery =
    flags.delivery === undefined
      ? undefined
      : loadDelivery(
          flags.delivery,
          platforms.map(({ id }) => id),
        );
  const embedding = ingesting && ownBroker === undefined;
  await requireFreePort(host, flags.httpPort, '--http-port');
  if (embedding) await requireFreePort(host, flags.mqttPort, '--mqtt-port');
  await mkdir(dataDir, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      `${dataDir} cannot be the data folder (${error.code}). Give --data a folder that this user may write to.`,
    );
  });

  const logger = pino({ level: flags.logLevel, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr);
  let status: InfluxStatus;
  if (ownInflux) status = { url: ownInflux.url, starting: false };
  else if (!flags.influx) status = { reason: 'turned off by --no-influx' };
  else if (!ingesting) status = { reason: 'assess alone starts none' };
  else
    status = await superviseLocalInflux(
      { dataDir: join(dataDir, 'influxdb'), port: flags.influxPort },
      lifetime,
      logger,
    );
  const influx = ownInflux ?? (status.url === undefined ? undefined : databasesAt(status.url, flags));

  const broker = embedding
    ? await startEmbeddedBroker({ host, port: flags.mqttPort, platforms, accounts, tls, logger })
    : undefined;
  lifetime.defer(() => broker?.close());
  const mqtt =
    broker?.access ??
    ownBroker ??
    givenBroker({ ...flags, mqttUrl: [urlOf('mqtt', '127.0.0.1', flags.mqttPort)] })!;
  const common = { platforms, mqtt, influx, registry: new Registry() };
  collectDefaultMetrics({ register: common.registry });
  const ingestHttp = assessing ? undefined : { host, port: flags.httpPort || (await freePort()) };

  const ingest = ingesting
    ? await startIngest({
        ...common,
        dataDir: join(dataDir, 'ingest'),
        broker,
        influxSamples: flags.influxSamples,
        journalMaxBytes: flags.journalSize,
        http: ingestHttp,
        logger: logger.child({ service: 'ingest' }),
      })
    : undefined;
  lifetime.defer(() => ingest?.close());

  const assess = assessing
    ? await startAssess({
        ...common,
        dataDir: join(dataDir, 'assess'),
        http: { host, port: flags.httpPort, tls: tls && { cert: tls.cert, key: tls.key } },
        accounts,
        delivery,
        consoleDir: packageFile('dist', 'console'),
        openApiFile: packageFile('schema', 'openapi.json'),
        startThread: (setup) =>
          new Worker(packageFile('dist', 'job-thread.js'), {
            workerData: setup,
            resourceLimits: threadLimits,
          }),
        onFatal: lifetime.fail,
        deadLetters: ingest && ((query) => ingest.deadLetters(query)),
        logger: logger.child({ service: 'assess' }),
      })
    : undefined;
  lifetime.defer(() => assess?.close());

  const ingestUrl = ingestHttp && urlOf('http', host, ingestHttp.port);
  return {
    platforms,
    dataDir,
    mqtt,
    mqttUrls: broker ? [broker.url] : mqtt.urls,
    influx: status,
    assessUrl: assess?.url,
    ingestUrl,
  };
}
