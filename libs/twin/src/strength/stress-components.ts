import type { Input, Signal } from '../core';

export const componentNames = ['σx', 'σy', 'τ'];

/** One stress, or σx, σy and τ, for a check's working. */
export const componentsAsInputs = (values: readonly number[], { provenance }: Signal): Input[] =>
  values.map((value, i) => ({
    name: values.length > 1 ? componentNames[i]! : 'σ',
    value,
    unit: 'MPa',
    provenance,
  }));
