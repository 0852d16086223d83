import { dirname, resolve } from 'node:path';
import type { FrameNode, Support } from '@plimsoll/structure';
import type { DraftFrame, DraftMember } from '../member-groups';
import { ModelText } from './model-text';

interface Row {
  readonly index: number;
  readonly id: string;
  readonly cells: readonly string[];
  number(column: number): number;
}

const cellsOf = (line: string): string[] =>
  [...line.matchAll(/"([^"]*)"|[^\s,]+/g)].map(([whole, quoted]) => quoted ?? whole);
const isComment = (line: string): boolean => /^\s*([!#%]|$)/.test(line);
const idOf = (text = ''): string => text.replace(/^0+(?=\d)/, '');

/** A table is a count, a line of names, a line of units and the rows. It is known by its names, which releases of OpenFAST share. */
function tableOf(text: ModelText, header: RegExp): Row[] | undefined {
  const lines = [...text.lines.keys()].filter((index) => !isComment(text.lines[index]!));
  const at = lines.findIndex((index) => header.test(text.lines[index]!));
  if (at < 1) return undefined;
  const names = cellsOf(text.lines[lines[at]!]!);
  const count = text.number(
    lines[at - 1]!,
    cellsOf(text.lines[lines[at - 1]!]!)[0],
    `the number of rows under ${names[0]}`,
  );
  const after = lines.slice(at + 2);
  const found = [...after, -1].findIndex((index) => !/^\s*\d+[\s,]/.test(text.lines[index] ?? ''));
  if (found < count || (found > count && /^\s*\d+[\s,]+[-+\d.]/.test(text.lines[after[count]!]!)))
    throw text.fault(
      lines[at - 1]!,
      `the table of ${names[0]} is said to have ${count} rows, and has ${found}`,
    );
  const rows = after.slice(0, count).map((index): Row => {
    const cells = cellsOf(text.lines[index]!.replace(/\s[!#].*/, ''));
    return {
      index,
      cells,
      id: idOf(cells[0]),
      number: (column) => text.number(index, cells[column], names[column] ?? `column ${column + 1}`),
    };
  });
  return rows;
}

const soilSprings = ['kxx', 'kyy', 'kzz', 'ktxtx', 'ktyty', 'ktztz'];

/** A direction that is not locked has the spring of the soil's file, if there is one. */
function supportOf(text: ModelText, row: Row): Support {
  const locks = soilSprings.map((_, i) => (row.cells.length === 1 ? 1 : row.number(i + 1)) === 1);
  const name = row.cells[7];
  if (!name || locks.every(Boolean)) return locks.map((isLocked) => (isLocked ? 'fixed' : 0));
  const soil = new ModelText(resolve(dirname(text.file), name.replaceAll('\\', '/')));
  const terms = new Map(
    soil.lines.flatMap((line, index) => {
      const [value, term = ''] = cellsOf(line);
      return isComment(line) || !/^[km][txyz]+$/i.test(term)
        ? []
        : [[term.toLowerCase(), soil.number(index, value, term)] as const];
    }),
  );
  if ([...terms].some(([term, value]) => value !== 0 && !soilSprings.includes(term)))
    text.note(
      'soil with coupled springs or with mass, of which only the six plain springs are used, at joints',
      row.id,
    );
  return locks.map((isLocked, i) => {
    if (!isLocked && !terms.has(soilSprings[i]!))
      throw text.fault(row.index, `a direction is not locked, and ${name} has no ${soilSprings[i]} for it`);
    return isLocked ? 'fixed' : terms.get(soilSprings[i]!)!;
  });
}

const otherTypes: Record<string, string> = {
  '1r': 'rectangular',
  '2': 'cables',
  '3': 'rigid links',
  '4': 'of a general section',
  '5': 'springs',
};

function memberOf(
  text: ModelText,
  row: Row,
  tubes: ReadonlyMap<string, Row>,
  hasTypes: boolean,
): DraftMember {
  const ends = { id: row.id, from: idOf(row.cells[1]), to: idOf(row.cells[2]) };
  const type = hasTypes ? (row.cells[5] ?? '1').toLowerCase() : '1';
  if (type !== '1' && type !== '1c')
    return { ...ends, notATube: Object.hasOwn(otherTypes, type) ? otherTypes[type] : `of type ${type}` };
  const [first, second] = [3, 4].map((column) => {
    const tube = tubes.get(idOf(row.cells[column]));
    if (tube === undefined)
      throw text.fault(
        row.index,
        `member ${row.id} has the property set "${row.cells[column] ?? ''}", which is not among those of tubes`,
      );
    return tube;
  });
  const columns = [1, 2, 3, 4, 5];
  if (columns.some((column) => first!.number(column) !== second!.number(column)))
    text.note('tapered members, which are taken at their middle section', row.id);
  const [youngsModulusPa, shearModulusPa, densityKgM3, diameterM, wallM] = columns.map(
    (column) => (first!.number(column) + second!.number(column)) / 2,
  );
  return {
    ...ends,
    group: `set${first!.id}`,
    youngsModulusPa,
    shearModulusPa,
    densityKgM3,
    diameterM,
    thicknessM: wallM,
  };
}

/** The input file of OpenFAST's SubDyn. */
export function readSubDyn(file: string): DraftFrame {
  const text = new ModelText(file);
  const [joints, reactions, members, tubes] = Object.entries({
    joints: /^\s*JointID\s+JointX/i,
    'base reaction joints': /^\s*RJointID/i,
    members: /^\s*MemberID\s+MJointID1/i,
    'tubular sections': /^\s*PropSetID\s.*XsecD\b/i,
  }).map(([name, header]) => {
    const rows = tableOf(text, header);
    if (rows === undefined)
      throw new Error(`${file}: it has no table of ${name}, so it is not a SubDyn input file.`);
    return rows;
  });
  const masses = tableOf(text, /^\s*CMJointID/i) ?? [];
  const stray = [...reactions!, ...masses].find(({ id }) => !joints!.some((joint) => joint.id === id));
  if (stray) throw text.fault(stray.index, `there is no joint ${stray.id}`);
  const twice = tubes!.find(({ id }, i) => tubes!.findIndex((other) => other.id === id) < i);
  if (twice) throw text.fault(twice.index, `property set ${twice.id} is defined twice`);
  const tied = tableOf(text, /^\s*IJointID/i) ?? [];
  for (const { id } of tied.length > 1 ? tied : [])
    text.note(
      'interface joints, which are not tied to each other here. Give the deck members of its own, between',
      id,
    );
  for (const row of masses)
    if (row.cells.slice(2).some((_, i) => row.number(i + 2) !== 0))
      text.note('masses with rotary inertia or an offset, which are taken as points at joints', row.id);
  const nodes = joints!.map((row): FrameNode => {
    if (row.cells.length > 4 && row.number(4) !== 1)
      text.note('pin, ball or universal joints, which are taken as rigid', row.id);
    const reaction = reactions!.find(({ id }) => id === row.id);
    const massKg = masses.reduce((sum, mass) => sum + (mass.id === row.id ? mass.number(1) : 0), 0);
    return {
      id: row.id,
      xM: row.number(1),
      yM: row.number(2),
      zM: row.number(3),
      massKg,
      support: reaction && supportOf(text, reaction),
    };
  });
  const hasTypes = text.lines.some((line) => /^\s*MemberID\s.*\bMType\b/i.test(line));
  const sections = new Map(tubes!.map((row) => [row.id, row]));
  const drafts = members!.map((row) => memberOf(text, row, sections, hasTypes));
  return { setting: 'subDyn', nodes, members: drafts, notes: text.notes('structure.subDyn') };
}
