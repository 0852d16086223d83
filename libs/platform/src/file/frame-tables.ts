import {
  clamped,
  describeFaults,
  type Frame,
  frameFaults,
  type FrameNode,
  type Support,
  type Water,
  withFactors,
} from '@plimsoll/structure';
import type { PlatformSettings } from '../schema/platform';
import { readSacs } from './frame-models/sacs';
import { readSubDyn } from './frame-models/subdyn';
import { completed, type DraftFrame, type DraftMember } from './member-groups';
import { type Mistake, mistakeIf, type SettingPath } from './mistake';
import { folded, type NumberRow, type NumberTable, readNumberTable } from './number-table';

/** A platform's frame, and the still water that it stands in. */
export interface FrameTables {
  readonly frame: Frame;
  readonly water: Water;
  /** What the files hold that was not used. Each goes on from the name of its setting. */
  readonly notes: readonly { readonly setting: string; readonly message: string }[];
}

/** The headings that a quantity may have, each with its factor to the first one's unit. */
type Headings = Readonly<Record<string, number>>;

const length = (name: string): Headings => ({ [`${name}M`]: 1, [`${name}Mm`]: 1e-3 });
const modulus = (name: string): Headings => ({ [`${name}Pa`]: 1, [`${name}MPa`]: 1e6, [`${name}GPa`]: 1e9 });
const springs: readonly Headings[] = [
  ...['X', 'Y', 'Z'].map((axis) => ({ [`spring${axis}NPerM`]: 1, [`spring${axis}KNPerM`]: 1e3 })),
  ...['X', 'Y', 'Z'].map((axis) => ({
    [`springAbout${axis}NmPerRad`]: 1,
    [`springAbout${axis}KNmPerRad`]: 1e3,
  })),
];

/** Reads a table's cells by any of their headings, and knows which columns were never asked for. */
class Columns {
  private readonly asked = new Set([
    'name',
    'description',
    'remark',
    'remarks',
    'comment',
    'comments',
    'note',
    'notes',
  ]);

  constructor(private readonly table: NumberTable) {}

  get unused(): string[] {
    return this.table.names.filter((name) => !this.asked.has(name));
  }

  text(row: NumberRow, heading: string): string {
    this.asked.add(folded(heading));
    return this.table.names.includes(folded(heading)) ? row.text(folded(heading)) : '';
  }

