import { type Command, Option } from 'commander';
import type { AnalyzeFlags } from '../analysis';
import { parsePositive } from '../flag-values';
import { addFileFlags } from '../logger-files/file-flags';
import { printResult } from '../output/print';

const withoutPlatform = (flags: string, description: string): Option =>
  new Option(flags, description).conflicts('platform');

export function analyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .description('assess logger files, with no service running')
    .option('--platform <file>', 'the platform file; without it, only what is in each column');
  addFileFlags(command)
    .addOption(
      withoutPlatform(
        '--curve <name>',
        "without --platform: each column's cycles and damage on this S-N curve, such as dnv-c203/D/air",
      ),
    )
    .addOption(
      withoutPlatform('--scale <mpa>', 'with --curve or --matrix: the MPa in one unit of the file').argParser(
        parsePositive,
      ),
    )
    .addOption(
      withoutPlatform('--scf <factor>', 'with --curve: the stress concentration factor').argParser(
        parsePositive,
      ),
    )
    .addOption(withoutPlatform('--thickness <mm>', 'with --curve: the thickness').argParser(parsePositive))
    .option('--matrix', "each joint's cycles by range and mean; without --platform, each column's")
    .option('--matrix-csv <file>', 'also write those matrices to this file')
    .option('--bin <width>', 'the width of their bins (default: chosen to fit the cycles)', parsePositive)
    .option('--json', 'print the result as JSON')
    .action(async (files: string[], flags: AnalyzeFlags & { json?: boolean }) => {
      const { analyzeFiles, describeAnalysis } = await import('../analysis');
      printResult(await analyzeFiles(files, flags), flags.json, describeAnalysis);
    });
}
