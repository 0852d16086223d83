import { type Formula, type InputsOf, unitOfName } from '@plimsoll/rules';
import type { CheckDefinition, Evaluation } from './check';
import type { Check } from './check-board';
import type { TwinContext } from './context';
import type { KnownValue, ValueDefinition } from './value-board';
import { given, type Input, isLackOfInput, UnknownInput } from './working';

/** A number with its origin. A plain one is a setting or a constant. */
export type Quantity = Input & { readonly value: number };

type Arguments<Kinds> = {
  readonly [Name in keyof Kinds]: InputsOf<Kinds>[Name] extends number
    ? number | Quantity
    : InputsOf<Kinds>[Name];
};

/** Notes each input and formula as a number is worked out, so that it can show its working. */
export class Worksheet {
  readonly inputs: Input[] = [];
  private readonly steps = new Set<string>();
  private readonly lacks = new Set<string>();
  private newestMs = -Infinity;

  constructor(private readonly twin: TwinContext) {}

  /** The time of the newest sample used. */
  get timeMs(): number {
    return [this.newestMs, this.twin.frontierMs, this.twin.nowMs].find(Number.isFinite)!;
  }

  get formula(): string | undefined {
    return [...this.steps].join('; ') || undefined;
  }

  /** What was not known, if anything. The number that is worked out is then a lower bound. */
  get lacking(): string | undefined {
    return [...this.lacks].join('; ') || undefined;
  }

  /** A derived value, or a signal's newest sample. Throws `UnknownInput` unless it is fresh and whole. */
  need(id: string): KnownValue {
    const known = this.twin.values.need(id);
    this.note(known, known.timeMs);
    return known;
  }

  /**
   * As `need`, for a value that can only raise the result. What is known of it is used, or else
   * `mildest`, and the result becomes a lower bound.
   */
  least(id: string, mildest = 0): Quantity {
    return this.orMildest<Quantity>({ name: id, value: mildest, unit: '', provenance: 'estimated' }, () =>
      this.known(id),
    );
  }

  /** As `least`, but it throws `UnknownInput` where nothing at all is known of the value. */
  known(id: string): KnownValue {
    const known = this.twin.values.read(id);
    if (known.lacking !== undefined) this.lack(known.lacking);
    return this.note(known, known.timeMs);
  }

  /** What each of several sensors gives. One that is lost makes the result a lower bound. Throws `UnknownInput` if all are. */
  fromEach<Sensor, T>(sensors: readonly Sensor[], read: (sensor: Sensor) => T): T[] {
    const known = sensors.flatMap((sensor) => this.orMildest([], () => [read(sensor)]));
    if (known.length === 0) throw new UnknownInput(this.lacking);
    return known;
  }

  /** One part of a calculation. If its input is lacking, `mildest` stands for it and the result becomes a lower bound. */
  orMildest<T>(mildest: T, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!isLackOfInput(error)) throw error;
      this.lack(error.message);
      return mildest;
    }
  }

  /** Says that something which could raise the result is left out of it. */
  lack(reason: string): void {
    for (const part of reason.split('; ')) this.lacks.add(part);
  }

  given(name: string, value: number, unit = ''): number {
    return this.note({ ...given(name, value, unit), value }).value;
  }

  modelled(name: string, value: number, unit = ''): Quantity {
    return this.note({ name, value, unit, provenance: 'modelled' });
  }

  measured(name: string, value: number, unit: string, timeMs?: number): Quantity {
    return this.note({ name, value, unit, provenance: 'measured' }, timeMs);
  }

  step(text: string): void {
    this.steps.add(text);
  }

  apply<Kinds, Outputs>(formula: Formula<Kinds, Outputs>, inputs: Arguments<Kinds>): Outputs {
    const plain: Record<string, unknown> = {};
    for (const name of Object.keys(formula.inputs as object)) {
      const input = (inputs as Record<string, Quantity | number | string | boolean>)[name]!;
      plain[name] = typeof input === 'object' ? input.value : input;
      if (typeof input !== 'object')
        this.note(given(name, typeof input === 'boolean' ? String(input) : input, unitOfName(name)));
    }
    this.step(`${formula.clause}: ${formula.text}`);
    return formula(plain as InputsOf<Kinds>);
  }

  private note<I extends Input>(input: I, timeMs = -Infinity): I {
    const { name, value, unit, provenance } = input;
    if (!this.inputs.some((other) => other.name === name && other.value === value))
      this.inputs.push({ name, value, unit, provenance });
    this.newestMs = Math.max(this.newestMs, timeMs);
    return input;
  }
}

export type Verdict = Pick<
  Evaluation,
  'demand' | 'capacity' | 'utilisation' | 'clause' | 'limitState' | 'formula'
>;

export function evaluationOn(twin: TwinContext, work: (sheet: Worksheet) => Verdict): Evaluation {
  const sheet = new Worksheet(twin);
  const verdict = work(sheet);
  if (verdict.formula) sheet.step(verdict.formula);
  const { formula, inputs, timeMs, lacking } = sheet;
  return { ...verdict, formula, inputs, timeMs, lacking };
}

/** A check on slow values, evaluated at every tick. */
export function addCheck(
  twin: TwinContext,
  definition: CheckDefinition,
  work: (sheet: Worksheet) => Verdict,
): Check {
  return twin.checks.add(definition, () => evaluationOn(twin, work), { isSlow: true });
}

export function addValue(
  twin: TwinContext,
  definition: ValueDefinition,
  work: (sheet: Worksheet) => number,
): void {
  twin.values.define(definition, () => {
    const sheet = new Worksheet(twin);
    const value = work(sheet);
    const { formula, inputs, timeMs, lacking } = sheet;
    return { value, formula, inputs, timeMs, lacking };
  });
}

/** Whether all that a check needs is there. If not, the check is listed as not turned on, with the names of what is missing. */
export function isAvailable(
  twin: TwinContext,
  { kind, title }: Pick<CheckDefinition, 'kind' | 'title'>,
  needs: Readonly<Record<string, unknown>>,
): boolean {
  return twin.checks.meets({ kind, title }, needs);
}
