import { lastTimeOf, type Series } from '@plimsoll/platform';
import {
  copyResidue,
  countHalfCycles,
  countSamples,
  type CycleRecorder,
  cyclesToFailure,
  emptyResidue,
  joinResidues,
  type Residue,
  type SnCurve,
} from '@plimsoll/rules';
import { forEachStep } from '../core/clock-steps';
import { dayMs, missingBetween, slotMs } from '../fatigue/period-count';
import type { DayTally } from './day-tally';
import { packed, unpacked } from './packing';

/** Miner's sum alone, of ranges that have all their factors. A frame has too many spots for a histogram at each. */
export class DamageSum implements CycleRecorder {
  damage = 0;
  gateMPa = 0;
  private readonly kneeMPa: number;
  private readonly slopes: readonly [number, number];
  private readonly units: readonly [number, number];

  constructor(curve: SnCurve) {
    this.kneeMPa = curve.knee?.rangeMPa ?? 0;
    this.slopes = [curve.m1, curve.knee?.m2 ?? curve.m1];
    this.units = [
      1 / cyclesToFailure({ ...curve, knee: undefined }, 1),
      10 ** -(curve.knee?.logA2 ?? curve.logA1),
    ];
  }

  record(rangesMPa: Float64Array, _timesMs: Float64Array, count: number, weight: number): void {
    for (let i = 0; i < count; i++) {
      const range = rangesMPa[i]!;
      if (range < this.gateMPa) continue;
      const branch = range < this.kneeMPa ? 1 : 0;
      const slope = this.slopes[branch];
      const cube = range * range * range;
      this.damage +=
        weight *
        this.units[branch] *
        (slope === 3 ? cube : slope === 5 ? cube * range * range : range ** slope);
    }
  }
}

/** An unbroken run of a joint's samples, with the residue of each spot. */
interface Piece {
  firstMs: number;
  lastMs: number;
  periodMs: number;
  readonly residues: Residue[];
}

/** What the sea gives in one window, were none of it counted from gauges. */
export type SeaBooking = readonly [seconds: number, damage: number, tabledDamage: number];

export interface StoredOpenDay {
  readonly startMs: number;
  readonly touchedMs: number;
  readonly closed: readonly number[];
  readonly pieces: readonly (Omit<Piece, 'residues'> & { readonly residues: string })[];
  readonly slotsS: string;
  readonly seas: Readonly<Record<number, SeaBooking>>;
}

/** Holes that a day keeps open for late samples. Beyond them the shortest is closed. */
const openHoles = 3;

function residuesFrom(text: string): Residue[] {
  const [numbers, residues] = [unpacked(text), [] as Residue[]];
  for (let at = 0; at < numbers.length; at += 1 + numbers[at]!) {
    const values = [...numbers.subarray(at + 1, at + 1 + numbers[at]!)];
    residues.push({ values, timesMs: values.map(() => 0) });
  }
  return residues;
}

/** One UTC day of a joint of the frame: a rainflow count at each spot, in whatever order the samples come. */
export class OpenDay {
  touchedMs: number;
  private readonly closed: number[];
  private readonly pieces: Piece[];
  /** The time that was counted in each ten minutes. */
  private readonly slotsS: Float32Array;
  private readonly seas: Record<number, SeaBooking>;

  /** @param gatesMPa For each spot, the least range that is counted. */
  constructor(
    readonly startMs: number,
    private readonly sum: DamageSum,
    private readonly gatesMPa: readonly number[],
    stored?: StoredOpenDay,
  ) {
    this.touchedMs = stored?.touchedMs ?? 0;
    this.closed = stored ? [...stored.closed] : gatesMPa.map(() => 0);
    this.pieces = (stored?.pieces ?? []).map((piece) => ({
      ...piece,
      residues: residuesFrom(piece.residues),
    }));
    this.slotsS = stored ? unpacked(stored.slotsS) : new Float32Array(dayMs / slotMs);
    this.seas = { ...stored?.seas };
  }

