import { byteOrderMark, csvLine } from '@plimsoll/platform';
import { Fatigue, PointStresses, type Twin } from '@plimsoll/twin';
import { formatSection } from '../output/table';
import { edgeOf, RangeMeanCounter, type RangeMeanMatrix } from './range-mean';

export interface MatrixFlags {
  readonly matrix?: boolean;
  /** A file to write them to. */
  readonly matrixCsv?: string;
  readonly bin?: number;
}

export const wantsMatrices = ({ matrix, matrixCsv, bin }: MatrixFlags): boolean =>
  matrix === true || matrixCsv !== undefined || bin !== undefined;

/** Counts the nominal stress of each joint as the twin works it out. The result is asked for at the end. */
export function jointMatrices(
  twin: Twin,
  { bin }: MatrixFlags,
): () => { matrices: RangeMeanMatrix[]; notes: string[] } {
  const disordered = new Set<string>();
  const joints = [...twin.part(Fatigue).joints].map(([id, joint]) => {
    const counters = twin
      .part(PointStresses)
      .planesOf(id)
      .map(({ signal }) => {
        const counter = new RangeMeanCounter(bin, joint.settings.gateMPa);
        signal.subscribe(({ values }, { kind }) => {
          if (kind === 'late') disordered.add(id);
          counter.add(values);
        });
        return counter;
      });
    return { id, joint, counters };
  });
  return () => ({
    matrices: joints.flatMap(
      ({ id, joint, counters }) => counters[joint.ledgers.indexOf(joint.ledger!)]?.matrix(id, 'MPa') ?? [],
    ),
    notes: [...disordered].map(
      (id) =>
        `Some samples of ${id} came out of order. Its damage is exact, but its matrix counts them in the order of the file.`,
    ),
  });
}

const meansShown = 20;

export function describeMatrices(matrices: readonly RangeMeanMatrix[]): string[] {
  return matrices.flatMap(({ id, unit, rangeBin, meanBin, cells }) => {
    const title = `Cycles of ${id.replaceAll(/\p{Cc}/gu, ' ')} by range, in bins of ${rangeBin}, and by mean, in bins of ${meanBin}${unit ? ` ${unit}` : ''}`;
    const means = [...new Set(cells.map(({ mean }) => mean))].sort((a, b) => a - b);
    if (means.length > meansShown)
      return formatSection(
        title,
        ['range from', 'mean from', 'cycles'],
        cells.map(({ range, mean, cycles }) => [range, mean, cycles]),
      );
    const rows = new Map<number, (number | null)[]>();
    for (const { range, mean, cycles } of cells) {
      if (!rows.has(range))
        rows.set(
          range,
          means.map(() => null),
        );
      rows.get(range)![means.indexOf(mean)] = cycles;
    }
    return formatSection(
      title,
      ['range from \\ mean from', ...means.map(String)],
      [...rows].map(([range, row]) => [range, ...row]),
    );
  });
}

/** One row for each cell that holds cycles. */
export function matricesAsCsv(matrices: readonly RangeMeanMatrix[]): string {
  const rows = matrices.flatMap(({ id, unit = '', rangeBin, meanBin, cells }) =>
    cells.map(({ range, mean, cycles }) => [
      id,
      unit,
      range,
      edgeOf(Math.round(range / rangeBin) + 1, rangeBin),
      mean,
      edgeOf(Math.round(mean / meanBin) + 1, meanBin),
      cycles,
    ]),
  );
  return (
    byteOrderMark +
    [['id', 'unit', 'rangeFrom', 'rangeTo', 'meanFrom', 'meanTo', 'cycles'], ...rows].map(csvLine).join('')
  );
}
