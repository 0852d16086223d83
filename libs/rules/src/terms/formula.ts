import { OutOfRangeError } from './out-of-range';

export interface NumberRange {
  readonly min?: number;
  /** Whether `min` itself is left out. */
  readonly above?: boolean;
  readonly max?: number;
  /** Whether the input may be left out. */
  readonly optional?: true;
}

/** What an input may be: a number in a range, one of some words, or true or false. */
export type InputKind = NumberRange | readonly string[] | 'boolean';

export const anyNumber: NumberRange = {};
export const aboveZero: NumberRange = { min: 0, above: true };
export const fromZero: NumberRange = { min: 0 };
export const between = (min: number, max: number): NumberRange => ({ min, max });

export type InputsOf<Kinds> = {
  readonly [Name in keyof Kinds]: Kinds[Name] extends 'boolean'
    ? boolean
    : Kinds[Name] extends readonly (infer Word)[]
      ? Word
      : Kinds[Name] extends { optional: true }
        ? number | undefined
        : number;
};

export interface FormulaDescription<Kinds = Readonly<Record<string, InputKind>>> {
  readonly id: string;
  readonly title: string;
  readonly clause: string;
  /** The formula as an engineer would write it. */
  readonly text: string;
  readonly inputs: Kinds;
  readonly outputs: readonly string[];
}

/** A function that refuses inputs outside its range, and can say what it is. */
export interface Formula<
  Kinds = Readonly<Record<string, InputKind>>,
  Outputs = Readonly<Record<string, number | string>>,
> extends FormulaDescription<Kinds> {
  (inputs: InputsOf<Kinds>): Outputs;
}

/** Longest first, so that `KNm` is not taken for `M`. */
// prettier-ignore
const unitsByEnding = Object.entries({
  MmPerYear: 'mm/year', KNPerM: 'kN/m', KgM3: 'kg/m³', TM2: 't·m²', KNm: 'kN·m', MPa: 'MPa', KPa: 'kPa', Ms2: 'm/s²', Deg: '°', ears: 'years',
  Mm: 'mm', Ms: 'm/s', M2: 'm²', M3: 'm³', M4: 'm⁴', KN: 'kN', MN: 'MN', Hz: 'Hz', M: 'm', S: 's', T: 't',
});

/** Names of inputs and outputs carry their unit. */
export function unitOfName(name: string): string {
  return unitsByEnding.find(([ending]) => name.endsWith(ending))?.[1] ?? '';
}

export const isOptional = (kind: InputKind): boolean => (kind as NumberRange).optional === true;

export function describeKind(kind: InputKind): string {
  if (isOptional(kind)) return `${describeKind({ ...(kind as NumberRange), optional: undefined })}, if given`;
  if (kind === 'boolean') return 'true or false';
  if (Array.isArray(kind)) return `one of ${kind.join(', ')}`;
  const { min, above, max } = kind as NumberRange;
  if (min === undefined) return 'a number';
  return max !== undefined ? `from ${min} to ${max}` : above ? `above ${min}` : `${min} or more`;
}

function fits(value: unknown, kind: InputKind): boolean {
  if (value === undefined) return isOptional(kind);
  if (kind === 'boolean') return typeof value === 'boolean';
  if (Array.isArray(kind)) return kind.includes(value);
  const { min = -Infinity, above = false, max = Infinity } = kind as NumberRange;
  return (
    typeof value === 'number' &&
    Number.isFinite(value) &&
    (above ? value > min : value >= min) &&
    value <= max
  );
}

export function formula<
  const Kinds extends Readonly<Record<string, InputKind>>,
  Outputs extends Readonly<Record<Name, number | string>>,
  const Name extends string,
>(
  description: FormulaDescription<Kinds> & { readonly outputs: readonly Name[] },
  compute: (inputs: InputsOf<Kinds>) => Outputs,
): Formula<Kinds, Outputs> {
  const kinds = Object.entries(description.inputs);
  const checked = (inputs: InputsOf<Kinds>): Outputs => {
    for (const [name, kind] of kinds) {
      const value: unknown = inputs[name];
      if (!fits(value, kind))
        throw new OutOfRangeError(
          `${description.clause}: ${name} must be ${describeKind(kind)}, but is ${value === undefined ? 'missing' : typeof value === 'string' ? `the text "${value}"` : String(value)}.`,
        );
    }
    return compute(inputs);
  };
  return Object.assign(checked, description);
}
