import type { Command } from 'commander';
import { parseList, parsePositive } from '../flag-values';
import { addFileFlags } from '../logger-files/file-flags';
import { printResult } from '../output/print';
import type { IdentifyFlags } from '../structure/identify';

export function identifyCommand(program: Command): void {
  addFileFlags(
    program
      .command('identify')
      .description('natural frequencies, damping and shapes from records of ambient vibration'),
  )
    .option('--only <columns>', 'the columns to use (default: all)', parseList)
    .option('--from <hz>', 'the lowest frequency to look at', parsePositive)
    .option('--to <hz>', 'the highest', parsePositive)
    .option('--json', 'print the result as JSON')
    .action(async (files: string[], flags: IdentifyFlags & { json?: boolean }) => {
      const { identifyFiles, describeIdentified } = await import('../structure/identify');
      printResult(await identifyFiles(files, flags), flags.json, describeIdentified);
    });
}
