import { InfluxError, type InfluxHttp } from './influx-http';
import { quoteIdentifier, runInfluxql } from './influxql';

export interface InfluxServer {
  readonly generation: 1 | 2 | 3;
  readonly version: string;
}

export interface DatabaseSpec {
  readonly name: string;
  /** For ever when absent. */
  readonly retentionHours?: number;
  readonly org?: string;
}

export async function detectServer(http: InfluxHttp, org: string | undefined): Promise<InfluxServer> {
  const { headers } = await http.request('GET', '/ping');
  const version = String(headers['x-influxdb-version'] ?? 'unknown').replace(/^v/, '');
  const build = String(headers['x-influxdb-build']);
  if (version.startsWith('1.')) return { generation: 1, version };
  if (version.startsWith('3.') || build === 'Core') return { generation: 3, version };
  // The cloud service and some proxies name no version. Only 2.x has organisations.
  return { generation: version.startsWith('2.') || org !== undefined ? 2 : 1, version };
}

async function createOn1(http: InfluxHttp, { name, retentionHours }: DatabaseSpec): Promise<void> {
  const [existing] = await runInfluxql(http, 'GET', { q: 'SHOW DATABASES' });
  if (existing?.values.some(([found]) => found === name)) return;
  const duration = retentionHours ? ` WITH DURATION ${retentionHours}h` : '';
  await runInfluxql(http, 'POST', { q: `CREATE DATABASE ${quoteIdentifier(name)}${duration}` });
}

async function createOn2(http: InfluxHttp, { name, retentionHours = 0, org }: DatabaseSpec): Promise<void> {
  const { orgs = [] } = await http.json<{ orgs?: { id: string }[] }>(
    'GET',
    '/api/v2/orgs',
    org ? { org } : {},
  );
  if (orgs.length !== 1) throw new InfluxError('not-found', 'the organisation is not known: set its name');
  const retentionRules = [{ type: 'expire', everySeconds: retentionHours * 3600 }];
  await http.request('POST', '/api/v2/buckets', {}, { orgID: orgs[0]?.id, name, retentionRules });
}

async function createOn3(http: InfluxHttp, { name, retentionHours }: DatabaseSpec): Promise<void> {
  // A period of zero would expire everything, so "for ever" leaves it out.
  const period = retentionHours ? { retention_period: `${retentionHours}h` } : {};
  await http.request('POST', '/api/v3/configure/database', {}, { db: name, ...period });
}

const CREATE = { 1: createOn1, 2: createOn2, 3: createOn3 };

/**
 * Creates a database unless it exists; the retention of one that exists is never changed.
 * Gives the reason if the server would not, since an account may be allowed to write and no more.
 */
export async function createDatabase(
  http: InfluxHttp,
  server: InfluxServer,
  database: DatabaseSpec,
): Promise<string | undefined> {
  try {
    await CREATE[server.generation](http, database);
    return undefined;
  } catch (error) {
    if (!(error instanceof InfluxError) || error.fault === 'unreachable' || error.fault === 'busy')
      throw error;
    return error.status === 409 || /already exists/.test(error.message) ? undefined : error.message;
  }
}
