import type { TableColumn } from '../table/dialect';
import { numberAt, type RowTimes } from '../table/row-times';

/** A time channel is written with few decimals, often too few for its step. Rows go on by the step while they agree with it. */
export function clockTimes(clock: TableColumn, startMs: number | undefined, stepMs = NaN): RowTimes {
  const decimals = Math.max(...clock.cells.map((cell) => /[.,](\d+)$/.exec(cell)?.[1]!.length ?? 0));
  const gridMs = 1000 / 10 ** decimals;
  let previousMs = NaN;
  return {
    columns: [clock],
    isRelative: startMs === undefined,
    read(row) {
      const writtenMs = Math.round(1e6 * numberAt(row, clock)) / 1000;
      if (Number.isNaN(writtenMs)) return NaN;
      const nextMs = previousMs + stepMs;
      const isRounded =
        gridMs > stepMs / 4 && stepMs % gridMs !== 0 && Math.abs(nextMs - writtenMs) <= gridMs;
      // The step is rounded too, so each row is drawn to within the rounding of its own time.
      previousMs = isRounded
        ? Math.min(Math.max(nextMs, writtenMs - gridMs / 2), writtenMs + gridMs / 2)
        : writtenMs;
      return (startMs ?? 0) + previousMs;
    },
  };
}

/** For channels without a time channel: one step a row, as far as their cells go. */
export function countedTimes(
  { index }: TableColumn,
  startMs: number | undefined,
  stepMs: number,
  firstLine: number,
): RowTimes {
  return {
    columns: [],
    isRelative: startMs === undefined,
    read: (row) =>
      index < row.cells && row.ends[index]! > row.starts[index]!
        ? (startMs ?? 0) + (row.line - firstLine) * stepMs
        : NaN,
  };
}
