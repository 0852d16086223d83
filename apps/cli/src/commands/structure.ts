import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseList, parsePositive, parseWholeNumber } from '../flag-values';
import { printResult } from '../output/print';
import type { ModesFlags } from '../structure/modes';
import type { WaveFlags } from '../structure/wave';

function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

export function structureCommands(program: Command): void {
  const structure = program
    .command('structure')
    .description("work on the frame in a platform file's `structure`");
  structure
    .command('modes')
    .description("the frame's mass and natural frequencies")
    .argument('<file>', 'a platform file')
    .option('--dry', 'steel and point masses only: no added mass, flooding or growth')
    .option('--without <member>', 'leave a member out; may be repeated', parseList)
    .option('--count <number>', 'how many modes (default: structure.modes)', parseWholeNumber)
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: ModesFlags & { json?: boolean }) => {
      const { modesOfFile, describeModes } = await import('../structure/modes');
      printResult(modesOfFile(file, flags), flags.json, describeModes);
    });
  structure
    .command('wave')
    .description('the load of one regular wave on the rigid frame, unfactored')
    .argument('<file>', 'a platform file')
    .requiredOption('--height <metres>', 'from trough to crest', parsePositive)
    .requiredOption('--period <seconds>', "the wave's period", parsePositive)
    .option('--towards <degrees>', "the way that it runs, from the frame's x towards its y", parseNumber, 0)
    .option(
      '--current <m/s>',
      'even over the depth, and running with the wave (default: site.currentMs, or none)',
      parseNumber,
    )
    .addOption(
      new Option('--theory <name>', 'the wave theory')
        .choices(['linear-wheeler', 'stream-function'])
        .default('stream-function'),
    )
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: WaveFlags & { json?: boolean }) => {
      const { waveOnFile, describeWave } = await import('../structure/wave');
      printResult(waveOnFile(file, flags), flags.json, describeWave);
    });
}
