/**
 * A clause of a rule book that sensors could bear on: its number, what it asks in our own words,
 * and either the kinds of check that apply it or the reason that none does.
 */
export type Clause = readonly [
  clause: string,
  asks: string,
  checks: readonly string[] | { readonly none: string },
];