  id(row: NumberRow, heading: string): string {
    const text = this.text(row, heading).replace(/^(\d+)[.,]0+$/, '$1');
    if (text === '' || /^#|\uFFFD/.test(text)) throw row.fault(`"${text}" under "${heading}" is not an id`);
    return text;
  }

  optional(row: NumberRow, headings: Headings): number | undefined {
    const [given, other] = Object.keys(headings).filter((heading) => this.text(row, heading) !== '');
    if (other !== undefined) throw row.fault(`it has both ${given} and ${other}`);
    return given === undefined ? undefined : row.number(folded(given)) * headings[given]!;
  }

  positive(row: NumberRow, headings: Headings): number | undefined {
    const value = this.optional(row, headings);
    if (value !== undefined && value <= 0) throw row.fault(`${Object.keys(headings)[0]} must be above 0`);
    return value;
  }

  number(row: NumberRow, headings: Headings): number {
    const value = this.optional(row, headings);
    if (value === undefined) throw row.fault(`it has no ${Object.keys(headings).join(' or ')}`);
    return value;
  }

  flag(row: NumberRow, heading: string): boolean {
    const text = this.text(row, heading);
    if (!/^(|[01]([.,]0+)?|yes|no|y|n|true|false)$/i.test(text))
      throw row.fault(`"${text}" under "${heading}" is neither 1 nor 0`);
    return /^[1yt]/i.test(text);
  }

  /** A misspelt heading must not pass for a column that was left out. */
  refuseNearMisses(row: NumberRow, stems: RegExp): void {
    const name = this.unused.find((unused) => stems.test(unused));
    if (name !== undefined)
      throw row.fault(`the column "${name}" is not understood. See the headings in docs/structure.md`);
  }
}

/** A spring takes the place of the clamp in its own direction. Without the clamp, the other directions are free. */
function supportOf(columns: Columns, row: NumberRow): Support | undefined {
  const isFixed = columns.flag(row, 'fixed');
  const stiffnesses = springs.map((headings) => columns.optional(row, headings));
  if (!isFixed && stiffnesses.every((spring) => !spring)) return undefined;
  return stiffnesses.map((spring, i) => spring ?? (isFixed ? clamped[i]! : 0));
}

function nodeOf(columns: Columns, row: NumberRow): FrameNode {
  // No other check would notice a deck that is a thousand times too light.
  const mass = columns.text(row, 'massKg');
  if (/^[1-9]\d{0,2},\d{3}$/.test(mass))
    throw row.fault(
      `"${mass}" under "massKg" may have a decimal comma or a thousands comma. Write it without one`,
    );
  const node = {
    id: columns.id(row, 'joint'),
    xM: columns.number(row, length('x')),
    yM: columns.number(row, length('y')),
    zM: columns.number(row, length('z')),
    massKg: columns.optional(row, { massKg: 1, massT: 1000 }) ?? 0,
    support: supportOf(columns, row),
  };
  columns.refuseNearMisses(row, /mass|weight|spring|stiff|fix/);
  return node;
}

function memberOf(columns: Columns, row: NumberRow): DraftMember {
  const member = {
    id: columns.id(row, 'member'),
    from: columns.id(row, 'fromJoint'),
    to: columns.id(row, 'toJoint'),
    diameterM: columns.optional(row, length('diameter')),
    thicknessM: columns.optional(row, length('thickness')),
    youngsModulusPa: columns.optional(row, modulus('youngsModulus')),
    shearModulusPa: columns.optional(row, modulus('shearModulus')),
    densityKgM3: columns.optional(row, { densityKgM3: 1, densityKgPerM3: 1, 'densityKgPerM³': 1 }),
    flooded: columns.text(row, 'flooded') === '' ? undefined : columns.flag(row, 'flooded'),
    group: columns.text(row, 'group') || undefined,
    dragCoefficient: columns.positive(row, { dragCoefficient: 1 }),
    inertiaCoefficient: columns.positive(row, { inertiaCoefficient: 1 }),
    yieldMPa: columns.positive(row, { yieldMPa: 1 }),
    tensileMPa: columns.positive(row, { tensileMPa: 1 }),
    bucklingLengthM: columns.positive(row, length('bucklingLength')),
  };
  columns.refuseNearMisses(row, /flood|diam|thick|modulus|densi|yield|tensile|buckl|drag|inertiaco/);
  return member;
}

function readParts<T>(file: string, required: string[], partOf: (columns: Columns, row: NumberRow) => T) {
  const table = readNumberTable(file, required);
  const columns = new Columns(table);
  return { parts: table.rows.map((row) => partOf(columns, row)), unused: columns.unused };
}

/** Reads the file that a setting names, and notes a failure as that setting's mistake. */
export type ReadSetting = <T>(
  path: SettingPath,
  name: string | undefined,
  reader: (file: string) => T,
) => T | undefined;

/** One way to give a frame. It answers undefined where the settings do not use it, or its files cannot be read. */
type FrameReader = (
  settings: NonNullable<PlatformSettings['structure']>,
  read: ReadSetting,
) => DraftFrame | undefined;

const fromTables: FrameReader = (settings, read) => {
  const joints = read(['structure', 'joints'], settings.joints, (file) => readParts(file, ['joint'], nodeOf));
  const members = read(['structure', 'members'], settings.members, (file) =>
    readParts(file, ['member', 'fromjoint', 'tojoint'], memberOf),
  );
  if (!joints || !members) return undefined;
  const notes = Object.entries({ joints, members })
    .filter(([, { unused }]) => unused.length > 0)
    .map(([name, { unused }]) => ({
      setting: `structure.${name}`,
      message: `has columns that are not used: ${unused.join(', ')}.`,
    }));
  return { setting: 'members', nodes: joints.parts, members: members.parts, notes };
};

const frameReaders: readonly FrameReader[] = [
  fromTables,
  ({ subDyn }, read) => read(['structure', 'subDyn'], subDyn, readSubDyn),
  ({ sacs }, read) => read(['structure', 'sacs'], sacs, readSacs),
];

function sourceMistakes({
  joints,
  members,
  subDyn,
  sacs,
}: NonNullable<PlatformSettings['structure']>): Mistake[] {
  const count = [joints ?? members, subDyn, sacs].filter((name) => name !== undefined).length;
  if (count !== 1)
    return [{ path: ['structure'], message: 'needs one frame: joints and members, or subDyn, or sacs.' }];
  return mistakeIf(
    (joints === undefined) !== (members === undefined),
    ['structure', joints === undefined ? 'joints' : 'members'],
    'is missing.',
  );
}

function datumMistakes({ nodes }: Frame, depthM: number): Mistake[] {
  const lowestM = nodes.reduce((lowest, { zM }) => Math.min(lowest, zM), Infinity);
  const supportM = nodes.reduce(
    (highest, { zM, support }) => (support ? Math.max(highest, zM) : highest),
    -Infinity,
  );
  return [
    ...mistakeIf(
      // A point of fixity or a spudcan lies under the seabed too, but not as far as feet read as metres put it.
      supportM < -(2 * depthM + 25),
      ['structure'],
      `has its highest support at z = ${Math.round(supportM)} m, far under the seabed at z = ${-depthM} m. Coordinates must be in metres. Check them, and site.waterDepthM.`,
    ),
    ...mistakeIf(
      lowestM > -0.75 * depthM,
      ['structure'],
      `does not reach the seabed at z = ${-depthM} m: its lowest joint is at z = ${lowestM} m. z is up from still water, in metres. structure.stillWaterZM moves another datum there.`,
    ),
  ];
}

export function readFrameTables(
  { structure, site, type }: PlatformSettings,
  read: ReadSetting,
  mistakes: Mistake[],
): FrameTables | undefined {
  if (structure === undefined) return undefined;
  mistakes.push(
    ...sourceMistakes(structure),
    ...mistakeIf(
      type !== 'fixed' && type !== 'jack-up',
      ['structure'],
      'is for a frame that stands on the seabed. Give a floating unit transfer functions.',
    ),
    ...mistakeIf(
      site.waterDepthM === undefined,
      ['site', 'waterDepthM'],
      'is missing. The structure needs it.',
    ),
  );
  const draft = frameReaders.map((reader) => reader(structure, read)).find(Boolean);
  const found = draft && completed(draft, structure, mistakes);
  if (found === undefined || site.waterDepthM === undefined) return undefined;
  const faults = describeFaults(frameFaults(found.frame));
  mistakes.push(
    ...faults.map(({ first, text }) => ({
      path: ['structure', draft!.setting === 'members' ? `${first.of}s` : draft!.setting],
      message: `cannot be used: ${text}`,
    })),
    ...(faults.length > 0 ? [] : datumMistakes(found.frame, site.waterDepthM)),
  );
  const { dragCoefficient, inertiaCoefficient, marineGrowth = [] } = structure;
  return {
    ...found,
    frame: withFactors(found.frame, structure),
    water: {
      depthM: site.waterDepthM,
      levelM: site.waterLevelM ?? 0,
      dragCoefficient,
      inertiaCoefficient,
      marineGrowth,
    },
  };
}
