import { settingsForCheck } from '@plimsoll/platform';
import type { AlignedRun } from './aligner';
import type { CheckDefinition, Evaluation } from './check';
import type { Check } from './check-board';
import type { TwinContext } from './context';
import type { ModeRange } from './mode-log';
import { overloadsIn } from './overloads';
import type { Signal } from './signal';
import { UnknownInput } from './working';
import { worstEvaluation } from './worst-evaluation';

const windowMs = 10_000;
/** A slow value as it stands now also serves for a peak this long before. */
const slowHoldsMs = 300_000;

export interface PeakRule {
  readonly signals: readonly Signal[];
  /** The signal behind a slow value that `evaluate` reads. */
  readonly slowSignal?: Signal;
  /** Among a check's several rules, those of one group stand in for each other. */
  readonly group?: string;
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

function peakAt({ startMs, periodMs, columns }: AlignedRun, i: number, severity: number): Peak {
  return { timeMs: startMs + i * periodMs, severity, values: columns.map((column) => column[i]!) };
}

/**
 * The samples of a run that can be the worst of some window ending later: those after `afterMs`
 * that no later one outranks, oldest first. Also how many samples lie before them.
 */
function scan(run: AlignedRun, rule: PeakRule, afterMs: number): { recent: Peak[]; earlier: number } {
  const { startMs, periodMs, columns } = run;
  const recent: Peak[] = [];
  let i = columns[0]!.length - 1;
  for (let worst = -Infinity; i >= 0 && startMs + i * periodMs > afterMs; i--) {
    const severity = rule.severity(columns, i);
    if (severity > worst) recent.push(peakAt(run, i, (worst = severity)));
  }
  return { recent: recent.toReversed(), earlier: i + 1 };
}

function worstOf(run: AlignedRun, rule: PeakRule, from: number, to: number): Peak | undefined {
  let worstIndex = -1;
  let worst = -Infinity;
  for (let i = to - 1; i >= from; i--) {
    const severity = rule.severity(run.columns, i);
    if (!(severity > worst)) continue;
    worst = severity;
    worstIndex = i;
  }
  return worstIndex < 0 ? undefined : peakAt(run, worstIndex, worst);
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

/** Follows one rule's samples for a check. It returns the evaluation of the worst of the last 10 s. */
function watch(
  twin: TwinContext,
  check: Check,
  rule: PeakRule,
  withOtherRules: (own: Evaluation) => Evaluation,
): () => Evaluation {
  const staleAfterMs = Math.max(...rule.signals.map((signal) => signal.staleAfterMs));
  const { slowSignal } = rule;
  let peaks: Peak[] = [];
  let newestMs = -Infinity;
  let heardAtMs = -Infinity;
  let known = false;

  const evaluationOf = (peak: Peak, asOfMs = peak.timeMs): Evaluation =>
    // A worksheet brings the time of the newest sample, which is not the peak's.
    Object.assign({}, rule.evaluate(peak.values), { timeMs: peak.timeMs, asOfMs });

  const present = (): Evaluation => {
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
  };

  /** One of several rules may get its samples just before the others do, and must not call the check unknown for that. */
  const isNews = (own: () => Evaluation, level: 'warningAt' | 'exceededAt'): boolean => {
    let isWhole = true;
    const utilisation = check.utilisationOf(() => {
      const evaluation = withOtherRules(own());
      isWhole = evaluation.lacking === undefined;
      return { ...evaluation, lacking: undefined };
    });
    return isWhole || utilisation >= twin.checks.levelsOf(check.id)[level];
  };

  const isLeftToReview = ({ timeMs }: Peak): boolean =>
    twin.checks.hasReviews &&
    slowSignal?.newest !== undefined &&
    Math.abs(slowSignal.newest.timeMs - timeMs) > Math.max(slowHoldsMs, slowSignal.periodMs);

  const overloadsOf = (run: AlignedRun, from: number, to: number) => {
    const { exceededAt } = twin.checks.levelsOf(check.id);
    const utilisationOf = (peak: Peak): number => check.utilisationOf(() => evaluationOf(peak));
    const { alarms } = twin.platform;
    const { deadband = alarms.deadband } = settingsForCheck(alarms, check.id);
    const severities = Float64Array.from({ length: to - from }, (_, i) =>
      rule.severity(run.columns, from + i),
    );
    const at = (i: number): Peak => peakAt(run, from + i, severities[i]!);
    const timeAt = (i: number): number => run.startMs + (from + i) * run.periodMs;
    return overloadsIn(severities, (i) => utilisationOf(at(i)), exceededAt, exceededAt - deadband).map(
      (one) => ({
        worst: at(one.worst),
        overload: [timeAt(one.from - 1), timeAt(one.to - 1)] as const,
      }),
    );
  };

  const report = (run: AlignedRun, { from, to, mode }: ModeRange, timing: 'live' | 'late'): void => {
    const peak = twin.inMode(mode, () => worstOf(run, rule, from, to));
    const span = [run.startMs, Math.max(run.startMs, newestMs - windowMs)] as const;
    if (peak === undefined || isLeftToReview(peak)) return;
    if (timing === 'live') {
      const own = (): Evaluation => ({ ...evaluationOf(peak), span });
      if (isNews(own, 'warningAt')) check.reportPeak(() => withOtherRules(own()), timing, mode);
      return;
    }
    // Nearly every block of a backlog has no overload, and its highest peak is then evaluated only once.
    let highest: Evaluation | undefined;
    const evaluateHighest = (): Evaluation => (highest ??= Object.assign(evaluationOf(peak), { span }));
    const { exceededAt } = twin.checks.levelsOf(check.id);
    const overloads = twin.inMode(mode, () =>
      check.utilisationOf(evaluateHighest) < exceededAt ? [] : overloadsOf(run, from, to),
    );
    if (overloads.length === 0) check.reportPeak(evaluateHighest, timing, mode);
    for (const { worst, overload } of overloads)
      check.reportPeak(() => Object.assign(evaluationOf(worst), { span, overload }), timing, mode);
  };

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
    if (live) {
      if (earlier > 0) report(run, { from: 0, to: earlier, mode: twin.mode }, 'live');
      // A backlog that is sent in order is live, but may come from another mode.
      if (twin.nowMs - run.startMs > staleAfterMs)
        for (const range of twin.modeLog.over(run, run.columns[0]!.length))
          if (range.mode !== twin.mode) report(run, range, 'late');
    } else if (kind !== 'repeat') {
      for (const range of twin.modeLog.over(run, earlier)) report(run, range, 'late');
    }
    peaks = merge(peaks, recent);
    if (known ? peaks[0] !== worstBefore : live && peaks.length > 0 && isNews(present, 'exceededAt'))
      check.refresh();
  });
  // Uncounted samples can make a check worse, and never known or better.
  twin.signals.subscribeUncounted(rule.signals, (run, { receivedMs }) => {
    const all = { from: 0, to: run.columns[0]!.length, mode: twin.mode };
    if (twin.nowMs - receivedMs > staleAfterMs)
      return twin.modeLog.over(run, all.to).forEach((range) => report(run, range, 'late'));
    const peak = worstOf(run, rule, all.from, all.to);
    if (peak === undefined) return;
    if (check.utilisationOf(() => evaluationOf(peak)) < twin.checks.levelsOf(check.id).warningAt) return;
    if (!known) return report(run, all, 'live');
    peaks = merge(peaks, [{ ...peak, timeMs: newestMs }]);
    check.refresh();
  });
  return present;
}

/**
 * A check on fast signals. It looks at every sample, shows the worst of the last 10 s, and reports
 * a peak before that, in a long or late block, at its own time and by the mode of that time.
 * Of several rules the worst counts, and that is a lower bound while one of them lacks samples.
 */
export function addPeakCheck(twin: TwinContext, definition: CheckDefinition, ...rules: PeakRule[]): Check {
  const worstWith = (given?: PeakRule, own?: Evaluation): Evaluation =>
    worstEvaluation(
      rules.map((rule, i) => ({ group: rule.group, evaluate: rule === given ? () => own! : presents[i]! })),
    );
  const check = twin.checks.add(definition, () => worstWith(), {
    isSlow: rules.some((rule) => rule.slowSignal !== undefined),
  });
  const presents = rules.map((rule) =>
    watch(twin, check, rule, (own) => ({ ...worstWith(rule, own), asOfMs: own.asOfMs, span: own.span })),
  );
  return check;
}
