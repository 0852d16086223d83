import { Fatigue, FatigueHistory, type Twin } from '@plimsoll/twin';
import { byteOrderMark, type Cell, csvLine } from '@plimsoll/platform';

/** A CSV file, in a chunk for each joint. `columns` gives each column's cell for a row of a joint. */
function jointTable<R>(
  twin: Twin,
  rowsOf: (history: FatigueHistory, point: string) => R[],
  columns: Record<string, (row: R) => Cell>,
): Uint8Array[] {
  const cells = Object.values(columns);
  const encoder = new TextEncoder();
  const heading = byteOrderMark + csvLine(['point', 'name', 'provenance', ...Object.keys(columns)]);
  const joints = twin
    .part(Fatigue)
    .results()
    .map(({ id, name = '', provenance }) => {
      const lines = rowsOf(twin.part(FatigueHistory), id).map((row) =>
        csvLine([id, name, provenance, ...cells.map((cellOf) => cellOf(row))]),
      );
      return encoder.encode(lines.join(''));
    });
  return [encoder.encode(heading), ...joints];
}

export function ledgerCsv(twin: Twin, step: '10min' | 'day', fromMs?: number, toMs?: number): Uint8Array[] {
  return jointTable(twin, (history, point) => history.periods(point, step, fromMs, toMs), {
    start: (row) => row.start,
    measuredDamage: (row) => row.damage,
    modelledDamage: (row) => row.modelledDamage,
    cycles: (row) => row.cycles,
    samples: (row) => row.samples,
    maxRangeMPa: (row) => row.maxRangeMPa,
    coverage: (row) => row.coverage,
  });
}

export function histogramsCsv(twin: Twin, fromMs?: number, toMs?: number): Uint8Array[] {
  return jointTable(twin, (history, point) => history.bins(point, fromMs, toMs), {
    fromMPa: (bin) => bin.fromMPa,
    toMPa: (bin) => bin.toMPa,
    cycles: (bin) => bin.cycles,
  });
}
