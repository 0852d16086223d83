import type { Platform, Point } from '@plimsoll/platform';
import { thicknessFactor } from '@plimsoll/rules';
import {
  Connections,
  Expansion,
  type HotSpot,
  hotSpotsOf,
  leastSeenShare,
  plainSpots,
  SeaResponse,
  type SectionWeights,
  type SolvedFrame,
  solveFrame,
  solverVersion,
  type TubularJoint,
  tubularJointOf,
} from '@plimsoll/structure';
import { type SettingWarning, someOf } from '../core';
import type { FrameLayout } from './frame-layout';
import { fingerprintOf } from './packing';
import { directionShares, liveliestStress, tabledSeas } from './sea-damage';

export interface Spot extends HotSpot {
  /** From its stress to the one that enters the S-N curve: the point's own factors, and the thickness on its side. */
  readonly factor: number;
}

/** A point on the frame, with what does not change while the twin runs. */
export interface SolvedPoint {
  readonly section: number;
  readonly spots: readonly Spot[];
  /** Where Efthymiou's factors are used. */
  readonly tubular?: TubularJoint & { readonly chord: string };
  /** By all of the gauges, from 0 to 1. */
  readonly explainedShare: number;
  /** For `tabledRate`. Empty without a fatigue check. */
  readonly inSeas: Float32Array;
}

/** A platform's frame and the points on it, solved. Plain data, to cross threads and to be cached. */
export interface FrameSolution extends SolvedFrame {
  readonly points: ReadonlyMap<string, SolvedPoint>;
  readonly warnings: readonly SettingWarning[];
}

export const factoredWeights = ({ weights: [a, b, c], factor }: Spot): SectionWeights => [
  factor * a,
  factor * b,
  factor * c,
];

/** It changes whenever `solvePlatformFrame` would give another answer. */
export function solutionKey({ site }: Platform, { fingerprint, points }: FrameLayout): string {
  const settings = points.map(({ id, at, modelBias, steel, fatigue }) => [
    id,
    at,
    modelBias,
    steel.thicknessMm,
    fatigue?.curve,
    fatigue?.scf,
    fatigue?.hasScf,
  ]);
  return fingerprintOf([solverVersion, fingerprint, site.currentMs, settings]);
}

function spotsOf(
  platform: Platform,
  layout: FrameLayout,
  solved: SolvedFrame,
  connections: Connections,
  point: Point,
): Pick<SolvedPoint, 'spots' | 'tubular'> {
  const { at, fatigue, steel, modelBias } = point;
  const factorAt = (thicknessMm: number): number =>
    modelBias * (fatigue ? fatigue.scf * thicknessFactor(fatigue.curve, thicknessMm) : 1);
  if (fatigue?.hasScf ?? true)
    return {
      spots: plainSpots(at!.angleDeg).map((spot) => ({ ...spot, factor: factorAt(steel.thicknessMm) })),
    };
  const connection = connections.at(layout.memberNumber(at!.member), at!.end)!;
  const tubular = tubularJointOf(
    connection,
    layout.sectionOf(at!),
    solved.basis,
    platform.structure!.chordEndFixity,
  );
  return {
    tubular: { ...tubular, chord: connection.chord.id },
    spots: hotSpotsOf(connection, tubular.scfs, at!.angleDeg).map((spot) => ({
      ...spot,
      factor: factorAt(spot.side === 'chord' ? 1000 * connection.chord.thicknessM : steel.thicknessMm),
    })),
  };
}

function warningsOf(points: ReadonlyMap<string, SolvedPoint>, hasGauges: boolean): SettingWarning[] {
  const idsOf = (holds: (point: SolvedPoint) => unknown): string[] =>
    [...points].flatMap(([id, point]) => (holds(point) ? id : []));
  const unseen = idsOf(({ explainedShare }) => hasGauges && explainedShare < leastSeenShare);
  const outside = idsOf(({ tubular }) => tubular?.outsideRange.length);
  const messages = [
    unseen.length > 0 &&
      `has gauges that cannot see ${someOf(unseen)}. The fatigue there comes from the measured sea, and is unknown without a wave channel.`,
    outside.length > 0 &&
      `has joints outside the range of Efthymiou's equations: ${someOf(outside)}. At the first, ${points.get(outside[0]!)!.tubular!.outsideRange.join(', and ')}. Give each a point with an scf of its own.`,
  ];
  return messages.flatMap((message) => (message ? { setting: 'structure', message } : []));
}

/** It takes seconds, and for a large frame most of a minute. */
export function solvePlatformFrame(
  platform: Platform,
  layout: FrameLayout,
  solved = solveFrame(layout.problem),
): FrameSolution {
  const connections = new Connections(layout.problem.frame);
  const expansion = layout.gauges.length > 0 ? new Expansion(solved.basis, layout.gauges) : undefined;
  const seas = tabledSeas().map(
    (variancesM2) =>
      new SeaResponse(solved.basis, solved.transfer, variancesM2, platform.site.currentMs ?? 0),
  );
  const sides = directionShares(undefined, platform.seaState.spreading);
  const points = new Map(
    layout.points.map((point): [string, SolvedPoint] => {
      const section = layout.sectionOf(point.at!);
      const { spots, tubular } = spotsOf(platform, layout, solved, connections, point);
      const stresses = spots.map(factoredWeights);
      const moments = (point.fatigue ? seas : []).map((sea) =>
        liveliestStress(sea, section, stresses, sides),
      );
      const inSeas = Float32Array.from(moments.flatMap(({ m0, m2 }) => [m0, m2]));
      return [
        point.id,
        {
          section,
          spots,
          tubular,
          inSeas,
          explainedShare: expansion?.explainedShare(section, stresses) ?? 0,
        },
      ];
    }),
  );
  return { ...solved, points, warnings: warningsOf(points, expansion !== undefined) };
}
