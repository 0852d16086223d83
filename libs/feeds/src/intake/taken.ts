import type { PackedBlock, RecordedBlock, SampleBlock } from '@plimsoll/platform';
import type { Decoded } from '../decoders/decoder';

/** What the readings leave to be stored. It is plain data, fit for JSON. */
export interface Readings {
  /** With their standing. */
  readonly recorded: PackedBlock[];
  /** Blocks at a covered time, to be compared with the stored record. They are held back until then. */
  readonly unverified: PackedBlock[];
  /** Counted blocks that have come again. They refill a store that has lost them. */
  readonly cameAgain: PackedBlock[];
}

export interface Taken extends Omit<Decoded, 'blocks'>, Readings {
  /** Calibrated and flagged, for the twin. */
  readonly blocks: (SampleBlock & { readonly receivedMs: number })[];
  readonly repeats: RecordedBlock[];
}

export const nothingTaken = (): Taken => ({
  blocks: [],
  recorded: [],
  unverified: [],
  cameAgain: [],
  repeats: [],
  refusals: [],
  requests: [],
});

/** Field by field: Node 20 makes a new hidden class each time a spread is followed by a new property. */
export function received(
  { channel, startMs, periodMs, values, flags, readings }: SampleBlock,
  receivedMs: number,
  isOld: boolean,
  isUncounted: boolean,
): Taken['blocks'][number] {
  return { channel, startMs, periodMs, receivedMs, values, flags, readings, isUncounted, isOld };
}
