import { setTimeout as sleep } from 'node:timers/promises';
import type { ReassessmentStatus } from '@plimsoll/assess';
import type { Command } from 'commander';
import { addApiFlags, ApiClient, type ApiFlags, periodOf } from '../api-client';
import { parseTime } from '../flag-values';
import { printResult } from '../output/print';
import { progressBar } from '../output/progress';
import { formatSection } from '../output/table';

interface ReassessFlags extends ApiFlags {
  readonly from?: number;
  readonly to?: number;
  readonly correctionsOnly?: boolean;
  readonly apply?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

function describe({ platform, from, to, state, points, corrections }: ReassessmentStatus): string[] {
  const rows = points.map(({ id, before, after }) => [
    id,
    before.damage,
    after.damage,
    before.damage > 0 ? `${(100 * (after.damage / before.damage - 1)).toFixed(2)}%` : null,
    before.samples,
    after.samples,
  ]);
  return [
    ...formatSection(
      `Damage of ${platform}, from ${from.slice(0, 10)} up to ${to.slice(0, 10)}`,
      ['point', 'in the ledger', 'recounted', 'change', 'samples', 'recounted'],
      rows,
    ),
    ...(corrections.length > 0
      ? [
          `The recount follows new corrections: ${corrections.join(', ')}. An excluded period is estimated, which is not in these figures.`,
        ]
      : []),
    ...points.flatMap(({ id, lacking }) =>
      lacking > 0 ? [`Warning: InfluxDB lacks ${lacking} samples that the ledger of ${id} has.`] : [],
    ),
    state === 'applied'
      ? 'The ledger now has the recount.'
      : 'Nothing was changed. Add --apply to put the recount in the ledger.',
  ];
}

export function reassessCommand(program: Command): void {
  addApiFlags(
    program
      .command('reassess')
      .description('recount fatigue from InfluxDB with the platform file that assess is running'),
  )
    .option('--from <date>', 'the first day, in UTC (default: the first sample)', parseTime)
    .option('--to <date>', 'the day after the last (default: up to now)', parseTime)
    .option('--corrections-only', 'only the joints and days of the corrections that are not applied yet')
    .option('--apply', 'replace the old figures once the recount is complete')
    .option('--force', 'with --apply: even where InfluxDB has fewer samples than the ledger')
    .option('--json', 'print the result as JSON')
    .action(async (flags: ReassessFlags) => {
      const api = new ApiClient(flags);
      const path = `${await api.platformPath()}/reassessment`;
      let status = await api.json<ReassessmentStatus>(path, {
        ...periodOf(flags),
        ...(flags.correctionsOnly && { correctionsOnly: true }),
      });
      const bar = progressBar('Recounting', 1);
      try {
        while (status.state === 'running') {
          await sleep(300);
          const before = status.progress;
          status = await api.json(path);
          bar.advance(status.progress - before);
        }
        if (status.state === 'failed')
          throw new Error(`The recount failed, and nothing was changed. ${status.fault}`);
        if (flags.apply) status = await api.json(`${path}/apply`, { force: flags.force ?? false });
      } finally {
        bar.stop();
        await api.json(`${path}/discard`, {}).catch(() => {});
      }
      printResult(status, flags.json, describe);
    });
}
