import type { Frame, FrameMember, FrameNode } from '@plimsoll/structure';
import type { MemberGroup, StructureSettings } from '../schema/structure';
import { suggestion } from '../suggest';
import { type Mistake, mistakeIf } from './mistake';

/** A member as its file gives it. Its group may give the rest. */
export type DraftMember = Pick<FrameMember, 'id' | 'from' | 'to'> &
  Partial<FrameMember> & {
    /** Why it is left out, unless its group gives it a diameter. */
    readonly notATube?: string;
  };

export interface FrameNote {
  readonly setting: string;
  readonly message: string;
}

export interface DraftFrame {
  /** The setting that names the members' file. */
  readonly setting: 'members' | 'subDyn' | 'sacs';
  readonly nodes: readonly FrameNode[];
  readonly members: readonly DraftMember[];
  readonly notes: readonly FrameNote[];
}

const required = ['diameterM', 'thicknessM', 'youngsModulusPa', 'shearModulusPa', 'densityKgM3'] as const;

export const namesOf = (ids: readonly string[]): string =>
  `${ids.slice(0, 8).join(', ')}${ids.length > 8 ? ` and ${ids.length - 8} more` : ''}`;

const given = <T extends object>(settings: T | undefined): Partial<T> =>
  Object.fromEntries(Object.entries(settings ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;

/** The settings of a member's group, over those of the group `all`. */
export function groupOf(
  { groups }: StructureSettings,
  { group = 'all' }: Pick<FrameMember, 'group'>,
): MemberGroup {
  const [all, own] = [groups.all, Object.hasOwn(groups, group) ? groups[group] : undefined];
  return { ...all, ...own, fatigue: { ...all?.fatigue, ...own?.fatigue } };
}

function groupMistakes({ groups, fatigue }: StructureSettings, members: readonly DraftMember[]): Mistake[] {
  const ids = new Set(members.map(({ id }) => id));
  const names = new Set(members.flatMap(({ group }) => group ?? []));
  const listed = Object.values(groups).flatMap((group) => group.members ?? []);
  return Object.entries(groups).flatMap(([name, group]) => {
    const path = ['structure', 'groups', name];
    const [unknown, twice] = [
      (id: string) => !ids.has(id),
      (id: string) => listed.indexOf(id) !== listed.lastIndexOf(id),
    ].map((test) => (group.members ?? []).filter(test));
    return [
      ...mistakeIf(
        unknown!.length,
        [...path, 'members'],
        `names members that the structure does not have: ${namesOf(unknown!)}.`,
      ),
      ...mistakeIf(
        twice!.length,
        [...path, 'members'],
        `names members that are listed twice: ${namesOf(twice!)}. A member has one group.`,
      ),
      ...mistakeIf(
        name !== 'all' && !group.members && !names.has(name),
        path,
        `is the group of no member. ${suggestion(name, names)}`,
      ),
      ...mistakeIf(
        group.fatigue && !fatigue,
        [...path, 'fatigue'],
        'needs structure.fatigue, which it changes.',
      ),
    ];
  });
}

/** The frame with what the platform file adds to it: the groups' settings, the masses and the datum. */
export function completed(
  draft: DraftFrame,
  settings: StructureSettings,
  mistakes: Mistake[],
): { frame: Frame; notes: FrameNote[] } | undefined {
  const { groups, massesKg, stillWaterZM } = settings;
  const listedIn = new Map(
    Object.entries(groups).flatMap(([name, { members = [] }]) => members.map((id) => [id, name])),
  );
  const all = draft.members.map((member): DraftMember => {
    const group = listedIn.get(member.id) ?? member.group;
    const { members: _members, fatigue: _fatigue, ...defaults } = groupOf(settings, { group });
    return { flooded: false, ...defaults, ...given(member), group } as DraftMember;
  });
  const isLeftOut = ({ notATube, diameterM }: DraftMember): boolean =>
    notATube !== undefined && diameterM === undefined;
  const members = all.filter((member) => !isLeftOut(member));
  const ids = new Set(draft.nodes.map(({ id }) => id));
  const unknown = Object.keys(massesKg).filter((id) => !ids.has(id));
  const own = [
    ...groupMistakes(settings, draft.members),
    ...mistakeIf(
      unknown.length,
      ['structure', 'massesKg'],
      `names joints that the structure does not have: ${namesOf(unknown)}.`,
    ),
    ...required.flatMap((name) => {
      const lacking = members.filter((member) => member[name] === undefined).map(({ id }) => id);
      return mistakeIf(
        lacking.length,
        ['structure', draft.setting],
        `has no ${name} for member ${namesOf(lacking)}. Give it there, or under structure.groups.`,
      );
    }),
  ];
  mistakes.push(...own);
  if (own.length > 0) return undefined;
  const held = new Set(members.flatMap(({ from, to }) => [from, to]));
  const nodes = draft.nodes
    .map((node) => ({
      ...node,
      zM: node.zM - stillWaterZM,
      massKg: node.massKg + (Object.hasOwn(massesKg, node.id) ? massesKg[node.id]! : 0),
    }))
    // Another program's model has joints for plates and loads too. In a table, a loose joint is a mistake.
    .filter(({ id, massKg }) => draft.setting === 'members' || held.has(id) || massKg > 0);
  const leftOut = all.filter(isLeftOut);
  const messages = [
    ...[...new Set(leftOut.map(({ notATube }) => notATube))].map(
      (why) =>
        `has members that are left out, with their mass and stiffness, since they are ${why}: ${namesOf(leftOut.filter(({ notATube }) => notATube === why).map(({ id }) => id))}. structure.groups can give them a tube.`,
    ),
    ...(draft.setting !== 'members' && !nodes.some(({ zM, massKg }) => zM > 0 && massKg > 0)
      ? [
          "gives no mass above the water, so the deck's weight is not on the frame. Give it as structure.massesKg.",
        ]
      : []),
  ];
  return {
    frame: { nodes, members: members.map(({ notATube: _why, ...member }) => member as FrameMember) },
    notes: [
      ...draft.notes,
      ...messages.map((message) => ({ setting: `structure.${draft.setting}`, message })),
    ],
  };
}
