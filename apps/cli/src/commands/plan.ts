import { writeFile } from 'node:fs/promises';
import type { Campaign, InspectionPlan, JointPlan } from '@plimsoll/twin';
import type { Command } from 'commander';
import { addApiFlags, ApiClient, type ApiFlags } from '../api-client';
import { printResult } from '../output/print';
import { formatSection } from '../output/table';

interface PlanFlags extends ApiFlags {
  readonly until?: string;
  readonly method?: string;
  readonly target?: string;
  readonly loadFactor?: string;
  readonly csv?: string | true;
  readonly json?: boolean;
}

const idsShown = 6;
const listed = (ids: readonly string[]): string =>
  ids.slice(0, idsShown).join(', ') + (ids.length > idsShown ? ` and ${ids.length - idsShown} more` : '');
const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
const countOf = (campaigns: readonly Campaign[]): string =>
  `${counted(
    campaigns.reduce((sum, { joints }) => sum + joints.length, 0),
    'inspection',
  )} in ${counted(campaigns.length, 'campaign')}`;

function notesOf({ reason, crack, warnings, damageAtEnd, allowableDamage }: JointPlan): string[] {
  const years = crack?.yearsToThrough;
  return [
    reason,
    crack?.note,
    years &&
      `The crack goes through in ${years.p50.toFixed(1)} years (P10 to P90: ${years.p10.toFixed(1)} to ${years.p90.toFixed(1)}).`,
    (damageAtEnd ?? 0) > allowableDamage && "Its damage passes the rule book's allowable before the end.",
    ...warnings,
  ].filter((note) => typeof note === 'string');
}

function describe({ until, reaches, joints, campaigns, designCampaigns }: InspectionPlan): string[] {
  if (joints.length === 0) return ['No point of this platform has fatigue settings.'];
  const idsWhere = (answer: boolean | null): string =>
    listed(joints.filter((joint) => joint.reaches === answer).map(({ id }) => id));
  const byNote = new Map<string, string[]>();
  for (const joint of joints)
    for (const note of notesOf(joint)) byNote.set(note, [...(byNote.get(note) ?? []), joint.id]);
  const designShort = joints.filter(({ design }) => design?.reaches === false).length;
  return [
    ...formatSection(
      `Joints, up to ${until}`,
      [
        'joint',
        'state',
        'annual probability',
        'target',
        'due by',
        'next',
        'method',
        'inspections',
        'holds until',
        'design: due by',
        'inspections',
      ],
      joints.map(
        ({
          id,
          state,
          annualProbability,
          target,
          dueOn,
          inspections,
          method,
          reaches: holds,
          holdsUntil,
          design,
        }) => [
          id,
          state,
          annualProbability === 0 ? '< 1e-12' : annualProbability?.toExponential(1),
          target.toExponential(0),
          dueOn,
          inspections[0],
          method,
          inspections.length,
          holds ? 'the end' : holdsUntil,
          design?.dueOn,
          design?.inspections.length,
        ],
      ),
    ),
    ...formatSection(
      'Campaigns',
      ['on', 'joints', 'which'],
      campaigns.map(({ on, joints: visited }) => [on, visited.length, listed(visited.map(({ id }) => id))]),
    ),
    [
      `The plan has ${countOf(campaigns)}.`,
      joints.some(({ design }) => design) &&
        `The design's damage alone gives ${countOf(designCampaigns)}${designShort > 0 ? `, and ${designShort} of the joints would fall short` : ''}.`,
      reaches && `Every joint holds its target to ${until}.`,
      idsWhere(false) && `These do not reach ${until} on inspections alone: ${idsWhere(false)}.`,
      idsWhere(null) && `It cannot be told for: ${idsWhere(null)}.`,
    ]
      .filter(Boolean)
      .join(' '),
    ...(byNote.size > 0
      ? [['Notes', ...[...byNote].map(([note, ids]) => `  ${listed(ids)}: ${note}`)].join('\n')]
      : []),
  ];
}

export function planCommand(program: Command): void {
  addApiFlags(
    program.command('plan').description('say which joints to inspect, when and how, from a running system'),
  )
    .option(
      '--until <year>',
      'a year or a date to plan to, as for a life extension (default: the end of the service life)',
    )
    .option('--method <name>', "an inspection method, in place of the platform file's")
    .option('--target <probability>', "an annual probability of failure, in place of each joint's own")
    .option('--load-factor <factor>', 'a factor on the damage to come')
    .option('--csv [file]', 'write a table with a row for each joint (default: named for the platform)')
    .option('--json', 'print the result as JSON')
    .action(async (flags: PlanFlags) => {
      const { until, method, target, loadFactor, csv, json } = flags;
      const api = new ApiClient(flags);
      const path = await api.platformPath();
      const query = new URLSearchParams(
        Object.entries({ until, method, target, loadFactor }).filter(
          (entry): entry is [string, string] => entry[1] !== undefined,
        ),
      );
      if (csv === undefined)
        return printResult(await api.json<InspectionPlan>(`${path}/plan?${query}`), json, describe);
      const bytes = Buffer.from(await (await api.request(`${path}/plan.csv?${query}`)).arrayBuffer());
      const file = csv === true ? `${path.split('/')[2]}-plan.csv` : csv;
      await writeFile(file, bytes);
      printResult({ file, bytes: bytes.length }, json, () => [`Wrote ${file}.`]);
    });
}
