import { loadPlatform } from '@plimsoll/platform';
import type { FileFlags } from '../logger-files/file-flags';
import { readAhead } from '../logger-files/read-ahead';
import { type Analysis, analyze } from './analysis';
import { type CurveFlags, describeColumns } from './columns';

export { describeAnalysis } from './describe-analysis';

export type AnalyzeFlags = FileFlags & CurveFlags & { readonly platform?: string };

export async function analyzeFiles(files: readonly string[], flags: AnalyzeFlags): Promise<Analysis> {
  const platform = flags.platform === undefined ? undefined : loadPlatform(flags.platform);
  const notes = new Set<string>();
  const blocks = readAhead(files, flags, { platform, notes, blockMs: platform ? undefined : Infinity });
  const analysis = await (platform ? analyze(blocks, platform) : describeColumns(blocks, flags));
  return { ...analysis, notes: [...notes, ...analysis.notes] };
}
