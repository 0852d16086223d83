import type { ChannelCorrections, ChannelPast, SampleBlock } from '@plimsoll/platform';
import type { JobContext } from '../jobs/job';

export interface BlockRequest {
  readonly channels: readonly string[];
  /** Inclusive. */
  readonly fromMs: number;
  /** Exclusive. */
  readonly toMs: number;
  readonly corrections?: ChannelCorrections;
  /** By channel. */
  readonly past?: Readonly<Record<string, ChannelPast>>;
}

/** Where every replay gets its samples. */
export interface BlockSource {
  /** The channels' blocks side by side, in the order of their starts. */
  blocks(request: BlockRequest): AsyncIterable<SampleBlock>;
  /** Also ends the reads under way. */
  close(): void;
}

/** Opens the source for one replay of the context's platform. It runs in the replay's thread. */
export type OpenSource = (context: JobContext) => BlockSource;
