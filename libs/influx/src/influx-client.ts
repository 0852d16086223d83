import type { RecordedBlock, SampleBlock, Standing } from '@plimsoll/platform';
import { createDatabase, type DatabaseSpec, detectServer, type InfluxServer } from './databases';
import { type InfluxAccess, InfluxError, InfluxHttp } from './influx-http';
import { type InfluxSeries, type QueryOptions, quoteIdentifier, runInfluxql } from './influxql';
import type { Precision } from './line-protocol';
import { type ChannelPeriod, inPeriod, ofChannel, type Query } from './pages';
import { readRecordedBlocks } from './readings';
import { RequestLimit } from './request-limit';
import { readStoredSamples } from './stored-samples';
import { type Lines, sortWrite, type WriteOutcome } from './write-outcome';

export type InfluxDatabase = 'raw' | 'results';

export interface InfluxSettings extends InfluxAccess {
  /** For 2.x. */
  readonly org?: string;
  /** `plimsoll_raw` by default. */
  readonly rawDatabase?: string;
  /** `plimsoll` by default. */
  readonly resultsDatabase?: string;
  /** For ever by default. It applies only when the database is created. */
  readonly rawRetentionDays?: number;
  readonly resultsRetentionDays?: number;
}

interface Prepared {
  readonly server: InfluxServer;
  readonly whyNotCreated: Record<InfluxDatabase, string | undefined>;
}

function databaseSpec(
  name: string,
  retentionDays: number | undefined,
  org: string | undefined,
): DatabaseSpec {
  if (retentionDays === undefined) return { name, org };
  if (!(retentionDays > 0 && Number.isFinite(retentionDays))) {
    throw new RangeError(
      `The retention of ${name} must be a positive number of days. Leave it out to keep data for ever.`,
    );
  }
  return { name, org, retentionHours: Math.ceil(retentionDays * 24) };
}

/** InfluxDB 1.x, 2.x or 3. It holds no data and never retries: its caller's disk queue does. */
export class InfluxClient {
  private readonly http: InfluxHttp;
  private readonly databases: Record<InfluxDatabase, DatabaseSpec>;
  private readonly limit: RequestLimit;
  private readonly queryRaw: Query = (statement) => this.query('raw', statement, { epoch: 'u' });
  private prepared?: Promise<Prepared>;

  constructor(settings: InfluxSettings) {
    const { org, rawDatabase = 'plimsoll_raw', resultsDatabase = 'plimsoll' } = settings;
    this.databases = {
      raw: databaseSpec(rawDatabase, settings.rawRetentionDays, org),
      results: databaseSpec(resultsDatabase, settings.resultsRetentionDays, org),
    };
    this.http = new InfluxHttp(settings);
    this.limit = new RequestLimit(this.http.timeoutMs);
  }

  /** Asks the server now. Rejects with an `InfluxError`. */
  ping(): Promise<InfluxServer> {
    return detectServer(this.http, this.databases.raw.org);
  }

  /** Creates both databases where the account may. The first write does this by itself. */
  async prepare(): Promise<InfluxServer> {
    return (await this.prepareOnce()).server;
  }

  /** For when a database has been dropped since. */
  prepareAgain(): Promise<InfluxServer> {
    this.prepared = undefined;
    return this.prepare();
  }

  /** Writes line protocol. A fault of the server or the network is an outcome, not a rejection. */
  write(database: InfluxDatabase, lines: Lines, precision: Precision = 'ns'): Promise<WriteOutcome> {
    const send = (batch: string | Buffer): Promise<void> =>
      this.send(database, batch, precision).catch((error: InfluxError) => {
        if (error.fault !== 'not-found') throw error;
        return this.send(database, batch, precision);
      });
    return sortWrite(lines, send, this.limit);
  }

