import type { Platform } from '@plimsoll/platform';
import type { InfluxSettings } from '@plimsoll/influx';
import type { MqttAccess } from '@plimsoll/link';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { EmbeddedBroker } from './broker/embedded-broker';

export interface IngestOptions {
  readonly platforms: readonly Platform[];
  readonly dataDir: string;
  readonly mqtt: MqttAccess;
  /** Sensor messages are taken straight from it, so that it acknowledges nothing before the journal has it. */
  readonly broker?: EmbeddedBroker;
  readonly influx?: InfluxSettings;
  /** Whether InfluxDB gets a point for each sample, beside the readings. By default it does. */
  readonly influxSamples?: boolean;
  /** 2 GB by default. */
  readonly journalMaxBytes?: number;
  /** For health and metrics, where no assess in the same process serves them. */
  readonly http?: { readonly host: string; readonly port: number };
  readonly registry: Registry;
  readonly logger: Logger;
}

export const OPTIONS = Symbol('ingest options');
