import { byteOrderMark, type Cell, csvLine } from '@plimsoll/platform';
import {
  type InspectionPlan,
  type JointPlan,
  jointReliability,
  Life,
  type LifeReview,
  Planner,
  type PlanOptions,
  type ReliabilityOptions,
} from '@plimsoll/twin';
import { type JobContext, onStoredTwin } from '../jobs/job';

const columns: Record<string, (joint: JointPlan) => Cell | boolean | null | undefined> = {
  point: (joint) => joint.id,
  name: (joint) => joint.name,
  state: (joint) => joint.state,
  consequence: (joint) => joint.consequence,
  target: (joint) => joint.target,
  annualProbability: (joint) => joint.annualProbability,
  probabilityOfFailure: (joint) => joint.probabilityOfFailure,
  dueOn: (joint) => joint.dueOn,
  nextOn: (joint) => joint.inspections[0],
  method: (joint) => joint.method,
  inspections: (joint) => joint.inspections.join(' '),
  reaches: (joint) => joint.reaches,
  holdsUntil: (joint) => joint.holdsUntil,
  damage: (joint) => joint.damage,
  damagePerYear: (joint) => joint.damagePerYear,
  damageAtEnd: (joint) => joint.damageAtEnd,
  allowableDamage: (joint) => joint.allowableDamage,
  crackDepthMm: (joint) => joint.crack?.depthMm,
  yearsToThroughP10: (joint) => joint.crack?.yearsToThrough?.p10,
  designDueOn: (joint) => joint.design?.dueOn,
  designInspections: (joint) => joint.design?.inspections.join(' '),
  designReaches: (joint) => joint.design?.reaches,
  notes: (joint) => [joint.reason, joint.crack?.note, ...joint.warnings].filter(Boolean).join(' '),
};

function planCsv({ joints }: InspectionPlan): string {
  const cellsOf = (joint: JointPlan): Cell[] =>
    Object.values(columns).map((cellOf) => {
      const cell = cellOf(joint) ?? '';
      return typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : cell;
    });
  return byteOrderMark + [Object.keys(columns), ...joints.map(cellsOf)].map(csvLine).join('');
}

const plan = (options: PlanOptions, context: JobContext): Promise<InspectionPlan> =>
  context.stored(({ twin }) => new Planner(twin, options).plan(context.throwIfCancelled));

export const lifeJobs = {
  lives: onStoredTwin((twin) => twin.part(Life).results()),
  plan,
  planCsv: async (options: PlanOptions, context: JobContext) => planCsv(await plan(options, context)),
  reliability: onStoredTwin((twin, { point, ...options }: ReliabilityOptions & { readonly point: string }) =>
    jointReliability(twin, point, options),
  ),
  lifeReview: (_: undefined, context: JobContext): Promise<LifeReview> =>
    context.stored(({ twin }) => ({
      plan: new Planner(twin).plan(context.throwIfCancelled),
      lives: twin.part(Life).results(),
    })),
};
