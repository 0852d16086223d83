import {
  evaluationOn,
  type PeakRule,
  type Signal,
  type TwinContext,
  utilisationOf,
  type Verdict,
  type Worksheet,
} from '../core';

/** A demand that rises with each of several signals, and is least where one of them is 0. */
export interface PartialDemand extends Pick<PeakRule, 'slowSignal' | 'group'> {
  readonly signals: readonly Signal[];
  /** Nothing can be said without the first signal. */
  readonly needsFirst?: boolean;
  /** As `PeakRule.severity`, from a value for each signal. */
  severity(values: ArrayLike<number>): number;
  judge(values: readonly number[], sheet: Worksheet): Verdict;
}

/**
 * Peak rules on all the signals, on the rest without each one, and on each alone. They run all the
 * time, so a peak that exceeds without a lost signal is not missed while the loss is still unnoticed.
 */
export function rulesOn(twin: TwinContext, demand: PartialDemand): PeakRule[] {
  const { signals, needsFirst, slowSignal, group } = demand;
  // The first of a rule's signals gives the times, so it must be the fastest.
  const all = [...signals.keys()].sort((a, b) => signals[a]!.periodMs - signals[b]!.periodMs);
  // The whole comes last, so that the others have had a block by the time that it is judged.
  const subsets = [...all.map((i) => [i]), ...all.map((lost) => all.filter((i) => i !== lost)), all].filter(
    (subset) => (needsFirst ? subset.includes(0) : subset.length > 0),
  );
  return [...new Map(subsets.map((subset) => [subset.join(), subset])).values()].map((subset) => {
    const values = new Float64Array(signals.length);
    return {
      signals: subset.map((i) => signals[i]!),
      slowSignal,
      group: group && `${group} ${subset.toSorted().join()}`,
      severity(columns, index) {
        for (let k = 0; k < subset.length; k++) values[subset[k]!] = columns[k]![index]!;
        return demand.severity(values);
      },
      evaluate: (samples) =>
        evaluationOn(twin, (sheet) =>
          demand.judge(
            signals.map(({ id, unit }, i) =>
              subset.includes(i) ? sheet.measured(id, samples[subset.indexOf(i)]!, unit).value : 0,
            ),
            sheet,
          ),
        ),
    };
  });
}

export const worstVerdict = (verdicts: readonly Verdict[]): Verdict =>
  verdicts.reduce((worst, other) => (utilisationOf(other) > utilisationOf(worst) ? other : worst));

/**
 * For a load that the platform file says too little about. `known` leaves it out and `atMost` has it
 * at the most that it can be. Where only the second exceeds, the check is a lower bound.
 */
export function unlessDecisive(
  twin: TwinContext,
  sheet: Worksheet,
  checkId: string,
  { known, atMost, reason }: { known: Verdict; atMost: number; reason: string },
): Verdict {
  const { exceededAt } = twin.checks.levelsOf(checkId);
  if (utilisationOf(known) < exceededAt && atMost >= exceededAt) sheet.lack(reason);
  return known;
}

/** Lines cannot push, so a reading under zero takes nothing off the sum. */
export function summedTension(tensionsKN: ArrayLike<number>): number {
  let sumKN = 0;
  for (let i = 0; i < tensionsKN.length; i++) sumKN += Math.max(0, tensionsKN[i]!);
  return sumKN;
}
