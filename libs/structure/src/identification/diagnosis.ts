import type { Frame, Water } from '../frame';
import { FrameModel } from '../model/frame-model';
import { type NaturalMode, naturalModes } from '../model/natural-modes';
import { innerProduct } from '../solver/vectors';
import { type FrameFactors, factorsOf, withFactors } from './frame-fit';
import { matchModes, type MeasuredMode, type ModeMatch, modesMatched, type SensorPlace } from './matching';
import { type ChangedModes, modesWithoutEach } from './member-loss';

/** A mode as it was before, with its fall since as a share of its frequency, and the standard error of that. */
export interface MeasuredDrop extends MeasuredMode {
  readonly drop: number;
  readonly error: number;
}

export interface Explanation {
  /** The root mean square of the misses, in standard errors. Under 3 it explains the drops. */
  readonly misfit: number;
  /** What it would do to each of the measured modes, in per cent. Null for one that the frame does not have. */
  readonly dropsPercent: readonly (number | null)[];
}

export interface Diagnosis {
  /** Best first. The frequencies cannot tell the members of one group apart. */
  readonly groups: readonly (Explanation & { readonly members: readonly string[] })[];
  /** The change of deck mass, and that of the supports, which comes nearest. */
  readonly otherCauses: readonly (Explanation & {
    readonly setting: keyof FrameFactors;
    readonly factor: number;
  })[];
}

export const mostMisfit = 3;
const groupsGiven = 5;
/** What a frame model gets wrong of a drop, and the least error of a measured one. */
const [modelShare, leastError] = [0.15, 0.002];
/** Of the gap that opens between two like modes: how far a measured one may lie from where its shape puts it. */
const directionShare = 0.25;
/** A member whose sum of squared misses is within this of a group's best is in that group: 95% for two unknowns. */
const sameWithin = 6;

const trials: Record<keyof FrameFactors, number[]> = {
  deckMassFactor: [1.03, 1.06, 1.1, 1.16, 1.25, 1.5],
  supportStiffnessFactor: [0.85, 0.7, 0.5, 0.35, 0.2, 0.1],
};

/** What the loss of each member, and other changes, would do to a frame's modes. It takes seconds to make. */
export class LossCatalogue {
  private readonly modes: NaturalMode[];
  private readonly withoutEach: ChangedModes[];
  private readonly others: {
    setting: keyof FrameFactors;
    changes: { factor: number; modes: ChangedModes }[];
  }[];

  constructor(
    private readonly frame: Frame,
    water?: Water,
  ) {
    const model = new FrameModel(frame, water);
    this.modes = naturalModes(model, modesMatched);
    this.withoutEach = modesWithoutEach(model, this.modes);
    const momenta = this.modes.map(({ shape }) => model.mass.times(shape.solution));
    this.others = factorsOf(frame).map((setting) => ({
      setting,
      changes: trials[setting].map((factor) => ({
        factor,
        modes: naturalModes(
          new FrameModel(withFactors(frame, { [setting]: factor }), water),
          modesMatched,
        ).map(({ hz, shape }) => ({
          hz,
          mix: momenta.map((momentum) => innerProduct(momentum, shape.solution)),
        })),
      })),
    }));
  }

  diagnose(measured: readonly MeasuredDrop[], places: readonly SensorPlace[]): Diagnosis {
    const matches = matchModes(measured, this.modes, places);
    const judge = (changed: ChangedModes): Explanation => {
      const expected = measured.map(({ drop }, i) => matches[i] && this.dropIn(changed, matches[i], drop));
      const misses = measured.flatMap(({ drop, error }, i) => {
        const own = expected[i];
        return own
          ? (drop - own.drop) /
              Math.hypot(error, leastError, own.doubt, modelShare * Math.min(Math.abs(drop), own.drop))
          : [];
      });
      return {
        misfit: Math.hypot(...misses) / Math.sqrt(misses.length),
        dropsPercent: expected.map((own) => (own ? 100 * own.drop : null)),
      };
    };
    const byMisfit = (a: Explanation, b: Explanation): number => a.misfit - b.misfit;
    const groups: (Explanation & { members: string[] })[] = [];
    for (const { id, ...explanation } of this.withoutEach
      .map((changed, m) => ({ id: this.frame.members[m]!.id, ...judge(changed) }))
      .sort(byMisfit)) {
      const last = groups.at(-1);
      if (last && (explanation.misfit ** 2 - last.misfit ** 2) * matches.filter(Boolean).length <= sameWithin)
        last.members.push(id);
      else groups.push({ ...explanation, members: [id] });
    }
    return {
      groups: groups.slice(0, groupsGiven),
      otherCauses: this.others.map(
        ({ setting, changes }) =>
          changes.map(({ factor, modes }) => ({ setting, factor, ...judge(modes) })).sort(byMisfit)[0]!,
      ),
    };
  }

  /** Where the measured mode's direction in its group is not known, it may have any drop that the group has. */
  private dropIn(
    changed: ChangedModes,
    { numbers, likenessOf }: ModeMatch,
    measuredDrop: number,
  ): { drop: number; doubt: number } {
    const sizeOf = (mix: readonly number[]): number =>
      numbers.reduce((sum, number) => sum + mix[number]! ** 2, 0);
    const heirs = changed.toSorted((a, b) => sizeOf(b.mix) - sizeOf(a.mix)).slice(0, numbers.length);
    const drops = heirs.map(
      ({ hz, mix }) =>
        1 -
        (hz * sizeOf(mix)) /
          numbers.reduce((sum, number) => sum + mix[number]! ** 2 * this.modes[number]!.hz, 0),
    );
    const [least, most] = [Math.min(...drops), Math.max(...drops)];
    if (likenessOf === undefined) return { drop: Math.max(least, Math.min(most, measuredDrop)), doubt: 0 };
    const weights = heirs.map(({ mix }) => likenessOf(mix) + 1e-9);
    return {
      drop:
        drops.reduce((sum, drop, i) => sum + weights[i]! * drop, 0) /
        weights.reduce((sum, weight) => sum + weight),
      doubt: directionShare * Math.min(most - least, Math.abs(measuredDrop) + 0.02),
    };
  }
}
