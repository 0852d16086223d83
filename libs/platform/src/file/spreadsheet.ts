import { z } from 'zod';
import { suggestion } from '../suggest';
import { folded, type NumberRow, readNumberTable } from './number-table';

export type Settings = Record<string, unknown>;

type Shape = z.core.JSONSchema.JSONSchema;

interface Column {
  readonly path: readonly string[];
  readonly shape: Shape;
}

const choicesOf = (shape: Shape): Shape[] => (shape.anyOf ? shape.anyOf.flatMap(choicesOf) : [shape]);
const allows = (shape: Shape, ...types: string[]): boolean =>
  choicesOf(shape).some(({ type }) => [type].flat().some((one) => types.includes(one!)));
const isMapping = ({ type, properties }: Shape): boolean => type === 'object' && properties === undefined;

/** Every setting that one cell can give. */
function columnsOf(shape: Shape, path: readonly string[] = []): Column[] {
  return shape.properties
    ? Object.entries(shape.properties).flatMap(([name, inner]) => columnsOf(inner as Shape, [...path, name]))
    : [{ path, shape }];
}

/** A heading is a setting's path, or its last word where that is plain: `fatigue.scf` or `scf`. `stress.sg1` is one gauge's weight. */
function columnFor(heading: string, columns: readonly Column[]): Column {
  const whole = columns.find(({ path }) => folded(path.join('')) === folded(heading));
  if (whole) return whole;
  const [first = '', key] = heading.split('.');
  const mapping = columns.find(
    ({ path, shape }) => key && isMapping(shape) && folded(path.join('')) === folded(first),
  );
  if (mapping) return { path: [...mapping.path, key!], shape: { type: 'number' } };
  // Most settings of a point are its steel's, its fatigue's or its place's, so those have the short names.
  const short = columns.filter(({ path }) => folded(path.at(-1)!) === folded(heading));
  const usual = short.filter(
    ({ path }) => short.length === 1 || (path.length === 2 && ['steel', 'fatigue', 'at'].includes(path[0]!)),
  );
  if (usual.length === 1) return usual[0]!;
  throw new Error(
    short.length > 1
      ? `the column "${heading}" may be ${short.map(({ path }) => path.join('.')).join(' or ')}. Write which.`
      : `the column "${heading}" is not a setting. ${suggestion(
          heading,
          columns.flatMap(({ path }) => [path.join('.'), path.at(-1)!]),
        )}`,
  );
}

/** What does not fit its setting is passed on as text, for the schema to refuse in its own words. */
function valueOf(text: string, shape: Shape): unknown {
  if (shape.type === 'array') {
    const [item = {}] = [shape.prefixItems ?? shape.items ?? []].flat() as Shape[];
    return text
      .split(/[\s;]+|, /)
      .filter(Boolean)
      .map((part) => valueOf(part, item));
  }
  if (isMapping(shape))
    return Object.fromEntries(
      text
        .split(/[\s;]+|, /)
        .filter(Boolean)
        .map((part) => part.split('='))
        .map(([key, weight = '1']) => [key, valueOf(weight, { type: 'number' })]),
    );
  if (allows(shape, 'string')) return text.replace(/^(\d+)[.,]0+$/, '$1');
  const plain = text.replace(',', '.').replace('−', '-');
  if (allows(shape, 'number', 'integer') && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain))
    return Number(plain);
  return allows(shape, 'boolean') && /^(1|0|yes|no|true|false)$/i.test(text) ? /^[1yt]/i.test(text) : text;
}

/** The entries of a section, one to a row, by the column `id`. An empty cell gives no setting. */
export function readEntries(
  file: string,
  entry: z.ZodType,
): { id: string; settings: Settings; row: NumberRow }[] {
  const table = readNumberTable(file, ['id']);
  const known = columnsOf(z.toJSONSchema(entry, { io: 'input' }));
  const columns = table.names.flatMap((name, i) => {
    try {
      return /^(id|description|(remark|comment|note)s?)$/.test(name)
        ? []
        : { name, ...columnFor(table.headings[i]!, known) };
    } catch (error) {
      throw new Error(`${file}: ${(error as Error).message}`, { cause: error });
    }
  });
  const twice = columns.find(({ path }, i) =>
    columns.slice(0, i).some((other) => other.path.join() === path.join()),
  );
  if (twice) throw new Error(`${file}: two columns give ${twice.path.join('.')}.`);
  return table.rows.map((row) => {
    const settings: Settings = {};
    for (const { name, path, shape } of columns) {
      const text = row.text(name);
      if (text.includes('\uFFFD'))
        throw row.fault('it has characters that are not UTF-8. Save the file as UTF-8');
      if (/^#(N\/A|[A-Z/0]+[!?])$/.test(text))
        throw row.fault(`${path.join('.')} is the spreadsheet's error ${text}`);
      if (text !== '')
        path.slice(0, -1).reduce((group, key) => (group[key] ??= {}) as Settings, settings)[path.at(-1)!] =
          valueOf(text, shape);
    }
    return { id: valueOf(row.text('id'), { type: 'string' }) as string, settings, row };
  });
}
