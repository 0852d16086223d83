import type { Command } from 'commander';
import { parsePositive, parseWholeNumber } from '../flag-values';
import type { DemoFlags } from '../demo/demo';
import { addServiceFlags, setting } from '../services/flags';

export function demoCommand(program: Command): void {
  const command = program
    .command('demo')
    .description('run five simulated platforms through a storm')
    .addOption(setting('--data <dir>', 'the data folder (default: a temporary one, removed at the end)'))
    .option('--history-hours <hours>', 'how much of the storm has gone before', parsePositive, 2)
    .option('--seed <number>', 'another seed gives other waves', parseWholeNumber, 1);
  addServiceFlags(command, { logLevel: 'warn' }).action(async (flags: DemoFlags, given: Command) => {
    const { runDemo } = await import('../demo/demo');
    await runDemo(flags, (name) => given.getOptionValueSource(name) === 'default');
  });
}
