import { InfluxError, type InfluxHttp } from './influx-http';

export type InfluxValue = number | string | boolean | null;

export interface InfluxSeries {
  readonly name: string;
  readonly tags?: Readonly<Record<string, string>>;
  readonly columns: readonly string[];
  readonly values: readonly (readonly InfluxValue[])[];
  /** The server's row limit cut the series short. */
  readonly partial?: boolean;
}

export interface QueryOptions {
  /** Values for the `$name`s in the statement. */
  readonly params?: Readonly<Record<string, string | number | boolean>>;
  /** The unit of the `time` column: milliseconds by default, or microseconds. */
  readonly epoch?: 'ms' | 'u';
}

interface QueryReply {
  readonly error?: string;
  readonly results?: readonly {
    readonly error?: string;
    readonly series?: readonly (Omit<InfluxSeries, 'values'> & Partial<InfluxSeries>)[];
  }[];
}

function quote(text: string, mark: string): string {
  return mark + text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\n', '\\n') + mark;
}

export const quoteIdentifier = (name: string): string => quote(name, '"');
export const quoteString = (text: string): string => quote(text, "'");

export async function runInfluxql(
  http: InfluxHttp,
  method: 'GET' | 'POST',
  search: Readonly<Record<string, string>>,
): Promise<InfluxSeries[]> {
  const { error, results = [] } = await http.json<QueryReply>(method, '/query', search);
  const failure = error ?? results.find((result) => result.error)?.error;
  if (failure) {
    const fault = /database not found/.test(failure) ? 'not-found' : 'refused';
    throw new InfluxError(fault, `InfluxDB refused a query: ${failure}`);
  }
  return results.flatMap(({ series = [] }) => series.map((one) => ({ ...one, values: one.values ?? [] })));
}
