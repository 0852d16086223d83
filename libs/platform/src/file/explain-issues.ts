import { z } from 'zod';
import { nearest, suggestion } from '../suggest';
import type { Mistake, SettingPath } from './mistake';

type Issue = z.core.$ZodIssue;
type SchemaNode = z.core.JSONSchema.JSONSchema;

const typeNames: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a group of settings',
  record: 'a group of settings',
};

function branchesOf(node: unknown): SchemaNode[] {
  if (typeof node !== 'object' || node === null) return [];
  const schema = node as SchemaNode;
  return [schema, ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].flatMap(branchesOf)];
}

function schemasAt(root: SchemaNode, path: SettingPath): SchemaNode[] {
  return path.reduce<SchemaNode[]>(
    (nodes, key) =>
      nodes.flatMap((node) =>
        branchesOf(
          typeof key === 'number'
            ? node.items
            : (node.properties?.[String(key)] ?? node.additionalProperties),
        ),
      ),
    branchesOf(root),
  );
}

function valueAt(data: unknown, path: SettingPath): unknown {
  return path.reduce<unknown>(
    (value, key) => (value as Record<PropertyKey, unknown> | null | undefined)?.[key],
    data,
  );
}

/** Takes out the settings that have nothing after their colon, as if they were not written. An entry with an id stays, and is refused. */
export function dropEmptySettings(schema: z.ZodType, data: unknown): void {
  let root: SchemaNode | undefined;
  function visit(value: unknown, path: SettingPath): void {
    if (typeof value !== 'object' || value === null) return;
    for (const [key, inner] of Object.entries(value)) {
      if (inner !== null) visit(inner, [...path, Array.isArray(value) ? Number(key) : key]);
      else {
        root ??= z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as SchemaNode;
        const isOptional = ({ properties = {}, required = [] }: SchemaNode): boolean =>
          Object.hasOwn(properties, key) && !required.includes(key);
        if (schemasAt(root, path).some(isOptional)) delete (value as Record<string, unknown>)[key];
      }
    }
  }
  visit(data, []);
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return 'a group of settings';
  return typeof value === 'string' ? `"${value}"` : String(value);
}

function typeHint(value: unknown, expected: string): string {
  if (expected === 'string' && typeof value !== 'object') return ' Put it in quotes.';
  if (expected !== 'number' || typeof value !== 'string') return '';
  return /^-?\d+,\d+$/.test(value) ? ' Use a decimal point.' : ' Write it without quotes, spaces or a unit.';
}

/** Turns zod's issues into sentences for the person who wrote the file. */
export function explainIssues(schema: z.ZodType, data: unknown, issues: readonly Issue[]): Mistake[] {
  const root = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as SchemaNode;
  /** Settings that were misspelt, and so need not be reported as missing too. */
  const misspelt = new Set<string>();

  function unknownKey(path: SettingPath, key: string): Mistake {
    if (/^\d+$/.test(key) && valueAt(data, [...path, key]) === null) {
      return {
        path: [...path, key],
        message: 'is not a setting. A decimal comma splits a number in two: use a point.',
      };
    }
    const known = new Set(
      schemasAt(root, path).flatMap((node) => [
        ...Object.keys(node.properties ?? {}),
        ...(branchesOf(node.propertyNames)[0]?.enum ?? []).map(String),
      ]),
    );
    misspelt.add([...path, nearest(key, known)].join('.'));
    return { path: [...path, key], message: `is not a setting. ${suggestion(key, known)}` };
  }

  function missing(path: SettingPath): string {
    const nodes = schemasAt(root, path);
    const choices = nodes.flatMap((node) => node.enum ?? []).map(String);
    const help = [
      nodes[0]?.description,
      choices.length > 0 ? suggestion('', choices.length > 1 ? choices : []) : undefined,
    ];
    return ['is missing.', ...help.filter((text) => text !== undefined && !text.startsWith('None'))].join(
      ' ',
    );
  }

  function explain(issue: Issue, base: SettingPath): Mistake[] {
    const path = [...base, ...issue.path];
    const value = valueAt(data, path);
    const say = (message: string): Mistake[] => [{ path, message }];
    if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => unknownKey(path, key));
    if (issue.code === 'invalid_key') return say(issue.issues[0]?.message ?? issue.message);
    if (issue.code === 'custom') return say(issue.message);
    if (value === undefined || value === null) return say(missing(path));
    switch (issue.code) {
      case 'invalid_type':
        return say(
          `is ${shown(value)}, but must be ${typeNames[issue.expected] ?? issue.expected}.${typeHint(value, issue.expected)}`,
        );
      case 'invalid_value':
        return say(
          `is ${shown(value)}, which is not known. ${suggestion(String(value), issue.values.map(String))}`,
        );
      case 'too_small':
      case 'too_big': {
        const bound =
          issue.code === 'too_small'
            ? `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`
            : `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
        if (typeof value === 'number') return say(`is ${value}, but must be ${bound}. Check its unit.`);
        // In a query, a number is text.
        if (issue.origin === 'number') return say(`is ${String(value)}, but must be ${bound}.`);
        return say(`must have ${bound} ${typeof value === 'string' ? 'characters' : 'entries'}.`);
      }
      case 'invalid_union': {
        // The branch that the writer meant is the one of the right type with the fewest complaints.
        const wrongType = (inner: Issue): boolean =>
          inner.path.length === 0 &&
          (inner.code === 'invalid_type' || (inner.code === 'invalid_value' && typeof value === 'object'));
        const [meant] = issue.errors
          .filter((branch) => !branch.some(wrongType))
          .toSorted((a, b) => a.length - b.length);
        const branch = meant ?? issue.errors[0];
        if (branch !== undefined) return branch.flatMap((inner) => explain(inner, path));
        const choices = schemasAt(root, path).flatMap((node) => node.enum ?? node.const ?? []);
        return say(
          `is ${shown(value)}, which is not known. ${suggestion(String(value), choices.map(String))}`,
        );
      }
      default:
        return say(
          issue.message.startsWith('Invalid') ? `is ${shown(value)}. ${issue.message}.` : issue.message,
        );
    }
  }

  const mistakes = issues.flatMap((issue) => explain(issue, []));
  return mistakes.filter(
    ({ path, message }) => !(message.startsWith('is missing') && misspelt.has(path.join('.'))),
  );
}
