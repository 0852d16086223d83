import type { SampleBlock } from '@plimsoll/platform';
import { type Lines, type Precision, precisionFor, SampleLines } from '@plimsoll/influx';
import { decodeFrame } from '@plimsoll/link';
import type { PlatformFrame } from '../journal/journal';

export interface PlatformBlock {
  readonly platform: string;
  readonly block: SampleBlock;
}

/** Large enough for InfluxDB, and short enough to hold up no alarm. */
const samplesInRequest = 50_000;
const requestsAtOnce = 6;

/** Each channel's counted blocks together, in the order they came. InfluxDB takes long runs of one series faster. */
export function blocksByChannel(frames: readonly PlatformFrame[]): PlatformBlock[] {
  const channels = new Map<string, PlatformBlock[]>();
  for (const { platform, bytes } of frames)
    for (const block of decodeFrame(bytes)) {
      if (block.isUncounted) continue;
      const key = `${platform}/${block.channel}`;
      if (!channels.has(key)) channels.set(key, []);
      channels.get(key)!.push({ platform, block });
    }
  return [...channels.values()].flat();
}

/** Cuts blocks into requests and keeps a few under way, so that one is made while InfluxDB works on the others. */
export class SampleRequests {
  private readonly free = Array.from({ length: requestsAtOnce }, () => new SampleLines());
  private readonly underWay = new Set<Promise<void>>();

  /** Resolves when the last request has been started, with what each will give. */
  async start<T>(
    blocks: readonly PlatformBlock[],
    send: (lines: Lines, precision: Precision) => Promise<T>,
  ): Promise<Promise<T>[]> {
    const precision = precisionFor(blocks.map(({ block }) => block));
    const requests: Promise<T>[] = [];
    for (let next = 0; next < blocks.length;) {
      if (this.free.length === 0) await Promise.race(this.underWay);
      const lines = this.free.at(-1)!;
      // An `add` that threw has left lines behind.
      lines.take();
      while (lines.count < samplesInRequest && next < blocks.length) {
        const { platform, block } = blocks[next++]!;
        lines.add(platform, block, precision);
      }
      const request = send(this.free.pop()!.take(), precision);
      const release = (): void => {
        this.underWay.delete(ending);
        this.free.push(lines);
      };
      const ending = request.then(release, release);
      this.underWay.add(ending);
      requests.push(request);
    }
    return requests;
  }

  async ended(): Promise<void> {
    await Promise.all(this.underWay);
  }
}
