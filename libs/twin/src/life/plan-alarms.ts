import { AlarmBoard } from '../alarms';
import { type ResultRow, someOf, type TwinContext } from '../core';
import type { LifeResult } from './life';
import type { InspectionPlan, JointPlan } from './plan';
import { yearMs } from './schedule';

export interface LifeReview {
  readonly plan: InspectionPlan;
  readonly lives: readonly LifeResult[];
}

const known = (
  fields: Record<string, number | string | boolean | null>,
): Record<string, number | string | boolean> =>
  Object.fromEntries(
    Object.entries(fields).flatMap(([name, value]) => (value === null ? [] : [[name, value]])),
  );

/** Raises and clears the alarms of a review that was worked out elsewhere. */
export function reportLifeReview(twin: TwinContext, { plan, lives }: LifeReview): void {
  const alarms = twin.part(AlarmBoard);
  const due = plan.joints.filter(({ state }) => state === 'due');
  const beyond = due.filter(({ dueOn, holdsUntil }) => holdsUntil === dueOn).map(({ id }) => id);
  const unsure = new Set(lives.filter(({ basis }) => basis?.warnings.length).map(({ id }) => id));
  const isShort = due.some(({ id, rateFrom }) => rateFrom === 'record' && unsure.has(id));
  alarms.report(
    'inspection-due:plan',
    due.length > 0 && {
      subject: 'plan',
      priority: 'low',
      members: due.map(({ id }) => id),
      message: `Inspection is due at ${someOf(due.map(({ id }) => id))}.${beyond.length > 0 ? ` At ${someOf(beyond)}, inspection alone does not hold the target.` : ''}${isShort ? ' The record is still short.' : ''} Run "plimsoll plan".`,
    },
  );
  const short = lives
    .filter(({ serviceLife }) => (serviceLife?.utilisation ?? 0) > 1)
    .sort((a, b) => b.serviceLife!.utilisation - a.serviceLife!.utilisation);
  const [worst] = short;
  alarms.report(
    'service-life:plan',
    worst && {
      subject: 'plan',
      priority: 'low',
      members: short.map(({ id }) => id),
      message: `The fatigue life of ${someOf(short.map(({ id }) => id))} is too short for the service life: ${worst.serviceLife!.expectedYears.toFixed(1)} years at ${worst.id}, where ${worst.serviceLife!.requiredYears.toFixed(1)} are required.${worst.basis?.warnings.length ? ' The record is still short.' : ''} Plan its inspection or repair.`,
    },
  );
}

/** A review for the results database. */
export function* lifeReviewRows({ plan, lives }: LifeReview): Generator<ResultRow> {
  const timeMs = Date.parse(plan.time);
  for (const joint of plan.joints) yield planRow(joint, timeMs);
  for (const { id, remainingYears, damagePerYear, basis, serviceLife } of lives) {
    if (remainingYears === null) continue;
    const fields = {
      ...remainingYears,
      damagePerYear,
      recordDays: basis?.recordDays ?? null,
      basis: basis?.method ?? null,
      serviceLifeUtilisation: serviceLife?.utilisation ?? null,
    };
    yield { measurement: 'life', tags: { point: id }, fields: known(fields), timeMs };
  }
}

/** A panel shows each field's last value, so a text that does not apply is written empty. */
function planRow(joint: JointPlan, timeMs: number): ResultRow {
  const {
    id,
    state,
    consequence,
    target,
    probabilityOfFailure,
    annualProbability,
    dueOn,
    method,
    inspections,
    holdsUntil,
    design,
  } = joint;
  const fields = known({
    state,
    consequence,
    target,
    probabilityOfFailure,
    annualProbability,
    dueOn: dueOn ?? '',
    dueInYears: dueOn === null ? null : Math.max(0, Date.parse(dueOn) - timeMs) / yearMs,
    nextOn: inspections[0] ?? '',
    method: method ?? '',
    inspections: inspections.length,
    holdsUntil: holdsUntil ?? '',
    designDueOn: design?.dueOn ?? '',
    designInspections: design?.inspections.length ?? null,
  });
  return { measurement: 'inspection_plan', tags: { point: id }, fields, timeMs };
}
