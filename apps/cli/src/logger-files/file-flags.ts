import type { ReadOptions } from '@plimsoll/feeds';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseList, parsePositive, parseTime } from '../flag-values';

export type FileFlags = Omit<ReadOptions, 'platform' | 'note' | 'onBytes' | 'onAccount'>;

function parseEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InvalidArgumentError('Give a name such as utf-8, windows-1251 or windows-1252.');
  }
}

/** The flags that settle what a logger file leaves open. */
export function addFileFlags(command: Command): Command {
  return command
    .argument(
      '<file...>',
      'tables (CSV, xlsx), or TDMS, LabVIEW, catman, Campbell, NetCDF, NDBC, Datawell, Spotter or NMEA files, gzipped or not, in any order',
    )
    .option('--columns <names>', 'names for the columns, such as time,eta,- ("-" skips one)', parseList)
    .option(
      '--rate <hz>',
      "rows a second, for a file without times (default: the channel's rate)",
      parsePositive,
    )
    .option('--start <time>', 'the time of the first row, for a file that names no day', parseTime)
    .option(
      '--timezone <zone>',
      'the zone of times that state none, such as Europe/Oslo or +03:00 (default: UTC)',
    )
    .addOption(
      new Option('--date-order <order>', 'whether 03/04/2026 has the day or the month first').choices([
        'dmy',
        'mdy',
      ]),
    )
    .addOption(
      new Option('--repeated-hour <pass>', 'which pass a local time is in when the clocks go back').choices([
        'earlier',
        'later',
      ]),
    )
    .addOption(
      new Option('--units <source>', "which is right where a header's unit is not the channel's").choices([
        'file',
        'channel',
      ]),
    )
    .option(
      '--missing <values>',
      'what stands for "no sample": -9999, or sg1=-9999 for one column; "none" stops guesses',
      parseList,
    )
    .option('--encoding <name>', 'the text encoding (default: detected)', parseEncoding)
    .option('--sheet <name>', 'the sheet of a workbook (default: the first with numbers)');
}
