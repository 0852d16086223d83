import type { StressedPart } from '@plimsoll/platform';
import type { PeakRule, Signal, TwinContext } from '../core';
import type { Judged } from './load-cases';

/** A gauge whose reading by itself proves some stress. */
export interface LoneGauge {
  readonly signal: Signal;
  stressMPa(reading: number): number;
}

export function firstStaleness({ nowMs }: TwinContext, signals: readonly Signal[]): string | undefined {
  for (const signal of signals) {
    const cause = signal.staleness(nowMs);
    if (cause !== undefined) return cause;
  }
  return undefined;
}

/**
 * The rule on all of a part's gauges, and one on each gauge alone, which gives a lower bound while another is lost.
 * `rank` is the size of a stress as far as it matters to the check.
 */
export function withLoneGauges(
  twin: TwinContext,
  part: StressedPart,
  whole: PeakRule,
  gauges: readonly LoneGauge[],
  judge: (stressMPa: number) => Judged,
  rank: (stressMPa: number) => number = Math.abs,
): PeakRule[] {
  const { steel, allowableMPa = Infinity } = part;
  const thermometer = 'temperature' in part && part.temperature;
  const needed = [...(thermometer ? [twin.signals.preferred(thermometer.channel)] : []), ...whole.signals];
  const lacking = (): string | undefined => firstStaleness(twin, needed);
  // No rule book's limit lies under this. A higher stress is always watched, as another gauge may have a short hole.
  const notableMPa = Math.min(0.4 * steel.yieldMPa, allowableMPa);
  const group = 'gauges';
  return [
    { ...whole, group },
    ...gauges.map(({ signal, stressMPa }): PeakRule => {
      let isAlone = false;
      let askedOf: Float64Array | undefined;
      return {
        group,
        signals: [signal],
        severity(columns, i) {
          if (askedOf !== columns[0]) [askedOf, isAlone] = [columns[0], lacking() !== undefined];
          const size = rank(stressMPa(columns[0]![i]!));
          return isAlone || size >= notableMPa ? size : -Infinity;
        },
        evaluate([reading]) {
          const value = stressMPa(reading!);
          const judged = judge(value);
          const measured = {
            name: `σ by ${signal.channels.join(', ')} alone`,
            value,
            unit: 'MPa',
            provenance: 'measured',
          } as const;
          return { ...judged, inputs: [measured, ...judged.inputs], lacking: lacking() };
        },
      };
    }),
  ];
}
