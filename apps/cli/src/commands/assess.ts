import type { Command } from 'commander';
import { addPlatformFlags, addServiceFlags, type PlatformFlags, type ServiceFlags } from '../services/flags';
import { keepSpaceForNewObjectsSmall } from '../services/memory-tuning';

export function assessCommand(program: Command): void {
  const command = program
    .command('assess')
    .description('run assess alone: fatigue, checks, alarms and the API');
  addServiceFlags(addPlatformFlags(command), {
    without: ['influx-port', 'journal-size', 'no-influx-samples'],
  }).action(async (flags: PlatformFlags & ServiceFlags) => {
    keepSpaceForNewObjectsSmall();
    const { serve } = await import('../services/serve');
    await serve(['assess'], flags);
  });
}
