import { readSettingsText, suggestion } from '@plimsoll/platform';
import { describeKind, type Formula, formulas, isOptional, unitOfName } from '@plimsoll/rules';
import { formatSection } from './output/table';

export interface Calculation {
  readonly rule: string;
  readonly title: string;
  readonly clause: string;
  readonly formula: string;
  readonly inputs: Readonly<Record<string, unknown>>;
  readonly outputs: Readonly<Record<string, number | string>>;
  readonly units: Readonly<Record<string, string>>;
}

function formulaNamed(rule: string): Formula {
  const found = formulas.find(({ id }) => id === rule);
  if (found === undefined)
    throw new Error(
      `There is no formula "${rule}". ${suggestion(
        rule,
        formulas.map(({ id }) => id),
      )}`,
    );
  return found;
}

function calculate(rule: string, inputs: Readonly<Record<string, unknown>>): Calculation {
  const found = formulaNamed(rule);
  const known = Object.keys(found.inputs);
  const unknown = Object.keys(inputs).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new Error(`${rule} has no input "${unknown}". ${suggestion(unknown, known)}`);
  const missing = known.filter((name) => inputs[name] === undefined && !isOptional(found.inputs[name]!));
  if (missing.length > 0)
    throw new Error(
      `${rule} also needs: ${missing.map((name) => `${name} (${describeKind(found.inputs[name]!)})`).join('; ')}.`,
    );
  const all = found(inputs as Parameters<Formula>[0]);
  const outputs = Object.fromEntries(found.outputs.map((name) => [name, all[name]!]));
  const units = Object.fromEntries([...known, ...found.outputs].map((name) => [name, unitOfName(name)]));
  return { rule, title: found.title, clause: found.clause, formula: found.text, inputs, outputs, units };
}

/** From arguments such as `yieldMPa=355`. */
export function calculateOne(rule: string, pairs: readonly string[]): Calculation {
  const inputs = pairs.map((pair): [string, unknown] => {
    const [, name, text = ''] = /^([^=]+)=(.+)$/.exec(pair) ?? [];
    if (name === undefined) throw new Error(`"${pair}" is not name=value.`);
    return [
      name,
      text === 'true' || text === 'false'
        ? text === 'true'
        : /^[+-]?[\d.]+(e[+-]?\d+)?$/i.test(text)
          ? Number(text)
          : text,
    ];
  });
  return calculate(rule, Object.fromEntries(inputs));
}

export function calculateCases(file: string): Calculation[] {
  let cases: unknown;
  const text = readSettingsText(file);
  try {
    cases = JSON.parse(text);
  } catch (cause) {
    throw new Error(`${file} is not JSON: ${(cause as Error).message}`, { cause });
  }
  if (!Array.isArray(cases)) throw new Error(`${file} must hold a list of {"rule": …, "inputs": {…}}.`);
  return cases.map((one: { rule?: unknown; inputs?: Record<string, unknown> } | null, i) => {
    try {
      return calculate(String(one?.rule), one?.inputs ?? {});
    } catch (cause) {
      throw new Error(`${file}: case ${i + 1}: ${(cause as Error).message}`, { cause });
    }
  });
}

export function describeCalculation({
  rule,
  title,
  clause,
  formula,
  inputs,
  outputs,
  units,
}: Calculation): string[] {
  const lines = (values: Calculation['inputs']): string =>
    Object.entries(values)
      .map(([name, value]) =>
        `  ${name} = ${typeof value === 'number' ? Number(value.toPrecision(7)) : String(value)} ${units[name]}`.trimEnd(),
      )
      .join('\n');
  return [
    `${rule}: ${title} (${clause})\n  ${formula}\nInputs\n${lines(inputs)}\nResults\n${lines(outputs)}`,
  ];
}

export function listFormulas() {
  return formulas.map(({ id, title, clause, inputs }) => ({
    rule: id,
    title,
    clause,
    inputs: Object.keys(inputs),
  }));
}

export const describeFormulas = (list: ReturnType<typeof listFormulas>): string[] =>
  formatSection(
    'Formulas',
    ['rule', 'clause', 'gives'],
    list.map(({ rule, clause, title }) => [rule, clause, title]),
  );
