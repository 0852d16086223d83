import type { SampleBlock } from '@plimsoll/platform';
import { Review, type ReviewFindings, type ReviewOrder } from '@plimsoll/twin';
import type { JobContext } from '../jobs/job';
import { blockReader, type ReplayContext } from './block-reader';
import type { BlockRequest, OpenSource } from './block-source';
import { recount } from './recount-job';

/** A recount may have run for days, so it waits about a minute for InfluxDB. The others are short, and are put back. */
const retries = { fill: 0, review: 0, recount: 9 };

function fill(
  hole: BlockRequest,
  { read }: ReplayContext,
  live: { take(block: SampleBlock): Promise<void> },
): Promise<void> {
  // A block is a view of a whole page, all of which would be copied to the other thread.
  return read(hole, (block) =>
    live.take({ ...block, values: block.values.slice(), flags: block.flags?.slice(), readings: undefined }),
  );
}

async function review(
  { corrections, ...order }: ReviewOrder & Pick<BlockRequest, 'corrections'>,
  { platform, read }: ReplayContext,
): Promise<ReviewFindings> {
  const judge = new Review(platform, order);
  for (const request of judge.reads) await read({ ...request, corrections }, (block) => judge.take(block));
  return judge.findings();
}

/** The three replays, on one source of blocks. */
export function replayJobs(open: OpenSource) {
  const reading =
    <Input, Host, Output>(
      job: (input: Input, context: ReplayContext, host: Host) => Promise<Output>,
      tries: number,
    ) =>
    async (input: Input, context: JobContext, host: Host): Promise<Output> => {
      const source = open(context);
      try {
        return await job(input, { ...context, read: blockReader(source, context.signal, tries) }, host);
      } finally {
        source.close();
      }
    };
  return {
    fill: reading(fill, retries.fill),
    review: reading(review, retries.review),
    recount: reading(recount, retries.recount),
  };
}

export type ReplayName = keyof ReturnType<typeof replayJobs>;
