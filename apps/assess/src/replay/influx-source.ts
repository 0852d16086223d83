import { recordedSamples, type RecordSource } from '@plimsoll/feeds';
import { InfluxClient } from '@plimsoll/influx';
import type { Platform, SampleBlock } from '@plimsoll/platform';
import type { BlockRequest, OpenSource } from './block-source';
import { sideBySide } from './side-by-side';

/** Each divides ten minutes. With long blocks a working channel would seem silent between them, and its fallback would take over. */
const stepsMs = { usually: [120_000, 20_000, 4000], withFallbacks: [4000] };
/** Well within what one gauge may hold while it waits for another. */
const mostSamplesInStep = 50_000;

/** Channels' samples from InfluxDB, corrected, calibrated and tested. */
export function storedBlocks(
  source: RecordSource,
  platform: Platform,
  { channels: ids, fromMs, toMs, corrections = {}, past }: BlockRequest,
): AsyncGenerator<SampleBlock> {
  const channels = ids.map((id) => platform.channels.get(id)!);
  const steps = stepsMs[channels.some(({ fallback }) => fallback.length > 0) ? 'withFallbacks' : 'usually'];
  const fitting = steps.find((stepMs) =>
    channels.every(({ periodMs }) => stepMs / periodMs <= mostSamplesInStep),
  );
  const byChannel = new Map(Object.entries(corrections));
  return sideBySide(
    channels.map((channel) =>
      recordedSamples(
        source,
        platform.id,
        channel,
        fromMs,
        toMs,
        byChannel.get(channel.id),
        past?.[channel.id],
      ),
    ),
    fitting ?? 1000,
    channels.filter(({ kind }) => kind === 'wave-spectrum').map(({ id }) => id),
  );
}

export const influxSource: OpenSource = ({ platform, setup }) => {
  const client = new InfluxClient(setup.influx!);
  return {
    blocks: (request) => storedBlocks(client, platform, request),
    close: () => client.close(),
  };
};
