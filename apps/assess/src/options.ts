import type { Clock } from '@plimsoll/jobs';
import type { Platform } from '@plimsoll/platform';
import type { Accounts } from '@plimsoll/accounts';
import type { InfluxSettings } from '@plimsoll/influx';
import type { MqttAccess } from '@plimsoll/link';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { DeliverySettings } from './delivery/delivery-file';
import type { DeadLetterList } from './health/dead-letter-list';
import type { ThreadSetup } from './jobs/job';
import type { ThreadHandle } from './jobs/job-thread';

export interface AssessOptions {
  readonly platforms: readonly Platform[];
  readonly dataDir: string;
  readonly mqtt: MqttAccess;
  readonly influx?: InfluxSettings;
  readonly http: {
    readonly host: string;
    readonly port: number;
    readonly tls?: { readonly cert: Buffer; readonly key: Buffer };
  };
  readonly accounts: Accounts;
  readonly delivery?: DeliverySettings;
  /** The console's built files. */
  readonly consoleDir?: string;
  /** Where ingest runs in the same process. */
  readonly deadLetters?: (query: { platform?: string; limit?: number }) => DeadLetterList;
  readonly openApiFile: string;
  /** Starts a thread that runs `jobs/thread-main.ts`. */
  readonly startThread: (setup: ThreadSetup) => ThreadHandle;
  /** assess cannot go on, and must be started again. */
  readonly onFatal: (error: Error) => void;
  readonly clock?: Clock;
  readonly registry: Registry;
  readonly logger: Logger;
}

export const OPTIONS = Symbol('assess options');
