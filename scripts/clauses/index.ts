import type { RuleBookId } from '@plimsoll/rules';
import { bvClauses } from './bv';
import type { Clause } from './clause';
import { dnvClauses } from './dnv';
import { gostClauses } from './gost';
import { rsFixedClauses } from './rs-fixed';
import { rsFloatingClauses } from './rs-floating';
import { rsGeneralClauses } from './rs-general';
import { rsJackUpClauses } from './rs-jack-up';

export const clausesOfBooks: Record<RuleBookId, readonly Clause[]> = {
  'rs-2022': [...rsGeneralClauses, ...rsFixedClauses, ...rsJackUpClauses, ...rsFloatingClauses],
  'gost-71120': gostClauses,
  'bv-nr534': bvClauses,
  'dnv-c103': dnvClauses,
};
