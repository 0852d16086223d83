import type { Command } from 'commander';
import { parseList, parsePositive } from '../flag-values';
import { describeAccounts } from '../logger-files/describe-accounts';
import { addFileFlags } from '../logger-files/file-flags';
import { printResult } from '../output/print';
import type { ReplayFlags } from '../replay';
import { brokerLoginOptions, defaultPorts, setting } from '../services/flags';

export function replayCommand(program: Command): void {
  const command = program
    .command('replay')
    .description('send logger files into a running system; doing it twice adds nothing')
    .requiredOption('--platform <file>', 'the platform file')
    .option('--speed <times>', 'times real time, or "max" (default: max)', (text) =>
      text === 'max' ? Infinity : parsePositive(text),
    )
    .addOption(
      setting('--mqtt-url <url>', `the broker (default: mqtt://127.0.0.1:${defaultPorts.mqtt})`).argParser(
        parseList,
      ),
    );
  for (const option of brokerLoginOptions()) command.addOption(option);
  addFileFlags(command)
    .option('--json', 'print the result as JSON')
    .action(async (files: string[], flags: ReplayFlags & { json?: boolean }) => {
      const { replayFiles } = await import('../replay');
      const result = await replayFiles(files, {
        mqttUrl: [`mqtt://127.0.0.1:${defaultPorts.mqtt}`],
        ...flags,
      });
      printResult(result, flags.json, ({ samples, messages, platform, from, to, files: accounts, notes }) => [
        `The broker has taken ${samples} samples of ${platform}, from ${from} to ${to}, in ${messages} messages.`,
        ...describeAccounts(accounts),
        ...notes,
      ]);
    });
}
