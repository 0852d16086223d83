import { type Command, InvalidArgumentError, Option } from 'commander';
import { addApiFlags } from '../api-client';
import { parseList, parsePositive, parseWholeNumber } from '../flag-values';
import { printResult } from '../output/print';
import type { FitFlags } from '../structure/fit';
import type { GaugesFlags } from '../structure/gauges';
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
  addApiFlags(
    structure
      .command('fit')
      .description(
        'the deck mass and support stiffness that fit the measured frequencies; it changes nothing',
      ),
  )
    .argument('[file]', 'a platform file, with --hz; without it, the modes that a running system tracks')
    .option('--hz <frequencies>', 'the measured ones, such as 0.61,0.62,1.45', (text) =>
      parseList(text).map(parsePositive),
    )
    .addOption(
      new Option('--only <setting>', 'leave the other as it is').choices([
        'deckMassFactor',
        'supportStiffnessFactor',
      ]),
    )
    .option('--json', 'print the result as JSON')
    .action(async (file: string | undefined, flags: FitFlags & { json?: boolean }) => {
      const { fitOf, describeFit } = await import('../structure/fit');
      printResult(await fitOf(file, flags), flags.json, describeFit);
    });
  structure
    .command('gauges')
    .description('what the gauges see of the frame, and where more would help most')
    .argument('<file>', 'a platform file')
    .option('--count <number>', 'how many member ends to suggest', parseWholeNumber, 5)
    .option(
      '--above <metres>',
      'only places above this height, such as 2 to keep out of the water',
      parseNumber,
    )
    .option('--json', 'print the result as JSON')
    .action(async (file: string, flags: GaugesFlags & { json?: boolean }) => {
      const { gaugesOfFile, describeGauges } = await import('../structure/gauges');
      printResult(gaugesOfFile(file, flags), flags.json, describeGauges);
    });
}
