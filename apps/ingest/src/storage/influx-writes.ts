import { Inject, Injectable } from '@nestjs/common';
import { InfluxClient, type InfluxDatabase, InfluxError, type Lines, type Precision } from '@plimsoll/influx';
import { retried } from '@plimsoll/jobs';
import { DeadLetters } from '../intake/dead-letters';
import { type IngestOptions, OPTIONS } from '../options';

export const longestPauseMs = 5000;

/** Requests to InfluxDB that are tried for as long as it takes. */
@Injectable()
export class InfluxWrites {
  readonly client: InfluxClient | undefined;
  /** Why samples wait in the journal. */
  fault: string | undefined;
  /** Requests that have failed, and have not succeeded yet. */
  private readonly failing = new Set<unknown>();

  constructor(
    @Inject(OPTIONS) private readonly options: IngestOptions,
    @Inject(DeadLetters) private readonly deadLetters: DeadLetters,
  ) {
    this.client = options.influx && new InfluxClient(options.influx);
  }

  /** Tries until each line is stored or refused for good, and gives the number refused. */
  async write(
    database: InfluxDatabase,
    lines: Lines,
    signal: AbortSignal,
    precision: Precision = 'ns',
  ): Promise<number> {
    let refused = 0;
    await this.persist(async () => {
      const { rejected, kept } = await this.client!.write(database, lines, precision);
      refused += rejected.length;
      if (rejected.length > 0) {
        const platform = /,platform=([\w-]+)/.exec(rejected[0]!.line)?.[1] ?? '';
        const reason = `InfluxDB refused ${rejected.length} lines, with times in ${precision}. ${rejected[0]!.reason}`;
        const payload = Buffer.from(rejected.map(({ line }) => line).join('\n'));
        if (!signal.aborted) this.deadLetters.add(platform, 'influxdb', reason, payload);
      }
      if (kept === undefined) return;
      lines = kept.lines;
      throw kept.error;
    }, signal);
    return refused;
  }

  /** Tries `work` again after each fault of InfluxDB's. */
  async persist<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const onFailure = ({ message }: Error): void => {
      this.failing.add(work);
      this.report(message);
    };
    const isWorthRetrying = (error: Error): boolean => error instanceof InfluxError && !signal.aborted;
    try {
      return await retried(work, { longestPauseMs, onFailure, isWorthRetrying }, signal);
    } finally {
      this.failing.delete(work);
    }
  }

  /** A whole batch has been stored. */
  succeeded(): void {
    if (this.failing.size > 0 || this.fault === undefined) return;
    this.fault = undefined;
    this.options.logger.info('InfluxDB takes samples again');
  }

  report(fault: string): void {
    if (this.fault === undefined) this.options.logger.warn({ fault }, 'Samples wait in the journal');
    this.fault = fault;
  }
}
