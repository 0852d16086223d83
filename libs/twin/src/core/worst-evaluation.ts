import type { Evaluation } from './check';
import { isLackOfInput, UnknownInput } from './working';

export interface Candidate {
  /** The candidates of one group stand in for each other: one of them is enough. */
  readonly group?: string;
  evaluate(): Evaluation;
}

export function utilisationOf({
  utilisation,
  demand,
  capacity,
}: Pick<Evaluation, 'utilisation' | 'demand' | 'capacity'>): number {
  return utilisation ?? (capacity <= 0 && demand > 0 ? Infinity : demand / capacity);
}

/** The worst of those that can be evaluated, and of equals the last. It is a lower bound if another cannot. */
export function worstEvaluation(candidates: readonly Candidate[]): Evaluation {
  if (candidates.length === 1) return candidates[0]!.evaluate();
  const known: { group?: string; evaluation: Evaluation }[] = [];
  const unknown: { group?: string; reason: string }[] = [];
  for (const { group, evaluate } of candidates) {
    try {
      known.push({ group, evaluation: evaluate() });
    } catch (error) {
      if (!isLackOfInput(error)) throw error;
      unknown.push({ group, reason: error.message });
    }
  }
  const evaluations = known.map(({ evaluation }) => evaluation);
  const reasons = [
    ...unknown
      .filter(({ group }) => group === undefined || !known.some((other) => other.group === group))
      .map(({ reason }) => reason),
    ...evaluations.flatMap(({ lacking }) => lacking?.split('; ') ?? []),
  ];
  const lacking = [...new Set(reasons)].join('; ') || undefined;
  if (evaluations.length === 0) throw new UnknownInput(lacking);
  return {
    ...evaluations.reduce((worst, other) => (utilisationOf(other) >= utilisationOf(worst) ? other : worst)),
    asOfMs: Math.max(...evaluations.map(({ asOfMs, timeMs }) => asOfMs ?? timeMs)),
    lacking,
  };
}
