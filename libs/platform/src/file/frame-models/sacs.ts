import { clamped, type FrameNode, minus, positionOf, type Support } from '@plimsoll/structure';
import type { DraftFrame, DraftMember } from '../member-groups';
import { ModelText } from './model-text';
import { type Card, cardsOf, type SacsUnits } from './sacs-cards';

/** One GRUP card. Several with one name are the segments of a member, from its first joint. */
type Segment = Partial<DraftMember> & { readonly lengthM?: number };

function supportOf(model: ModelText, card: Card): Support | undefined {
  const code = card.line.slice(54, 60).trimEnd();
  if (code === 'PILEHD')
    model.note('pile heads, which are taken as clamped, since piles and soil are not read', card.text(7, 10));
  if (code === 'PILEHD' || code.trim() === 'FIXED') return clamped;
  const digits = code === 'PINNED' ? '111' : code;
  // A 2 keeps a direction for the dynamic analysis, and holds nothing.
  if (!/^[012 ]*$/.test(digits))
    throw card.fault(`the fixity "${code}" in columns 55 to 60 is not understood`);
  return digits.includes('1') ? clamped.map((_, i) => (digits[i] === '1' ? 'fixed' : 0)) : undefined;
}

function nodeOf(model: ModelText, card: Card, { lengthM, sizeM }: SacsUnits): FrameNode {
  // A coordinate is feet and inches, or metres and centimetres.
  const [xM, yM, zM] = [0, 1, 2].map(
    (i) =>
      (card.number(12 + 7 * i, 18 + 7 * i, 'xyz'[i]!, lengthM) ?? 0) +
      (card.number(33 + 7 * i, 39 + 7 * i, 'xyz'[i]!, sizeM) ?? 0),
  );
  return { id: card.text(7, 10), xM: xM!, yM: yM!, zM: zM!, massKg: 0, support: supportOf(model, card) };
}

function tubeOf(model: ModelText, group: Card, sections: readonly Card[], sizeM: number): Segment {
  const label = group.text(10, 16);
  if (label === '')
    return {
      diameterM: group.number(18, 23, 'the diameter', sizeM),
      thicknessM: group.number(24, 29, 'the wall', sizeM),
    };
  const section = sections.find((card) => card.text(6, 12) === label);
  const type = section?.text(16, 18);
  if (section === undefined || (type !== 'TUB' && type !== 'CON'))
    return { notATube: `of section ${label}, in group ${group.text(6, 8)}` };
  const [diameterM, thicknessM, otherM] = [
    section.number(50, 55, 'the diameter', sizeM),
    section.number(56, 60, 'the wall', sizeM),
    section.number(61, 66, 'the second diameter', sizeM),
  ];
  if (section.text(19, 48) !== '')
    model.note('sections with a stiffness of their own, which is not used', label);
  if (otherM)
    model.note(
      type === 'CON'
        ? 'cones, which are taken at their middle diameter'
        : 'grouted tubes, of which only the outer is used',
      label,
    );
  return {
    thicknessM,
    diameterM: type === 'CON' && otherM && diameterM ? (diameterM + otherM) / 2 : diameterM,
  };
}

const floodingOf = (code: string): boolean | undefined => (code === '' ? undefined : code === 'F');

function segmentOf(model: ModelText, card: Card, sections: readonly Card[], units: SacsUnits): Segment {
  if (card.text(9) !== '') model.note('tapered groups, whose taper is not used', card.text(6, 8));
  if (card.text(30) !== '')
    model.note('groups of gap elements, which are taken as whole members', card.text(6, 8));
  return {
    ...tubeOf(model, card, sections, units.sizeM),
    youngsModulusPa: card.number(31, 35, 'E', 1000 * units.stressPa),
    shearModulusPa: card.number(36, 40, 'G', 1000 * units.stressPa),
    yieldMPa: card.number(41, 45, 'the yield stress', units.stressPa / 1e6) || undefined,
    flooded: floodingOf(card.text(70)),
    densityKgM3: card.number(71, 76, 'the density', units.densityKgM3),
    lengthM: card.number(77, 80, "the segment's length", units.lengthM) || undefined,
  };
}

