import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FileAccount } from '@plimsoll/feeds';
import { loadPlatform } from '@plimsoll/platform';
import type { FileFlags } from '../logger-files/file-flags';
import { readAhead } from '../logger-files/read-ahead';
import { tuneMemory } from '../services/memory-tuning';
import { analyze } from './analysis';
import { type CurveFlags, describeColumns } from './columns';
import type { FileAnalysis } from './describe-analysis';
import { matricesAsCsv } from './matrices';

export { describeAnalysis } from './describe-analysis';

export type AnalyzeFlags = FileFlags & CurveFlags & { readonly platform?: string };

export async function analyzeFiles(files: readonly string[], flags: AnalyzeFlags): Promise<FileAnalysis> {
  if (flags.matrixCsv !== undefined && files.some((file) => resolve(file) === resolve(flags.matrixCsv!)))
    throw new Error(
      `--matrix-csv would write over ${flags.matrixCsv}, which is to be read. Give it a new file.`,
    );
  tuneMemory(false);
  const platform = flags.platform === undefined ? undefined : loadPlatform(flags.platform);
  const notes = new Set<string>();
  const accounts: FileAccount[] = [];
  const blocks = readAhead(files, flags, {
    platform,
    notes,
    accounts,
    blockMs: platform ? undefined : Infinity,
  });
  const analysis = await (platform ? analyze(blocks, platform, flags) : describeColumns(blocks, flags));
  if (flags.matrixCsv !== undefined) writeFileSync(flags.matrixCsv, matricesAsCsv(analysis.matrices!));
  return { files: accounts, ...analysis, notes: [...notes, ...analysis.notes] };
}
