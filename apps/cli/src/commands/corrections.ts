import type { CorrectionEntry } from '@plimsoll/twin';
import { type Command, InvalidArgumentError } from 'commander';
import { addApiFlags, ApiClient, type ApiFlags } from '../api-client';
import { parseTime, parseWholeNumber } from '../flag-values';
import { printResult } from '../output/print';
import { formatSection } from '../output/table';

interface Flags extends ApiFlags {
  readonly reason?: string;
  readonly from?: string;
  readonly to?: string;
  readonly arrivedFrom?: string;
  readonly arrivedTo?: string;
  readonly bySeconds?: number;
  readonly json?: boolean;
}

const isoTime = (text: string): string => new Date(parseTime(text)).toISOString();

function parseSeconds(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number of seconds, such as -15.');
}

function whatOf({ kind, bySeconds, correction }: CorrectionEntry): string {
  if (kind === 'withdraw') return `withdraw ${correction}`;
  return kind === 'shift' ? `shift by ${bySeconds} s` : kind;
}

function describe(entries: readonly CorrectionEntry[]): string[] {
  if (entries.length === 0) return ['The record has no corrections.'];
  return [
    ...formatSection(
      'Corrections',
      ['id', 'what', 'channel', 'from', 'to', 'state', 'by', 'when', 'why'],
      entries.map((entry) => [
        entry.id,
        whatOf(entry),
        entry.channel,
        entry.from,
        entry.to,
        entry.withdrawnBy === null
          ? entry.isApplied
            ? 'applied'
            : 'waiting'
          : `withdrawn by ${entry.withdrawnBy}`,
        entry.by,
        entry.time.slice(0, 16),
        entry.reason,
      ]),
    ),
    ...(entries.every(({ isApplied }) => isApplied)
      ? []
      : [
          'The damage is not changed yet. "plimsoll reassess --corrections-only" shows the difference, and with --apply makes it.',
        ]),
  ];
}

async function send(flags: Flags, body: object): Promise<void> {
  const api = new ApiClient(flags);
  const entry = await api.json<CorrectionEntry>(`${await api.platformPath()}/corrections`, {
    ...body,
    reason: flags.reason,
  });
  printResult(entry, flags.json, () => describe([entry]));
}

export function correctionsCommands(program: Command): void {
  const corrections = program
    .command('corrections')
    .description('correct the stored record, or list its corrections');
  const add = (name: string, description: string, isDefault = false): Command =>
    addApiFlags(corrections.command(name, { isDefault }).description(description)).option(
      '--json',
      'print the result as JSON',
    );
  const signed = (name: string, description: string): Command =>
    add(name, description).requiredOption('--reason <text>', 'why, for whoever reads the record later');
  const ofSamples = (kind: string, description: string): Command =>
    signed(kind, description)
      .argument('<channel>', "the channel's id")
      .requiredOption('--from <time>', 'the start of the period, as the samples are stamped', isoTime)
      .requiredOption('--to <time>', 'its end, which is not part of it', isoTime)
      .option('--arrived-from <time>', 'only samples that arrived from then on', isoTime)
      .option('--arrived-to <time>', 'only samples that arrived before then', isoTime)
      .action((channel: string, flags: Flags) => {
        const { from, to, arrivedFrom, arrivedTo, bySeconds } = flags;
        return send(flags, { kind, channel, from, to, arrivedFrom, arrivedTo, bySeconds });
      });

  add('list', 'list them, oldest first', true).action(async (flags: Flags) => {
    const api = new ApiClient(flags);
    const answer = await api.json<{ corrections: CorrectionEntry[] }>(
      `${await api.platformPath()}/corrections`,
    );
    printResult(answer, flags.json, () => describe(answer.corrections));
  });
  ofSamples('exclude', 'leave a period of a channel out, so that it is a hole and is estimated');
  ofSamples('shift', "put right the times of a period in which a logger's clock was wrong").requiredOption(
    '--by-seconds <seconds>',
    'what is added to the times; negative where the clock was fast',
    parseSeconds,
  );
  ofSamples('release', 'count the samples of a period that were held back or in conflict');
  signed('withdraw', 'take a correction back; it stays on record')
    .argument('<id>', "the correction's id", parseWholeNumber)
    .action((correction: number, flags: Flags) => send(flags, { kind: 'withdraw', correction }));
}