  /** `fill` puts a spot's stresses into the run's values. They must be of single precision, which is how a residue is stored. */
  count(run: Series, fill: (spot: number) => void): void {
    const { pieces } = this;
    const own = { firstMs: run.startMs, lastMs: lastTimeOf(run), periodMs: run.periodMs };
    const touches = (earlier: Omit<Piece, 'residues'>, later: Omit<Piece, 'residues'>): boolean =>
      later.firstMs > earlier.lastMs && missingBetween(earlier, later) === 0;
    let piece = pieces.find((earlier) => touches(earlier, own));
    if (piece === undefined) pieces.push((piece = { ...own, residues: this.gatesMPa.map(emptyResidue) }));
    piece.lastMs = own.lastMs;
    piece.residues.forEach((residue, spot) => {
      fill(spot);
      this.closed[spot]! += this.damageAt(spot, () => countSamples(residue, run, this.sum));
    });
    forEachStep(
      run,
      slotMs,
      (startMs, part) =>
        (this.slotsS[(startMs - this.startMs) / slotMs]! += (part.values.length * part.periodMs) / 1000),
    );
    pieces.sort((a, b) => a.firstMs - b.firstMs);
    while (pieces.length > 1) {
      const holesMs = pieces.slice(1).map((later, i) => later.firstMs - pieces[i]!.lastMs);
      const touching = holesMs.findIndex((_, i) => touches(pieces[i]!, pieces[i + 1]!));
      if (touching < 0 && holesMs.length <= openHoles) break;
      this.join(touching < 0 ? holesMs.indexOf(Math.min(...holesMs)) : touching);
    }
  }

  /** In place of what that window had. */
  book(startMs: number, booking: SeaBooking): void {
    this.seas[startMs] = booking;
  }

  /** With the residues as half cycles. */
  tally(): DayTally {
    const [first, ...others] = this.pieces;
    const spots = this.closed.map((closed, spot) => {
      if (first === undefined) return closed;
      const residue = others.length > 0 ? copyResidue(first.residues[spot]!) : first.residues[spot]!;
      const open = this.damageAt(spot, () => {
        for (const { residues } of others) joinResidues(residue, residues[spot]!, this.sum);
        countHalfCycles(residue, this.sum);
      });
      return closed + open;
    });
    const tally = {
      spots,
      countedS: this.countedS(this.startMs, dayMs),
      seaDamage: 0,
      seaS: 0,
      tabledDamage: 0,
      tabledS: 0,
    };
    for (const [startMs, [seconds, damage, tabledDamage]] of Object.entries(this.seas)) {
      const counted = Math.min(1, this.countedS(Number(startMs), 1000 * seconds) / seconds);
      tally.seaDamage += (1 - counted) * damage;
      tally.seaS += (1 - counted) * seconds;
      tally.tabledDamage += counted * tabledDamage;
      tally.tabledS += counted * seconds;
    }
    return tally;
  }

  stored(): StoredOpenDay {
    const { startMs, touchedMs, closed, seas } = this;
    const pieces = this.pieces.map((piece) => ({
      ...piece,
      residues: packed(piece.residues.flatMap(({ values }) => [values.length, ...values])),
    }));
    return { startMs, touchedMs, closed, pieces, slotsS: packed(this.slotsS), seas };
  }

  private countedS(fromMs: number, lengthMs: number): number {
    const [from, to] = [(fromMs - this.startMs) / slotMs, (fromMs + lengthMs - this.startMs) / slotMs];
    let seconds = 0;
    for (let slot = Math.floor(from); slot < Math.min(to, this.slotsS.length); slot++)
      seconds += this.slotsS[slot]! * (Math.min(to, slot + 1) - Math.max(from, slot));
    return seconds;
  }

  private join(index: number): void {
    const [earlier, later] = [this.pieces[index]!, this.pieces.splice(index + 1, 1)[0]!];
    earlier.residues.forEach(
      (residue, spot) =>
        (this.closed[spot]! += this.damageAt(spot, () =>
          joinResidues(residue, later.residues[spot]!, this.sum),
        )),
    );
    earlier.lastMs = Math.max(earlier.lastMs, later.lastMs);
  }

  private damageAt(spot: number, count: () => void): number {
    this.sum.damage = 0;
    this.sum.gateMPa = this.gatesMPa[spot]!;
    count();
    return this.sum.damage;
  }
}
