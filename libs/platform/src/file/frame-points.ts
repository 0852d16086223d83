import { Connections, type FrameMember } from '@plimsoll/structure';
import { withScf } from '../schema/fatigue';
import type { Platform } from '../schema/platform';
import type { Point } from '../schema/point';
import type { StructureSettings } from '../schema/structure';
import { groupOf } from './member-groups';

/** What each member is called in the ids of checks, in the frame's order: 4 is `m4`, and "Leg A.1" is `Leg-A-1`. */
export function memberSubjects(members: readonly FrameMember[]): string[] {
  const taken = new Set<string>();
  return members.map(({ id }, number) => {
    const plain = id
      .replace(/[^\w-]+/g, '-')
      .replace(/^(?![a-z])/i, 'm')
      .slice(0, 50);
    const subject = taken.has(plain) ? `${plain}-row${number + 1}` : plain;
    taken.add(subject);
    return subject;
  });
}

/** The steel of a member, where the structure has any. */
export function steelOfMember({ steel }: StructureSettings, member: FrameMember): Point['steel'] {
  // The structure's tensile and design stresses belong to its own yield stress.
  const grade =
    (member.yieldMPa ?? steel!.yieldMPa) === steel!.yieldMPa ? steel! : { yieldMPa: member.yieldMPa! };
  return {
    ...grade,
    ...(member.tensileMPa && { tensileMPa: member.tensileMPa }),
    thicknessMm: 1000 * member.thicknessM,
    youngsModulusMPa: member.youngsModulusPa / 1e6,
  };
}

/** The written points, and one for each member end that `structure.fatigue` covers and no written point stands for. */
export function withFrameJoints({ points, structure, tables }: Platform): Platform['points'] {
  if (structure?.fatigue === undefined) return points;
  const { frame } = tables.structure!;
  const { otherEnds, ...ofBraces } = structure.fatigue;
  const connections = new Connections(frame);
  const written = new Set(
    [...points.values()].flatMap(({ at, fatigue }) =>
      at && fatigue && at.angleDeg === undefined ? `${at.end} ${at.member}` : [],
    ),
  );
  const subjects = memberSubjects(frame.members);
  const all = new Map(points);
  frame.members.forEach((member, number) => {
    for (const end of [1, 2] as const) {
      const isBrace = connections.at(number, end) !== undefined;
      const own = groupOf(structure, member).fatigue;
      const isFollowed = isBrace || otherEnds || (own?.curve && own.scf);
      const fatigue = isFollowed ? { ...ofBraces, ...(!isBrace && otherEnds), ...own } : undefined;
      if (fatigue === undefined || 'tn' in fatigue.curve || written.has(`${end} ${member.id}`)) continue;
      const wanted = `${subjects[number]}${/^m\d+$/.test(subjects[number]!) ? '' : '-'}e${end}`;
      const id = all.has(wanted) ? `${wanted}-weld` : wanted;
      all.set(id, {
        id,
        name: `Member ${member.id} at joint ${end === 1 ? member.from : member.to}`,
        at: { member: member.id, end },
        element: structure.element!,
        steel: steelOfMember(structure, member),
        modelBias: 1,
        fatigue: { ...withScf(fatigue), curve: fatigue.curve },
        isImplied: true,
      });
    }
  });
  return all;
}
