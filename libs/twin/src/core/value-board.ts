import type { Faults } from './faults';
import type { Signal } from './signal';
import { type Input, isLackOfInput, isoTime, type Provenance, UnknownInput } from './working';

export interface ValueDefinition {
  /** `<subject>.<quantity>`, such as `sea.hm0`. */
  readonly id: string;
  readonly title: string;
  readonly unit: string;
  readonly provenance: Provenance;
  readonly clause?: string;
}

export interface Reading {
  readonly value: number;
  readonly timeMs: number;
  readonly formula?: string;
  readonly inputs?: readonly Input[];
  /** Why part of it is not known. The value is then a lower bound. */
  readonly lacking?: string;
}

/** A value that is known now. It can stand as it is among another number's inputs. */
export interface KnownValue extends Input {
  readonly value: number;
  readonly provenance: Provenance;
  readonly timeMs: number;
  readonly lacking?: string;
}

/** A derived value as the API shows it. `value` is null while it is unknown. */
export interface ValueResult extends ValueDefinition {
  readonly value: number | null;
  readonly time: string | null;
  readonly formula?: string;
  readonly inputs: readonly Input[];
  readonly reason?: string;
}

interface Surroundings {
  readonly faults: Faults;
  readonly signals: { find(id: string): Signal | undefined };
  readonly checks: { restsOnCounted(signal: Signal): void };
  requireFresh(signal: Signal): void;
}

/** Slow derived values, such as a ten-minute wind or a modelled load. Each is computed when it is asked for. */
export class ValueBoard {
  private readonly values = new Map<string, { definition: ValueDefinition; read: () => Reading }>();

  private assumed:
    { readonly values: Readonly<Record<string, number>>; readonly timeMs: number; used: boolean } | undefined;

  constructor(private readonly twin: Surroundings) {}

  get isAssuming(): boolean {
    return this.assumed !== undefined;
  }

  isAssumed(id: string): boolean {
    return this.assumed?.values[id] !== undefined;
  }

  /** Runs `work` with some values replaced. Undefined where it turns out not to depend on them. */
  assuming<T>(values: Readonly<Record<string, number>>, timeMs: number, work: () => T): T | undefined {
    const assumed = (this.assumed = { values, timeMs, used: false });
    try {
      const result = work();
      return assumed.used ? result : undefined;
    } finally {
      this.assumed = undefined;
    }
  }

  /** `read` throws `UnknownInput` or `OutOfRangeError` when it cannot answer. */
  define(definition: ValueDefinition, read: () => Reading): void {
    if (this.has(definition.id)) throw new Error(`The value "${definition.id}" is defined twice.`);
    const { faults } = this.twin;
    const zone = faults.present;
    const doubted = (): Reading => {
      const fault = faults.behind(zone);
      return fault === undefined ? read() : { ...read(), lacking: fault };
    };
    this.values.set(definition.id, { definition, read: doubted });
  }

  /** Whether the id is a derived value's or a signal's. */
  has(id: string): boolean {
    return this.values.has(id) || this.twin.signals.find(id) !== undefined;
  }

  definitions(): ValueDefinition[] {
    return [...this.values.values()].map((entry) => entry.definition);
  }

  /** A derived value, or a signal's newest sample. Throws `UnknownInput` unless it is fresh and whole. */
  need(id: string): KnownValue {
    const known = this.read(id);
    if (known.lacking !== undefined) throw new UnknownInput(known.lacking);
    return known;
  }

  /** As `need`, but the value may be a lower bound, and then says what is lacking. */
  read(id: string): KnownValue {
    const entry = this.values.get(id);
    if (this.isAssumed(id)) {
      const { values, timeMs } = Object.assign(this.assumed!, { used: true });
      return {
        name: id,
        value: values[id]!,
        unit: entry?.definition.unit ?? '',
        provenance: 'estimated',
        timeMs,
      };
    }
    if (entry !== undefined) {
      const { value, timeMs, lacking } = entry.read();
      return {
        name: id,
        value,
        unit: entry.definition.unit,
        provenance: entry.definition.provenance,
        timeMs,
        lacking,
      };
    }
    const signal = this.twin.signals.find(id);
    if (signal === undefined) throw new UnknownInput(`no sensor gives ${id}`);
    this.twin.requireFresh(signal);
    this.twin.checks.restsOnCounted(signal);
    return { name: id, unit: signal.unit, provenance: signal.provenance, ...signal.newest! };
  }

  results(): ValueResult[] {
    return [...this.values.values()].map(({ definition, read }) => {
      try {
        const { value, timeMs, formula, inputs = [], lacking } = read();
        if (lacking !== undefined) throw new UnknownInput(lacking);
        return { ...definition, value, time: isoTime(timeMs), formula, inputs };
      } catch (error) {
        if (!isLackOfInput(error)) throw error;
        return { ...definition, value: null, time: null, inputs: [], reason: error.message };
      }
    });
  }
}
