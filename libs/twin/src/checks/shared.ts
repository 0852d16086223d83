import type { Mode } from '@plimsoll/rules';
import {
  addPeakCheck,
  type CheckDefinition,
  evaluationOn,
  type Quantity,
  type Signal,
  type TwinContext,
  type Verdict,
  type Worksheet,
} from '../core';

/** The modes in which a platform stands, or is moored, where it works. */
export const onLocation: readonly Mode[] = ['operating', 'survival', 'accidental'];

/** The modes in which a tension-leg platform hangs on its tendons. */
export const onTendons: readonly Mode[] = [...onLocation, 'installation'];

const rankings = { high: (value: number) => value, low: (value: number) => -value, either: Math.abs };

/** A check on every sample of one channel or signal. `worse` says which way is worse. */
export function addSampleCheck(
  twin: TwinContext,
  definition: CheckDefinition,
  signalId: string,
  worse: keyof typeof rankings | ((value: number) => number),
  work: (sample: Quantity, sheet: Worksheet) => Verdict,
  slowSignal?: Signal,
): void {
  const signal = twin.signals.preferred(signalId);
  const rank = typeof worse === 'function' ? worse : rankings[worse];
  addPeakCheck(twin, definition, {
    signals: [signal],
    slowSignal,
    severity: (columns, i) => rank(columns[0]![i]!),
    evaluate: ([value]) =>
      evaluationOn(twin, (sheet) =>
        work(
          sheet[signal.provenance === 'measured' ? 'measured' : 'modelled'](signalId, value!, signal.unit),
          sheet,
        ),
      ),
  });
}

/** Neither period is known closely enough for a nearer match to be worse, and an endless ratio would call again and again. */
const greatestResonance = 3;

/** Exceeded while a load's frequency is within the band round a natural one. */
export function resonance(
  sheet: Worksheet,
  frequenciesHz: readonly number[],
  naturalPeriodsS: readonly number[],
  band: number,
): Verdict {
  for (const periodS of naturalPeriodsS) sheet.given('natural period', periodS, 's');
  const apart = Math.min(
    ...frequenciesHz.flatMap((frequencyHz) =>
      naturalPeriodsS.map((periodS) => Math.abs(1 - frequencyHz * periodS)),
    ),
  );
  return {
    demand: band,
    capacity: Math.max(apart, band / greatestResonance),
    formula: 'the band ≤ |1 − f / fn|, which counts as at least a third of the band',
  };
}
