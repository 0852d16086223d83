import type { FatigueSettings, Platform, Point } from '@plimsoll/platform';
import { bvFatigueLimit, gostFatigueLimit, rsFatigueLimit } from '@plimsoll/rules';

interface Allowance {
  readonly allowableDamage: number;
  readonly clause: string;
}

function byRuleBook(
  { rules }: Platform,
  { element }: Point,
  { jointCategory, access, critical, designFatigueFactor }: FatigueSettings,
): Allowance {
  switch (rules) {
    case 'rs-2022':
      return {
        ...rsFatigueLimit({ element, jointCategory: jointCategory!, access }),
        clause: rsFatigueLimit.clause,
      };
    case 'gost-71120':
      return { ...gostFatigueLimit({ element, access }), clause: gostFatigueLimit.clause };
    case 'bv-nr534':
      return { ...bvFatigueLimit({ critical, access }), clause: bvFatigueLimit.clause };
    case 'dnv-c103':
      return { allowableDamage: 1 / designFatigueFactor!, clause: 'DNV 5.4.5' };
  }
}

/** The largest Miner's sum that a joint may reach: its rule book's, or its design fatigue factor's where that is less. */
export function allowableDamageOf(platform: Platform, point: Point, settings: FatigueSettings): Allowance {
  const byBook = byRuleBook(platform, point, settings);
  const allowableDamage = 1 / (settings.designFatigueFactor ?? 1);
  return allowableDamage < byBook.allowableDamage ? { allowableDamage, clause: 'platform file' } : byBook;
}
