import type { Command } from 'commander';
import { printResult } from '../output/print';

export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('validate platform files, and list the checks that they turn on')
    .argument('<file...>', 'platform files, or folders of them')
    .option('--data <dir>', 'also say what a start with them would do to the record in this data folder')
    .option('--json', 'print the result as JSON')
    .action(async (paths: string[], flags: { data?: string; json?: boolean }) => {
      const { checkPlatformFiles, describeCheckedFiles } = await import('../platform-check');
      const [checked, { data }] = [checkPlatformFiles(paths), flags];
      if (data === undefined) return printResult(checked, flags.json, describeCheckedFiles);
      const { checkAgainstRecord, describeEffects } = await import('../record-check');
      const platforms = checked.platforms.map((one) => ({
        ...one,
        record: checkAgainstRecord(one.file, data),
      }));
      printResult({ ...checked, platforms }, flags.json, () => [
        ...describeCheckedFiles(checked),
        ...platforms.map(({ id, record }) => describeEffects(id, record)),
      ]);
    });
}
