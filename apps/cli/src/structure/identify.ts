import type { FileBlock } from '@plimsoll/feeds';
import { lastTimeOf, suggestion } from '@plimsoll/platform';
import { commonModes, identifyModes, leastIdentifiedSamples, median } from '@plimsoll/structure';
import type { FileFlags } from '../logger-files/file-flags';
import { readFiles } from '../logger-files/read-files';
import { formatSection } from '../output/table';

export type IdentifyFlags = FileFlags & {
  readonly only?: readonly string[];
  readonly from?: number;
  readonly to?: number;
};

/** Of all the columns together. They are held in memory several times over. */
const mostSamples = 20_000_000;
const mostColumnsShown = 12;

/** `pass` counts how often its column's time has started again, as it does between the setups of a test. */
type Block = FileBlock & { readonly pass: number };

async function blocksOf(
  files: readonly string[],
  flags: IdentifyFlags,
  notes: Set<string>,
): Promise<Block[]> {
  const blocks: Block[] = [];
  const newest = new Map<string, Block>();
  const names = new Set<string>();
  for (const file of files) {
    let samples = 0;
    for await (const batch of readFiles([file], flags, { notes, accounts: [], blockMs: Infinity })) {
      for (const block of batch) {
        names.add(block.channel);
        if (flags.only?.includes(block.channel) === false) continue;
        const before = newest.get(block.channel);
        const pass = before
          ? before.pass + Number(block.startMs <= lastTimeOf(before) - block.periodMs / 2)
          : 0;
        blocks.push({ ...block, pass });
        newest.set(block.channel, blocks.at(-1)!);
        samples += block.values.length;
      }
      if (samples < mostSamples / files.length) continue;
      notes.add(`${file}: only its first ${samples} samples were used.`);
      break;
    }
  }
  const unknown = flags.only?.find((name) => !names.has(name));
  if (unknown !== undefined)
    throw new Error(`There is no column "${unknown}". ${suggestion(unknown, names)}`);
  if (blocks.length === 0) throw new Error('The files hold no samples.');
  return blocks;
}

/** The blocks side by side, without the times at which no column has a sample. */
function columnsOf(blocks: readonly Block[], names: readonly string[], periodMs: number): Float64Array[] {
  const sorted = blocks.toSorted((a, b) => a.startMs - b.startMs);
  let [end, last] = [0, { at: 0, block: sorted[0]! }];
  const placed = sorted.map((block) => {
    last = {
      at: Math.min(end, last.at + Math.round((block.startMs - last.block.startMs) / periodMs)),
      block,
    };
    end = Math.max(end, last.at + block.values.length);
    return last;
  });
  const columns = names.map(() => new Float64Array(end).fill(NaN));
  for (const { at, block } of placed) columns[names.indexOf(block.channel)]!.set(block.values, at);
  return columns;
}

export async function identifyFiles(files: readonly string[], flags: IdentifyFlags) {
  if ((flags.from ?? 0) >= (flags.to ?? Infinity)) throw new Error('--from must be under --to.');
  const notes = new Set<string>();
  const all = await blocksOf(files, flags, notes);
  const longest = all.reduce((a, b) => (b.values.length > a.values.length ? b : a));
  const hasRate = ({ periodMs }: Block): boolean => Math.abs(periodMs / longest.periodMs - 1) < 0.002;
  const periodMs = median(all.filter(hasRate).map((block) => block.periodMs));
  const others = new Set(all.filter((block) => !hasRate(block)).map(({ channel }) => channel));
  if (others.size > 0)
    notes.add(
      `Samples of ${[...others].join(', ')} at another rate were left out. Choose columns with --only.`,
    );
  const blocks = all.filter(hasRate);
  const names = [...new Set(blocks.map(({ channel }) => channel))];
  const passes = [...new Set(blocks.map(({ pass }) => pass))].map((pass) =>
    columnsOf(
      blocks.filter((block) => block.pass === pass),
      names,
      periodMs,
    ),
  );
  const records = passes.filter((columns) => columns[0]!.length >= leastIdentifiedSamples);
  if (records.length === 0)
    throw new Error(
      `The record has ${passes[0]![0]!.length} samples in a column, and at least ${leastIdentifiedSamples} are needed. Some hundreds of cycles of the lowest mode are best.`,
    );
  if (passes.length > 1)
    notes.add(
      `The time starts again, so there are ${passes.length} records, of which ${records.length} are long enough. A mode is given if half of those show it, with its shape in the first that does.`,
    );
  const rateHz = 1000 / periodMs;
  const length = records.reduce((sum, columns) => sum + columns[0]!.length, 0);
  const modes = commonModes(
    records.map((columns) => identifyModes({ rateHz, columns, fromHz: flags.from, toHz: flags.to })),
  );
  if (modes.some(({ hz, dampingRatio }) => hz < 0.25 && dampingRatio > 0.04))
    notes.add(
      'A peak under 0.25 Hz with over 4% of damping may be that of the waves, and no mode of the structure.',
    );
  const unused = names.filter((_, i) => modes.some(({ shape }) => Number.isNaN(shape.real[i])));
  if (unused.length > 0)
    notes.add(`${unused.join(', ')} never moved or was mostly missing, and is left out of the shapes.`);
  return {
    rateHz,
    durationS: length / rateHz,
    columns: names.filter((name) => !unused.includes(name)),
    modes: modes.map(({ hz, dampingRatio, shape }) => ({
      hz,
      dampingRatio,
      shape: names.flatMap((column, i) =>
        unused.includes(column) ? [] : { column, real: shape.real[i]!, imaginary: shape.imaginary[i]! },
      ),
    })),
    notes: [...notes],
  };
}

export function describeIdentified({
  rateHz,
  durationS,
  columns,
  modes,
  notes,
}: Awaited<ReturnType<typeof identifyFiles>>): string[] {
  const shown = columns.length <= mostColumnsShown ? columns : [];
  return [
    `${Math.round(durationS)} s at ${Number(rateHz.toPrecision(4))} Hz, in ${columns.length} column${columns.length === 1 ? '' : 's'}.${modes.length === 0 ? ' No mode stands out from the noise.' : ''}`,
    ...formatSection(
      shown.length > 0 ? 'Modes, with their shapes' : 'Modes (--json has their shapes)',
      ['Hz', 'damping, %', ...shown],
      modes.map(({ hz, dampingRatio, shape }) => [
        hz,
        Number((100 * dampingRatio).toPrecision(2)).toString(),
        ...shown.map((_, i) => shape[i]!.real.toFixed(2).padStart(5)),
      ]),
    ),
    ...notes.map((note) => note.replaceAll(/\p{Cc}/gu, ' ')),
  ];
}