  /** Runs one InfluxQL statement that reads. Rejects with an `InfluxError`. */
  query(database: InfluxDatabase, statement: string, options: QueryOptions = {}): Promise<InfluxSeries[]> {
    const { params, epoch = 'ms' } = options;
    const search = { db: this.databases[database].name, q: statement, epoch };
    return runInfluxql(this.http, 'GET', params ? { ...search, params: JSON.stringify(params) } : search);
  }

  /** The blocks of readings that reach into a period, whole, in the order of their starts. */
  readBlocks(period: ChannelPeriod, standing: Standing): AsyncGenerator<RecordedBlock> {
    return readRecordedBlocks(this.queryRaw, period, standing);
  }

  /** How many `sample` points there are in a period, or how many counted blocks of readings begin in it. */
  async countPoints(measurement: 'sample' | 'reading', period: ChannelPeriod): Promise<number> {
    const what =
      measurement === 'sample'
        ? 'count("value"), count("rejected") FROM "sample" WHERE'
        : `count("count") FROM "reading" WHERE "standing" = 'counted' AND`;
    const [series] = await this.queryRaw(`SELECT ${what} ${ofChannel(period)} AND ${inPeriod(period)}`);
    return (series?.values[0] ?? []).slice(1).reduce<number>((sum, count) => sum + Number(count), 0);
  }

  /** How long the raw database keeps data, by the server's word or else by the settings. Infinity is for ever. */
  async rawRetentionMs(): Promise<number> {
    const { name, retentionHours = Infinity } = this.databases.raw;
    const [policies] = await this.queryRaw(`SHOW RETENTION POLICIES ON ${quoteIdentifier(name)}`).catch(
      () => [],
    );
    const cell = (row: readonly unknown[], column: string): unknown => row[policies!.columns.indexOf(column)];
    const inUse = policies?.values.find((row) => cell(row, 'default') !== false);
    const hours = inUse && Number(/^(\d+)h/.exec(String(cell(inUse, 'duration')))?.[1]);
    return 3_600_000 * (hours || retentionHours);
  }

  /** The `sample` points from `fromMs` up to but not including `toMs`, in time order, as evenly spaced runs. */
  readSamples(
    platform: string,
    channel: string,
    fromMs: number,
    toMs: number,
    nominalPeriodMs: number,
  ): AsyncGenerator<SampleBlock> {
    const range = { platform, channel, fromMs, toMs, nominalPeriodMs };
    return readStoredSamples(this.queryRaw, range);
  }

  /** Ends requests under way; their lines come back as kept. */
  close(): void {
    this.http.close();
  }

  private prepareOnce(): Promise<Prepared> {
    this.prepared ??= this.ping()
      .then(async (server) => {
        const raw = await createDatabase(this.http, server, this.databases.raw);
        const results = await createDatabase(this.http, server, this.databases.results);
        return { server, whyNotCreated: { raw, results } };
      })
      .catch((error: unknown) => {
        this.prepared = undefined;
        throw error;
      });
    return this.prepared;
  }

  private async send(database: InfluxDatabase, lines: string | Buffer, precision: Precision): Promise<void> {
    const { server, whyNotCreated } = await this.prepareOnce();
    const { name, org } = this.databases[database];
    try {
      // Every generation has the older route, and nanoseconds, which they spell differently, are its default.
      await (server.generation === 2 && org
        ? this.http.request('POST', '/api/v2/write', { org, bucket: name, precision }, lines)
        : this.http.request('POST', '/write', { db: name, ...(precision === 'ms' && { precision }) }, lines));
    } catch (error) {
      const { fault, message, status } = error as InfluxError;
      // The database may have been dropped, or the server replaced.
      if (fault === 'not-found' || fault === 'unreachable') this.prepared = undefined;
      if (fault !== 'not-found' || !whyNotCreated[database]) throw error;
      throw new InfluxError(
        fault,
        `${message}. Create ${name}: Plimsoll could not (${whyNotCreated[database]})`,
        status,
      );
    }
  }
}