/** The shares of a member's length at which its segments meet. The one without a length takes what is left. */
function jointsAlong(card: Card, segments: readonly Segment[], lengthM: number): number[] {
  if (segments.length === 1) return [];
  const restM = segments.reduce((rest, segment) => rest - (segment.lengthM ?? 0), lengthM);
  const open = segments.filter((segment) => segment.lengthM === undefined).length;
  if (open > 1 || (open === 1 ? restM <= 0 : Math.abs(restM) > 0.01 * lengthM))
    throw card.fault(
      `the segments of group ${card.text(17, 19)} do not fit the member's length of ${lengthM.toFixed(2)} m`,
    );
  let share = 0;
  return segments.slice(0, -1).map((segment) => (share += (segment.lengthM ?? restM) / lengthM));
}

/** The JOINT, MEMBER, GRUP and SECT cards of a SACS model. A member is named for its joints: `101-201`. */
export function readSacs(file: string): DraftFrame {
  const model = new ModelText(file);
  const { JOINT, MEMBER, GRUP, SECT, units } = cardsOf(model);
  const nodes = JOINT.flatMap((card) => {
    const kind = {
      ELASTI: 'springs, which are not read, at joints',
      PERSET: 'set displacements, which are not read, at joints',
    }[card.text(55, 60)];
    if (kind) model.note(kind, card.text(7, 10));
    return kind ? [] : nodeOf(model, card, units);
  });
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const groups = new Map<string, Segment[]>();
  for (const card of GRUP)
    groups.set(card.text(6, 8), [
      ...(groups.get(card.text(6, 8)) ?? []),
      segmentOf(model, card, SECT, units),
    ]);
  const members = MEMBER.filter((card) => card.text(8, 14) !== 'OFFSETS').flatMap((card) => {
    const [from, to, group] = [card.text(8, 11), card.text(12, 15), card.text(17, 19)];
    const id = `${from}-${to}`;
    const [start, end, segments] = [byId.get(from), byId.get(to), groups.get(group)];
    if (!start || !end)
      throw card.fault(`member ${id} ends at joint "${start ? to : from}", which has no JOINT card`);
    if (!segments) throw card.fault(`member ${id} is of group "${group}", which has no GRUP card`);
    if (card.text(7) !== '')
      model.note('offsets, which are not used, so that these members run from joint to joint', id);
    if (card.text(22) !== '') model.note('gap elements, which are taken as whole members', id);
    if (card.text(23, 34).includes('1'))
      model.note('end releases, which are not used, so that these members are rigidly joined', id);
    const [dx, dy, dz] = minus(positionOf(end), positionOf(start));
    const between = jointsAlong(card, segments, Math.hypot(dx, dy, dz)).map((share, i): FrameNode => ({
      id: `${id}/${i + 1}`,
      xM: start.xM + share * dx,
      yM: start.yM + share * dy,
      zM: start.zM + share * dz,
      massKg: 0,
    }));
    nodes.push(...between);
    const ends = [from, ...between.map((node) => node.id), to];
    return segments.map(({ lengthM: _length, ...segment }, i): DraftMember => ({
      ...segment,
      id: segments.length > 1 ? `${id}.${i + 1}` : id,
      from: ends[i]!,
      to: ends[i + 1]!,
      group,
      flooded: floodingOf(card.text(46)) ?? segment.flooded,
      densityKgM3: card.number(65, 70, 'the density', units.densityKgM3) || segment.densityKgM3,
    }));
  });
  if (members.length === 0) throw new Error(`${file}: it has no MEMBER cards.`);
  return { setting: 'sacs', nodes, members, notes: model.notes('structure.sacs') };
}
