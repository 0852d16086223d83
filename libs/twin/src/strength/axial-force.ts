import type { Member } from '@plimsoll/platform';
import { OutOfRangeError, sectionWeights } from '@plimsoll/rules';
import { addPeakCheck, evaluationOn, type PeakRule, type Signal, type TwinContext } from '../core';
import { firstStaleness, type LoneGauge } from './lone-gauges';

export const braceForce = {
  kind: 'brace-force',
  title: 'Axial force',
  limitState: 'ultimate',
  provenance: 'measured',
  clause: 'design capacity',
  unit: 'kN',
} as const;

/** Some of a ring's gauges, by their place in it, and their weights in the axial stress. */
interface Share {
  readonly places: readonly number[];
  readonly weights: readonly number[];
}

/** Bending drops out of two gauges that face each other, and of three or more that are spread round the tube. */
function sharesOf(anglesDeg: readonly number[]): Share[] {
  const all = [...anglesDeg.keys()];
  const facing = all.flatMap((i) =>
    all
      .filter((j) => j > i && Math.abs(anglesDeg[i]! - anglesDeg[j]!) % 360 === 180)
      .map((j) => ({ places: [i, j], weights: [0.5, 0.5] })),
  );
  const butOne = (all.length > 3 ? all : []).flatMap((lost) => {
    const places = all.filter((i) => i !== lost);
    try {
      return [{ places, weights: sectionWeights(places.map((i) => anglesDeg[i]!))[0] }];
    } catch (error) {
      if (!(error instanceof OutOfRangeError)) throw error;
      return [];
    }
  });
  return [...facing, ...butOne];
}

/** A member's axial force against its capacity: from all its `gauges`, or while one is lost from those that still show it. */
export function addAxialForceCheck(
  twin: TwinContext,
  member: Member,
  {
    force,
    areaMm2,
    gauges,
  }: { force: Signal; areaMm2: number; gauges: readonly (LoneGauge & { angleDeg: number })[] },
): void {
  const group = 'gauges';
  const judge = (forceKN: number) =>
    evaluationOn(twin, (sheet) => ({
      demand: Math.abs(sheet.measured('N', forceKN, 'kN').value),
      capacity: member.axialCapacityKN!,
      formula: `N = σ A, with A = ${Math.round(areaMm2)} mm²`,
    }));
  const partial = sharesOf(gauges.map(({ angleDeg }) => angleDeg)).map(({ places, weights }): PeakRule => {
    const forceKN = (reading: (k: number) => number): number =>
      (places.reduce((sum, place, k) => sum + weights[k]! * gauges[place]!.stressMPa(reading(k)), 0) *
        areaMm2) /
      1e3;
    return {
      group,
      signals: places.map((place) => gauges[place]!.signal),
      severity: (columns, i) => Math.abs(forceKN((k) => columns[k]![i]!)),
      evaluate(readings) {
        const lacking = firstStaleness(twin, [force]);
        // All the gauges together say more than any few of them.
        return lacking === undefined ? judge(0) : { ...judge(forceKN((k) => readings[k]!)), lacking };
      },
    };
  });
  addPeakCheck(twin, { ...braceForce, subject: member.id }, ...partial, {
    group,
    signals: [force],
    severity: (columns, i) => Math.abs(columns[0]![i]!),
    evaluate: ([forceKN]) => judge(forceKN!),
  });
}
