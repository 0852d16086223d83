import { bvClauses } from './bv';
import type { Clause } from './clause';
import { dnvClauses } from './dnv';
import { rsFloatingClauses } from './rs-floating';
import { rsGeneralClauses } from './rs-general';
import { rsJackUpClauses } from './rs-jack-up';

export const clausesOfBooks: Record<string, readonly Clause[]> = {
  'rs-2022': [...rsGeneralClauses, ...rsJackUpClauses, ...rsFloatingClauses],
  'bv-nr534': bvClauses,
  'dnv-c103': dnvClauses,
};
