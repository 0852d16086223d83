import { type Platform, type Point, steelOfMember } from '@plimsoll/platform';
import { OutOfRangeError } from '@plimsoll/rules';
import {
  type Connections,
  type FrameMember,
  sectionNumber,
  stations,
  tubeSection,
} from '@plimsoll/structure';
import type { TwinContext } from '../core';
import { thinningFactor, thinningInputs } from '../life/thickness';
import { gostStaticFactor, worstOf } from '../strength/load-cases';
import { tubeBuckling, type TubeCriterion, tubeYield } from '../strength/tube-criteria';

/** The usual design value for a column with one end clamped and the other free, where theory gives 2. */
const cantileverFactor = 2.1;

const pointsByMember = new WeakMap<Platform, Map<string, Point[]>>();

function pointsOn(platform: Platform, { id }: FrameMember): Point[] {
  if (!pointsByMember.has(platform)) {
    const lists = new Map<string, Point[]>();
    for (const point of platform.points.values())
      if (point.at) lists.set(point.at.member, [...(lists.get(point.at.member) ?? []), point]);
    pointsByMember.set(platform, lists);
  }
  return pointsByMember.get(platform)!.get(id) ?? [];
}

/** Yield and buckling together, at each of a member's stations, by the platform's rule book in the present mode. */
export function memberCriteria(
  twin: TwinContext,
  member: FrameMember,
  number: number,
  connections: Connections,
  staticMPa: Float32Array,
): TubeCriterion[] {
  const { platform, mode } = twin;
  const settings = platform.structure!;
  const steel = steelOfMember(settings, member);
  const { areaM2, inertiaM4 } = tubeSection(member);
  const spanM = connections.unbracedLengthM(number);
  const lengthFactor = Math.max(
    settings.bucklingLengthFactor!,
    connections.isCantilever(number) ? cantileverFactor : 0,
  );
  const slenderness = (member.bucklingLengthM ?? lengthFactor * spanM) / Math.sqrt(inertiaM4 / areaM2);
  // The frame gives the stress in the wall as built. The thinnest gauging on the member stands for all of it.
  const thinning = Math.max(1, ...pointsOn(platform, member).map((point) => thinningFactor(twin, point)));
  const greatestRatio = (0.1 * steel.youngsModulusMPa!) / steel.yieldMPa;
  if (platform.rules !== 'bv-nr534' && (thinning * member.diameterM) / member.thicknessM - 1 > greatestRatio)
    throw new OutOfRangeError(
      `its diameter is more than ${Math.floor(greatestRatio)} thicknesses, where the wall may buckle first (RS 2.4.3.8)`,
    );
  // The criteria factor the static part of the axial stress, and take the bending stress as it is given.
  const addedShare =
    platform.rules === 'gost-71120' && mode !== 'accidental' ? gostStaticFactor(platform.factors) - 1 : 0;
  return stations.map((station) => {
    const at = 3 * sectionNumber(number, station);
    const tube = {
      element: settings.element!,
      steel,
      diameterMm: 1000 * member.diameterM,
      slenderness,
      spanM,
      staticStressMPa: thinning * staticMPa[at]!,
    };
    const [yields, buckles] = [tubeYield(twin, tube), tubeBuckling(twin, tube)];
    const addedMPa = addedShare * Math.hypot(staticMPa[at + 1]!, staticMPa[at + 2]!);
    return {
      utilisation: (axialMPa, bendingMPa) =>
        Math.max(
          yields.utilisation(thinning * axialMPa, thinning * (bendingMPa + addedMPa)),
          buckles.utilisation(thinning * axialMPa, thinning * (bendingMPa + addedMPa)),
        ),
      judge(axialMPa, bendingMPa) {
        const worst = worstOf(
          [yields, buckles].map(({ judge }) =>
            judge(thinning * axialMPa, thinning * (bendingMPa + addedMPa)),
          ),
        );
        return { ...worst, inputs: [...worst.inputs, ...thinningInputs(thinning)] };
      },
    };
  });
}
