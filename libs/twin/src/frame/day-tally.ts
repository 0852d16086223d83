import { packed, unpacked } from './packing';

/** What one day, or many, gave a joint of the frame. */
export interface DayTally {
  /** The damage that was counted from the gauges, at each of its spots. */
  readonly spots: readonly number[];
  readonly countedS: number;
  /** What the measured sea gives the worst spot, for the time that was not counted. */
  readonly seaDamage: number;
  readonly seaS: number;
  /** What the joint's table of seas gives for the counted time that has a sea state, and that time. */
  readonly tabledDamage: number;
  readonly tabledS: number;
}

export const noTally: DayTally = {
  spots: [],
  countedS: 0,
  seaDamage: 0,
  seaS: 0,
  tabledDamage: 0,
  tabledS: 0,
};

export const countedDamageOf = ({ spots }: DayTally): number => Math.max(0, ...spots);
export const damageOf = (tally: DayTally): number => countedDamageOf(tally) + tally.seaDamage;

/** Where a joint's spots have changed, the worst of the earlier ones counts for all of the later. */
export function addTallies(earlier: DayTally, later: DayTally): DayTally {
  const isAlike = earlier.spots.length === later.spots.length;
  return {
    spots:
      later.spots.length === 0
        ? earlier.spots
        : later.spots.map(
            (damage, spot) => damage + (isAlike ? earlier.spots[spot]! : countedDamageOf(earlier)),
          ),
    countedS: earlier.countedS + later.countedS,
    seaDamage: earlier.seaDamage + later.seaDamage,
    seaS: earlier.seaS + later.seaS,
    tabledDamage: earlier.tabledDamage + later.tabledDamage,
    tabledS: earlier.tabledS + later.tabledS,
  };
}

/**
 * A closed day with what came for it afterwards. That may be the rest of a day that a change of parameters closed, so
 * samples take the place of the sea only where the day would have more than its 24 hours.
 */
export function withLateTally(closed: DayTally, late: DayTally): DayTally {
  const seaPart = (tally: DayTally, seconds: number): DayTally => {
    const share = tally.seaS > 0 ? Math.max(0, Math.min(1, seconds / tally.seaS)) : 0;
    return { ...tally, seaDamage: share * tally.seaDamage, seaS: share * tally.seaS };
  };
  const kept = seaPart(closed, 86_400 - closed.countedS - late.countedS);
  return addTallies(kept, seaPart(late, 86_400 - closed.countedS - late.countedS - kept.seaS));
}

/** A closed day in the store: the fingerprint of its parameters, and its numbers. There is one for each joint and day, so it is short. */
export type StoredDay = readonly [recipe: string, numbers: string];

export const storedDay = (
  recipe: string,
  { spots, countedS, seaDamage, seaS, tabledDamage, tabledS }: DayTally,
): StoredDay => [recipe, packed([countedS, seaDamage, seaS, tabledDamage, tabledS, ...spots])];

export function tallyOf([, numbers]: StoredDay): DayTally {
  const [countedS = 0, seaDamage = 0, seaS = 0, tabledDamage = 0, tabledS = 0, ...spots] = unpacked(numbers);
  return { spots, countedS, seaDamage, seaS, tabledDamage, tabledS };
}
