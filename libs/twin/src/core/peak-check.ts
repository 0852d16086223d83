import type { AlignedRun } from './aligner';
import type { CheckDefinition, Evaluation } from './check';
import type { Check } from './check-board';
import type { TwinContext } from './context';
import type { Signal } from './signal';
import { UnknownInput } from './working';

const windowMs = 10_000;

export interface PeakRule {
  readonly signals: readonly Signal[];
  /** Ranks samples: any number that rises with the utilisation. It runs for every sample, so keep it light. */
  severity(columns: readonly Float64Array[], index: number): number;
  /** Judges one sample: a value for each signal. */
  evaluate(values: readonly number[]): Omit<Evaluation, 'timeMs' | 'asOfMs'>;
}

interface Peak {
  readonly timeMs: number;
  readonly severity: number;
  readonly values: readonly number[];
}

/**
 * The samples of a run that can be the worst of some window ending later: those after `afterMs`
 * that no later one outranks, oldest first. Also the worst of the samples before them.
 */
function scan(
  run: AlignedRun,
  rule: PeakRule,
  afterMs: number,
): { recent: Peak[]; earlier: Peak | undefined } {
  const { startMs, periodMs, columns } = run;
  const peakAt = (i: number, severity: number): Peak => ({
    timeMs: startMs + i * periodMs,
    severity,
    values: columns.map((column) => column[i]!),
  });
  const recent: Peak[] = [];
  let i = columns[0]!.length - 1;
  for (let worst = -Infinity; i >= 0 && startMs + i * periodMs > afterMs; i--) {
    const severity = rule.severity(columns, i);
    if (severity > worst) recent.push(peakAt(i, (worst = severity)));
  }
  let worstIndex = -1;
  let worst = -Infinity;
  for (; i >= 0; i--) {
    const severity = rule.severity(columns, i);
    if (!(severity > worst)) continue;
    worst = severity;
    worstIndex = i;
  }
  return { recent: recent.toReversed(), earlier: worstIndex < 0 ? undefined : peakAt(worstIndex, worst) };
}

/** Adds `added` to peaks in time order, dropping those that a later one outranks. */
function merge(peaks: Peak[], added: Peak[]): Peak[] {
  const inOrder = added.length === 0 || peaks.length === 0 || peaks.at(-1)!.timeMs < added[0]!.timeMs;
  const kept = inOrder ? peaks : [];
  for (const peak of inOrder ? added : [...peaks, ...added].toSorted((a, b) => a.timeMs - b.timeMs)) {
    while (kept.length > 0 && kept.at(-1)!.severity <= peak.severity) kept.pop();
    kept.push(peak);
  }
  return kept;
}

/**
 * A check on fast signals. It looks at every sample, shows the worst of the last 10 s, and reports
 * a peak before that, in a long or late block, at its own time.
 */
export function addPeakCheck(twin: TwinContext, definition: CheckDefinition, rule: PeakRule): Check {
  const staleAfterMs = Math.max(...rule.signals.map((signal) => signal.staleAfterMs));
  let peaks: Peak[] = [];
  let newestMs = -Infinity;
  let heardAtMs = -Infinity;
  let known = false;

  const evaluationOf = (peak: Peak, asOfMs = peak.timeMs): Evaluation => ({
    timeMs: peak.timeMs,
    asOfMs,
    ...rule.evaluate(peak.values),
  });

  const check = twin.checks.add(definition, () => {
    known = false;
    for (const signal of rule.signals) twin.requireFresh(signal);
    heardAtMs = Math.min(heardAtMs, twin.nowMs);
    if (peaks.length === 0 || twin.nowMs - heardAtMs > staleAfterMs) {
      throw new UnknownInput(
        `${rule.signals.map((signal) => signal.id).join(', ')} gave no usable samples with matching times`,
      );
    }
    known = true;
    return evaluationOf(peaks[0]!, newestMs);
  });

  twin.signals.subscribeAligned(rule.signals, (run, { kind, receivedMs }) => {
    const fresh = twin.nowMs - receivedMs <= staleAfterMs;
    const live = kind === 'live' && fresh;
    const worstBefore = peaks[0];
    if (live) {
      const lastMs = run.startMs + (run.columns[0]!.length - 1) * run.periodMs;
      if (lastMs < newestMs) peaks = [];
      [newestMs, heardAtMs] = [lastMs, receivedMs];
      while (peaks.length > 0 && peaks[0]!.timeMs <= newestMs - windowMs) peaks.shift();
    }
    // A late or repeated sample inside the window still counts: a logger's jitter must not hide a peak.
    const insideWindow = live || (known && fresh && run.startMs <= newestMs + run.periodMs);
    const { recent, earlier } = scan(run, rule, insideWindow ? newestMs - windowMs : Infinity);
    if (earlier !== undefined && kind !== 'repeat') {
      const span = [run.startMs, Math.max(run.startMs, newestMs - windowMs)] as const;
      check.reportPeak(() => ({ ...evaluationOf(earlier), span }), live ? 'live' : 'late');
    }
    peaks = merge(peaks, recent);
    if (peaks[0] !== worstBefore || (live && !known)) check.refresh();
  });
  return check;
}
