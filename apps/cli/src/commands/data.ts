import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { dataFiles, type DataPart } from '../data-folder';
import { parseWholeNumber } from '../flag-values';
import { printResult } from '../output/print';
import { formatSection } from '../output/table';
import { dataOption } from '../services/flags';

interface DataFlags {
  readonly data: string;
  readonly json?: boolean;
}

const journalReplaced =
  'The replaced journal may hold samples that InfluxDB and assess never got. Unless it was damaged, move it back with its -wal and -shm files before ingest starts.';

/** The commands that work on a data folder. */
export function dataCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .addOption(dataOption())
      .option('--json', 'print the result as JSON');
  command('backup', 'copy the ledger, alarms, journal and accounts, also of a running system')
    .argument('<folder>', 'a new folder')
    .action(async (folder: string, { data, json }: DataFlags) => {
      const { backUp } = await import('../backup');
      printResult({ folder, files: backUp(data, folder) }, json, ({ files }) => [
        `${folder} now holds ${files.join(', ')}. InfluxDB is backed up by its own tools.`,
      ]);
    });
  command('restore', 'put a backup into a data folder, with the services stopped')
    .argument('<folder>', 'the backup')
    .addOption(
      new Option('--only <part>', 'one file alone; the others stay as they are').choices(
        Object.keys(dataFiles),
      ),
    )
    .action(async (folder: string, { data, json, only }: DataFlags & { only?: DataPart }) => {
      const { restore } = await import('../backup');
      printResult(restore(folder, data, only), json, ({ files, replaced }) => [
        `Restored ${files.join(', ')}.${replaced ? ` What was replaced is in ${replaced}.` : ''}`,
        ...(files.includes(dataFiles.state)
          ? ['Once samples flow again, the time since the backup is filled in from InfluxDB.']
          : []),
        ...(replaced && existsSync(join(replaced, dataFiles.journal)) ? [journalReplaced] : []),
      ]);
    });
  command('dead-letters', 'list the messages that ingest refused, newest first')
    .option('--limit <count>', 'how many', parseWholeNumber, 50)
    .action(async ({ data, json, limit }: DataFlags & { limit: number }) => {
      const { readDeadLetters } = await import('@plimsoll/ingest');
      printResult(
        { deadLetters: readDeadLetters(join(data, dataFiles.journal), limit) },
        json,
        ({ deadLetters }) =>
          deadLetters.length === 0
            ? ['Nothing has been refused.']
            : formatSection(
                'Refused',
                ['time', 'topic', 'reason'],
                deadLetters.map(({ time, topic, reason }) => [time, topic, reason]),
              ),
      );
    });
}
