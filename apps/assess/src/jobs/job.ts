import type { InfluxSettings } from '@plimsoll/influx';
import type { Platform } from '@plimsoll/platform';
import type { SqlSource } from '@plimsoll/storage';
import type { Twin } from '@plimsoll/twin';

/** What a thread is given at its start. */
export interface ThreadSetup {
  readonly platforms: readonly Platform[];
  readonly stateFile: string;
  readonly influx?: InfluxSettings;
}

/** The state file as of one commit. */
export interface StoredState {
  /** The platform's twin as a restart would find it: with all of its record, and no live samples. What is done to it is not kept. */
  readonly twin: Twin;
  readonly sql: SqlSource;
  /** What `Fleet.commits` was. */
  readonly commit: number;
}

/** What a job has to work with, in its thread. */
export interface JobContext {
  readonly platform: Platform;
  readonly setup: ThreadSetup;
  /** The wall clock when the job was asked for. */
  readonly nowMs: number;
  /** Aborted once the job is not wanted. That is noticed only while the job awaits something. */
  readonly signal: AbortSignal;
  /** For long work that awaits nothing. Every read of the stored state calls it too. */
  throwIfCancelled(): void;
  /** Runs `read` on the newest commit. */
  stored<T>(read: (state: StoredState) => T | Promise<T>): Promise<T>;
}

/** A job that reads the platform's stored twin. */
export function onStoredTwin<Input, Output>(read: (twin: Twin, input: Input) => Output) {
  return (input: Input, context: JobContext): Promise<Output> =>
    context.stored(({ twin }) => read(twin, input));
}
