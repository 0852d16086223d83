import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { type Headers, HttpError, InfluxDB, type Transport } from '@influxdata/influxdb-client';

export interface InfluxAccess {
  readonly url: string;
  readonly token?: string;
  readonly username?: string;
  readonly password?: string;
  /** PEM text of the authority that signed the server's certificate. */
  readonly ca?: string | Buffer;
  /** For one request. 30 s by default. */
  readonly timeoutMs?: number;
}

/** `credentials` and `not-found` need a person; the others may pass. */
export type InfluxFault = 'unreachable' | 'credentials' | 'not-found' | 'busy' | 'refused';

export class InfluxError extends Error {
  constructor(
    readonly fault: InfluxFault,
    message: string,
    readonly status?: number,
    readonly retryAfterMs?: number,
  ) {
    super(message);
  }
}

export interface Reply {
  readonly headers: Headers;
  readonly body: string;
}

const MAX_REASON_CHARS = 500;

function faultOf(status: number): InfluxFault {
  if (status === 401 || status === 403) return 'credentials';
  if (status === 404) return 'not-found';
  return status === 429 || status >= 500 ? 'busy' : 'refused';
}

function explain(error: Error, origin: string): InfluxError {
  if (!(error instanceof HttpError)) {
    const detail = error.message || String('code' in error ? error.code : error);
    return new InfluxError('unreachable', `InfluxDB at ${origin} cannot be reached: ${detail}`);
  }
  const status = error.statusCode;
  const said = String(error.json?.error ?? error.json?.message ?? (error.body || error.statusMessage)).trim();
  // However long the reason, the count of points dropped is kept.
  const dropped = said.match(/ dropped=\d+/g)?.at(-1) ?? '';
  const reason = said.length > MAX_REASON_CHARS ? `${said.slice(0, MAX_REASON_CHARS)}…${dropped}` : said;
  const message = `InfluxDB at ${origin} answered ${status}: ${reason}`;
  // The client hands over Retry-After as it came, in seconds, though it calls the number milliseconds.
  return new InfluxError(faultOf(status), message, status, error.retryAfter() * 1000 || undefined);
}

/** Requests through the official client's transport, which neither buffers nor retries. */
export class InfluxHttp {
  readonly timeoutMs: number;
  private readonly origin: string;
  private readonly agent: HttpAgent;
  private readonly transport: Transport;
  private closed = false;

  constructor(access: InfluxAccess) {
    const url = URL.canParse(access.url) ? new URL(access.url) : undefined;
    if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
      throw new Error('The InfluxDB address must look like http://host:8086 or https://host:8086.');
    }
    const username = access.username ?? decodeURIComponent(url.username);
    const password = access.password ?? decodeURIComponent(url.password);
    const basic = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
    this.origin = url.origin;
    this.timeoutMs = access.timeoutMs ?? 30_000;
    this.agent =
      url.protocol === 'https:'
        ? new HttpsAgent({ keepAlive: true, ca: access.ca })
        : new HttpAgent({ keepAlive: true });
    this.transport = new InfluxDB({
      url: url.origin + url.pathname,
      token: access.token,
      headers: username && !access.token ? { authorization: basic } : undefined,
      timeout: this.timeoutMs,
      transportOptions: { agent: this.agent },
    }).transport;
  }

  /** A string or bytes are sent as text, and an object as JSON. Rejects only with an `InfluxError`. */
  request(
    method: 'GET' | 'POST',
    path: string,
    search: Readonly<Record<string, string>> = {},
    content: string | object = '',
  ): Promise<Reply> {
    const query = String(new URLSearchParams(search));
    const isText = typeof content === 'string' || Buffer.isBuffer(content);
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    return new Promise<Reply>((resolve, reject) => {
      if (this.closed) throw new Error('the client is closed');
      timer = setTimeout(() => reject(new Error(`no answer within ${this.timeoutMs} ms`)), this.timeoutMs);
      const chunks: Uint8Array[] = [];
      let headers: Headers = {};
      this.transport.send(
        query ? `${path}?${query}` : path,
        // It hands the body to Buffer.from, so bytes pass as they are, with no string made of them.
        isText ? (content as string) : JSON.stringify(content),
        {
          method,
          signal: abort.signal,
          headers: { 'content-type': isText ? 'text/plain; charset=utf-8' : 'application/json' },
        },
        {
          responseStarted: (received) => void (headers = received),
          next: (chunk) => void chunks.push(chunk),
          complete: () => resolve({ headers, body: Buffer.concat(chunks).toString() }),
          error: reject,
        },
      );
    })
      .catch((error: Error) => {
        // The transport would leave the socket of a request that timed out open.
        if (!(error instanceof HttpError)) abort.abort();
        throw explain(error, this.origin);
      })
      .finally(() => clearTimeout(timer));
  }

  async json<T>(...request: Parameters<InfluxHttp['request']>): Promise<T> {
    const { body } = await this.request(...request);
    try {
      return JSON.parse(body) as T;
    } catch {
      throw new InfluxError(
        'not-found',
        `${this.origin} does not answer as InfluxDB does. Check its address.`,
      );
    }
  }

  close(): void {
    this.closed = true;
    this.agent.destroy();
  }
}
