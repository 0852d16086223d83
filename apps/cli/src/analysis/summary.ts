import { formatSection } from '../output/table';
import type { AnalysedPoint } from './analysis';
import type { AnalysedCheck } from './worst-checks';

export const mostRows = 30;
/** Of one kind of check in one state, where there are more than `mostRows` checks. */
const mostAlike = 10;

const states = ['exceeded', 'warning', 'unknown', 'ok'] as const;

const utilisationOf = ({ utilisation, atLeast }: AnalysedCheck): number => utilisation ?? atLeast ?? -1;

const worstFirst = (checks: readonly AnalysedCheck[]): AnalysedCheck[] =>
  checks.toSorted(
    (a, b) => states.indexOf(a.state) - states.indexOf(b.state) || utilisationOf(b) - utilisationOf(a),
  );

/** By the share of the allowable damage that the record took. A point without samples or a model comes last. */
export function worstPoints(points: readonly AnalysedPoint[]): AnalysedPoint[] {
  const shareOf = ({
    samples,
    damage,
    modelledDamage = 0,
    estimatedDamage = 0,
    allowableDamage = 1,
  }: AnalysedPoint): number =>
    samples === 0 && modelledDamage === 0
      ? -1
      : ((damage ?? 0) + modelledDamage + estimatedDamage) / allowableDamage;
  return points.toSorted((a, b) => shareOf(b) - shareOf(a));
}

/** Worst first. Among many, the worst few of each kind and state, so that no kind hides another. */
export function worstChecks(checks: readonly AnalysedCheck[]): AnalysedCheck[] {
  const shown = new Map<string, number>();
  return worstFirst(checks).filter(({ kind, state }) => {
    const key = `${kind} ${state}`;
    return shown.set(key, (shown.get(key) ?? 0) + 1).get(key)! <= mostAlike || checks.length <= mostRows;
  });
}

/** How many of each kind are in each state, where `worstChecks` leaves some out. */
export function checkSummary(checks: readonly AnalysedCheck[]): string[] {
  if (worstChecks(checks).length === checks.length) return [];
  const sorted = worstFirst(checks);
  const rows = [...new Set(sorted.map(({ kind }) => kind))].map((kind) => {
    const alike = sorted.filter((check) => check.kind === kind);
    return [alike[0]!.title, ...states.map((state) => alike.filter((check) => check.state === state).length)];
  });
  return formatSection(
    `All ${checks.length} checks. The next table has the worst ${mostAlike} of each number here, and --json has them all`,
    ['check', ...states],
    rows,
  );
}
