import { combination, type Expansion, innerProduct } from '@plimsoll/structure';
import { type FrameRun, type GaugeView, lengthOf } from './gauge-view';
import type { Shortfall } from './quiet-gauges';

/** Of all of a section's gauges: their samples, and the sums of squares about the means. */
export interface SectionTotal {
  count: number;
  measured: number;
  missed: number;
  /** The error that a right model would have. */
  expected: number;
  readonly gauges: Shortfall[];
}

interface GaugeSums {
  readonly id: string;
  readonly section: number;
  readonly expected: number;
  /** No other section was there to predict it. */
  readonly isAlone: boolean;
  count: number;
  /** Of its readings, its misses and its predictions: the sum, and the sum of squares. */
  readonly sums: Float64Array;
}

const squaresOf = ({ count, sums }: GaugeSums, which: number): number =>
  Math.max(0, sums[2 * which + 1]! - sums[2 * which]! ** 2 / count);

const missesByView = new WeakMap<GaugeView, [section: number, ReturnType<Expansion['missesAt']>][]>();

/** One minute of each gauge beside what the other sections predict for it. */
export class SectionSums {
  private readonly gauges = new Map<string, GaugeSums>();

  /** The spread of stress at all the gauges together. */
  static spreadMPa(minutes: readonly SectionSums[]): number {
    const all = minutes.flatMap(({ gauges }) => [...gauges.values()]);
    return Math.sqrt(
      all.reduce((sum, own) => sum + squaresOf(own, 0), 0) / all.reduce((sum, { count }) => sum + count, 0),
    );
  }

  static totals(minutes: readonly SectionSums[]): Map<number, SectionTotal> {
    const byGauge = new Map<
      string,
      { section: number; expected: number; count: number; squares: number[] }
    >();
    for (const own of minutes.flatMap(({ gauges }) => [...gauges.values()])) {
      const { id, section, expected, count, isAlone } = own;
      if (isAlone) continue;
      const before = byGauge.get(id) ?? { expected: 0, count: 0, squares: [0, 0, 0] };
      byGauge.set(id, {
        section,
        expected: Math.max(before.expected, expected),
        count: before.count + count,
        squares: before.squares.map((sum, i) => sum + squaresOf(own, i)),
      });
    }
    const totals = new Map<number, SectionTotal>();
    for (const [id, { section, expected, count, squares }] of byGauge) {
      const [measured, missed, predicted] = squares as [number, number, number];
      const total = totals.get(section) ?? { count: 0, measured: 0, missed: 0, expected: 0, gauges: [] };
      totals.set(section, total);
      total.count += count;
      total.measured += measured;
      total.missed += missed;
      total.expected = Math.max(total.expected, expected);
      total.gauges.push({
        of: `gauge ${id}`,
        by: 'the other sections',
        measuredMPa: Math.sqrt(measured / count),
        predictedMPa: Math.sqrt(predicted / count),
      });
    }
    return totals;
  }

  add(run: FrameRun, view: GaugeView): void {
    if (!missesByView.has(view)) {
      const sections = [...new Set(view.gauges.map(({ section }) => section))];
      missesByView.set(
        view,
        sections.map((section) => [section, view.expansion.missesAt(section)]),
      );
    }
    // A gauge's offset is part of every miss that uses it, so each set of gauges has means of its own.
    const set = run.gauges.join();
    for (const [section, { gauges, weights, expectedError }] of missesByView.get(view)!)
      gauges.forEach((gauge, i) => {
        const [id, readings] = [run.gauges[gauge]!, run.columns[gauge]!];
        const key = `${gauge} ${set}`;
        const own = this.gauges.get(key) ?? {
          id,
          section,
          expected: expectedError,
          isAlone: gauges.length === run.gauges.length,
          count: 0,
          sums: new Float64Array(6),
        };
        this.gauges.set(key, own);
        own.count += lengthOf(run);
        const misses = combination(run.columns, weights[i]!);
        [readings, misses, misses.map((miss, at) => readings[at]! - miss)].forEach((values, which) => {
          for (const value of values) own.sums[2 * which]! += value;
          own.sums[2 * which + 1]! += innerProduct(values, values);
        });
      });
  }
}
