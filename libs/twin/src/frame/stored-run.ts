import type { PlacedGauge } from './frame-layout';
import type { FrameRun } from './gauge-view';
import { packed, unpacked } from './packing';

export type StoredRun = Omit<FrameRun, 'columns'> & { readonly columns: readonly string[] };

export const storedRun = (run: FrameRun): StoredRun => ({ ...run, columns: run.columns.map(packed) });

/** Without the gauges that the platform file has lost since, and so perhaps nothing. */
export function restoredRuns(run: StoredRun, placed: readonly PlacedGauge[]): FrameRun[] {
  const kept = [...run.gauges.keys()].filter((i) => placed.some(({ id }) => id === run.gauges[i]));
  return kept.length === 0
    ? []
    : [
        {
          ...run,
          gauges: kept.map((i) => run.gauges[i]!),
          columns: kept.map((i) => unpacked(run.columns[i]!)),
        },
      ];
}
