import { recordedSamples, type RecordSource } from '@plimsoll/feeds';
import { InfluxClient } from '@plimsoll/influx';
import { type Platform, type SampleBlock, sliceBlock } from '@plimsoll/platform';
import type { OpenSource } from './block-source';

/** With longer blocks a working channel would seem silent between them, and its fallback would take over. */
const longestBlockMs = { usually: 120_000, withFallbacks: 4000 };

async function* inShortBlocks(
  blocks: AsyncIterable<SampleBlock>,
  lengthMs: number,
): AsyncGenerator<SampleBlock> {
  for await (const block of blocks) {
    const step = Math.ceil(lengthMs / block.periodMs);
    for (let from = 0; from < block.values.length; from += step)
      yield sliceBlock(block, from, Math.min(from + step, block.values.length));
  }
}

/** Channels' samples from InfluxDB, side by side in time, since gauges that are combined wait only so long for each other. */
export async function* storedBlocks(
  source: RecordSource,
  { id, channels }: Platform,
  channelIds: readonly string[],
  fromMs: number,
  toMs: number,
): AsyncGenerator<SampleBlock> {
  const hasFallbacks = channelIds.some((channel) => channels.get(channel)!.fallback.length > 0);
  const readers: { next: SampleBlock; rest: AsyncGenerator<SampleBlock> }[] = [];
  for (const channel of channelIds) {
    const rest = inShortBlocks(
      recordedSamples(source, id, channels.get(channel)!, fromMs, toMs),
      longestBlockMs[hasFallbacks ? 'withFallbacks' : 'usually'],
    );
    const first = await rest.next();
    if (!first.done) readers.push({ next: first.value, rest });
  }
  while (readers.length > 0) {
    const oldest = readers.reduce((a, b) => (b.next.startMs < a.next.startMs ? b : a));
    yield oldest.next;
    const following = await oldest.rest.next();
    if (following.done) readers.splice(readers.indexOf(oldest), 1);
    else oldest.next = following.value;
  }
}

export const influxSource: OpenSource = ({ platform, setup }) => {
  const client = new InfluxClient(setup.influx!);
  return {
    blocks: ({ channels, fromMs, toMs }) => storedBlocks(client, platform, channels, fromMs, toMs),
    close: () => client.close(),
  };
};
