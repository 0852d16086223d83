import {
  acceptedRuns,
  Coverage,
  defineTable,
  joinSpans,
  MemoryStore,
  type Series,
  sliceSeries,
  type Span,
  spanOf,
} from '@plimsoll/platform';

const spanTable = defineTable<Span>('spans');

/** An empty one, which is never stored. */
export const noCoverage = (): Coverage => new Coverage(new MemoryStore().table(spanTable), '', joinSpans);

/** Adds the times of readings that were uncovered. A missing one leaves its time open for a value that comes later. */
export function cover(coverage: Coverage, readings: Series): void {
  for (const [from, to] of acceptedRuns({ values: readings.values }))
    coverage.add(spanOf(sliceSeries(readings, from, to)));
}
