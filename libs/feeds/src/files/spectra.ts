import { spectrumBlock, spectrumFault, type WaveSpectrum } from '@plimsoll/platform';
import { targetsOf } from './column-targets';
import type { FileBlock } from './file-format';
import { FileError, type FileReading } from './read-options';

export interface TimedSpectrum extends WaveSpectrum {
  /** NaN where it has none. */
  readonly timeMs: number;
  readonly line?: number;
}

const spectraInBatch = 64;

/** The channel that a file's spectra feed, if the platform has one for them. */
export function spectrumChannel(name: string, reading: FileReading): string | undefined {
  return targetsOf([{ name, heading: name, kind: 'wave-spectrum', unit: 'm2/Hz' }], reading, true)[0]?.id;
}

export const noSpectrumChannel = (): FileError =>
  new FileError(
    'holds wave spectra, and no one channel of the platform takes them. Give it one such as "buoy: { kind: wave-spectrum, unit: m2/Hz, rateHz: 0.000556 }" for a spectrum each half hour, or give one of several "column: spectrum".',
  );

/** Each spectrum as a block. One that cannot be used is accounted for as `rows` skipped rows. */
export async function* spectrumBlocks(
  channel: string,
  spectra: Iterable<TimedSpectrum>,
  { account }: FileReading,
  { isDated = true, rows = 1 } = {},
): AsyncGenerator<FileBlock[]> {
  const blocks: FileBlock[] = [];
  for (const spectrum of spectra) {
    const fault = Number.isFinite(spectrum.timeMs) ? spectrumFault(spectrum) : 'without a time';
    if (fault !== undefined) {
      account.skipRows(fault, rows, spectrum.line);
      continue;
    }
    account.rowsUsed += rows;
    blocks.push({
      ...spectrumBlock(channel, spectrum.timeMs, spectrum),
      unit: 'm2/Hz',
      kind: 'wave-spectrum',
      isDated,
    });
    if (blocks.length === spectraInBatch) yield blocks.splice(0);
  }
  yield blocks;
}
