import { Fatigue, FatigueHistory, type Steps, type Twin } from '@plimsoll/twin';
import { byteOrderMark, type Cell, csvLine } from './csv';

const linesInAStep = 500;

/** A CSV file in pieces. `columns` gives each column's cell for a row of a joint. */
function* jointTable<R>(
  twin: Twin,
  rowsOf: (history: FatigueHistory, point: string) => Steps<R[]>,
  columns: Record<string, (row: R) => Cell>,
): Steps<Buffer[]> {
  const cells = Object.values(columns);
  const pieces = [
    Buffer.from(byteOrderMark + csvLine(['point', 'name', 'provenance', ...Object.keys(columns)])),
  ];
  for (const { id, name = '', provenance } of twin.part(Fatigue).results()) {
    const rows = yield* rowsOf(twin.part(FatigueHistory), id);
    for (let first = 0; first < rows.length; first += linesInAStep) {
      const lines = rows
        .slice(first, first + linesInAStep)
        .map((row) => csvLine([id, name, provenance, ...cells.map((cellOf) => cellOf(row))]));
      pieces.push(Buffer.from(lines.join('')));
      yield;
    }
  }
  return pieces;
}

export function ledgerCsv(
  twin: Twin,
  step: '10min' | 'day',
  fromMs?: number,
  toMs?: number,
): Steps<Buffer[]> {
  return jointTable(twin, (history, point) => history.periodsInSteps(point, step, fromMs, toMs), {
    start: (row) => row.start,
    measuredDamage: (row) => row.damage,
    modelledDamage: (row) => row.modelledDamage,
    cycles: (row) => row.cycles,
    samples: (row) => row.samples,
    maxRangeMPa: (row) => row.maxRangeMPa,
    coverage: (row) => row.coverage,
  });
}

export function histogramsCsv(twin: Twin, fromMs?: number, toMs?: number): Steps<Buffer[]> {
  return jointTable(twin, (history, point) => history.binsInSteps(point, fromMs, toMs), {
    fromMPa: (bin) => bin.fromMPa,
    toMPa: (bin) => bin.toMPa,
    cycles: (bin) => bin.cycles,
  });
}
