import {
  type Feed,
  lastTimeOf,
  type PackedBlock,
  type Platform,
  type RecordReport,
  type SampleBlock,
  type Store,
} from '@plimsoll/platform';
import { decoderFor } from '../decoders';
import {
  type Decoded,
  type Decoder,
  type Message,
  type Notice,
  type ReadingBlock,
  Refusal,
} from '../decoders/decoder';
import { limits } from '../limits';
import type { Verified } from '../record/verify';
import { ChannelIntake, type IntakeSurroundings } from './channel-intake';
import { type Logger, Loggers } from './loggers';
import { clockNotices, disagreementNotices, rateNotices, stuckNotices, uncountedNotices } from './notices';
import { isAncient } from './plausibility';
import { SignsOfLife } from './signs-of-life';
import { nothingTaken, type Readings, type Taken } from './taken';

export type { Readings, Taken };

const refusalsExplained = 20;
const sourceChars = 200;

/**
 * One platform's messages in; out come its readings with their standing, and calibrated, flagged samples.
 * It reads no clock and does no I/O.
 */
export class Intake {
  private readonly decoders = new Map<Feed | undefined, Decoder>();
  private readonly channels = new Map<string, ChannelIntake>();
  private readonly changed = new Set<ChannelIntake>();
  private readonly around: IntakeSurroundings;
  private readonly hasOnChange: boolean;

  /** `memoryBytes` is for each channel's latest blocks, by which a repeat is known at once. */
  constructor(
    readonly platform: Platform,
    store: Store,
    memoryBytes = 2 ** 20,
  ) {
    const silencesMs = [...platform.channels.values()].flatMap(({ onChange, staleAfterS }) =>
      onChange ? [1000 * staleAfterS] : [],
    );
    this.hasOnChange = silencesMs.length > 0;
    const [loggers, signs] = [new Loggers(store), new SignsOfLife(Math.min(...silencesMs))];
    const around = (this.around = {
      loggers,
      signs,
      memoryBytes,
      newestMs: -Infinity,
      taken: nothingTaken(),
    });
    for (const feed of [undefined, ...platform.feeds.values()])
      this.decoders.set(feed, decoderFor(feed, platform));
    for (const channel of platform.channels.values()) {
      this.channels.set(channel.id, new ChannelIntake(channel, store, around));
      around.newestMs = Math.max(around.newestMs, this.channels.get(channel.id)!.newestMs);
    }
  }

  /** Without a feed, the message is in Plimsoll's own JSON. It never throws on what a message holds. */
  take(message: Message, feed?: Feed): Taken {
    const decoded = this.begin();
    try {
      if (message.payload.length > limits.messageBytes)
        throw new Refusal(
          `The message has ${message.payload.length} bytes. The limit is ${limits.messageBytes}.`,
        );
      this.decoders.get(feed)!.decode(message, decoded);
    } catch (error) {
      decoded.refusals.push(
        error instanceof Refusal ? error.reason : `The message could not be read (${String(error)}).`,
      );
    }
    const blocks = decoded.blocks.filter(({ values }) => values.length > 0);
    const source = message.topic.slice(0, sourceChars);
    if (!message.retained) this.watchClocks(blocks, source, message.receivedMs);
    if (!message.retained && this.hasOnChange) this.noteLife(blocks, source, message, decoded.refusals);
    for (const block of blocks) {
      const channel = this.touch(block.channel)!;
      const historical = message.retained || block.historical;
      channel.take(channel.asCame(block, source, message.receivedMs), {
        historical,
        byArrival: block.byArrival,
      });
    }
    const { taken } = this.around;
    // A point's stress needs all its gauges, also those that were the same as before.
    if (taken.repeats.length > 0 && taken.recorded.some(({ standing }) => standing === 'conflict'))
      for (const block of taken.repeats) this.channels.get(block.channel)!.check(block, false);
    if (taken.refusals.length > 1)
      taken.refusals.push(...[...new Set(taken.refusals.splice(0))].slice(0, refusalsExplained));
    return taken;
  }

  /** About once a second. */
  tick(nowMs: number): Taken {
    const decoded = this.begin();
    const decoders = [...this.decoders.values()];
    for (const decoder of decoders) decoder.tick?.(nowMs, decoded);
    for (const [id, channel] of this.channels) {
      const words = channel.channel.onChange ? decoders.map((decoder) => decoder.isAlive?.(id)) : [];
      const isAlive = words.find((word) => word !== undefined);
      if (channel.tick(nowMs, isAlive)) this.changed.add(channel);
    }
    return this.around.taken;
  }

  notices(nowMs: number): Notice[] {
    const [channels, { loggers }] = [[...this.channels.values()], this.around];
    return [
      ...[...this.decoders.values()].flatMap((decoder) => decoder.notices?.() ?? []),
      ...stuckNotices(channels),
      ...clockNotices(loggers.heard(nowMs)),
      ...disagreementNotices(this.platform, this.channels, loggers),
      ...rateNotices(channels),
      ...uncountedNotices(channels, nowMs),
    ];
  }

  report(nowMs: number): RecordReport {
    return {
      channels: Object.fromEntries([...this.channels].map(([id, channel]) => [id, channel.report()])),
      loggers: this.around.loggers.reports(nowMs),
    };
  }

  /** Tells it of blocks that it recorded before a restart, oldest first, so that it knows their repeats. */
  remember(blocks: readonly PackedBlock[]): void {
    for (const block of blocks) this.channels.get(block.channel)?.recent.add(block);
  }

  /** Messages may have been missed, and with them the news of a source's death. */
  disconnected(): void {
    for (const decoder of this.decoders.values()) decoder.disconnected?.();
  }

  serverClockStepped(byMs: number): void {
    this.around.loggers.serverClockStepped(byMs);
  }

  verified({ channel: id, repeated, recorded }: Verified): void {
    const channel = this.touch(id);
    channel?.move(repeated, 'heldBack', 'repeated');
    for (const { standing, count } of recorded)
      if (standing === 'conflict') channel?.move(count, 'heldBack', 'conflicting');
    channel?.noteEpisode(recorded);
    this.remember(recorded.filter(({ standing }) => standing === 'conflict'));
  }

  /** For what it passed on and was dropped before it was stored. Format 1 had no readings, and no accounts. */
  shed(blocks: readonly SampleBlock[], readings: Readings | undefined): void {
    for (const block of blocks)
      if (!block.isUncounted) this.touch(block.channel)?.shed(block, readings !== undefined);
    const { recorded = [], unverified = [] } = readings ?? {};
    for (const { channel, count } of unverified) this.touch(channel)?.move(count, 'heldBack', 'shed');
    for (const block of recorded) {
      const channel = this.touch(block.channel);
      channel?.recent.forget(block);
      if (block.standing !== 'counted')
        channel?.move(block.count, block.standing === 'conflict' ? 'conflicting' : 'heldBack', 'shed');
    }
  }

  /** Writes what changed to the store, to be committed with the samples. */
  flush(nowMs: number): void {
    for (const channel of this.changed) channel.flush(nowMs);
    this.changed.clear();
  }

  private begin(): Decoded {
    const { refusals, requests } = (this.around.taken = nothingTaken());
    return { blocks: [], refusals, requests };
  }

  private touch(id: string): ChannelIntake | undefined {
    const channel = this.channels.get(id);
    if (channel !== undefined) this.changed.add(channel);
    return channel;
  }

  /** Each logger in a message is seen once, by its newest block. A repeat says nothing of its clock. */
  private watchClocks(blocks: readonly ReadingBlock[], source: string, receivedMs: number): void {
    const { loggers } = this.around;
    const seen = new Map<Logger, { startMs: number; newest: ReadingBlock }>();
    for (const block of blocks) {
      if (block.historical || block.byArrival) continue;
      const logger = loggers.of(this.channels.get(block.channel)!.channel, source);
      const known = seen.get(logger);
      if (known === undefined) seen.set(logger, { startMs: block.startMs, newest: block });
      else {
        known.startMs = Math.min(known.startMs, block.startMs);
        if (lastTimeOf(block) > lastTimeOf(known.newest)) known.newest = block;
      }
    }
    for (const [logger, { startMs, newest }] of seen) {
      const channel = this.channels.get(newest.channel)!;
      const block = channel.asCame(newest, source, receivedMs);
      const endMs = lastTimeOf(block);
      if (!(Math.abs(endMs) < 8e15) || channel.sorter.isRepeat(block)) continue;
      const isImplausible =
        channel.sorter.timeFaultOf(block) !== undefined || isAncient(block, channel.coverage);
      loggers.observe(logger, { startMs, endMs, receivedMs, isImplausible, recordEndMs: channel.newestMs });
    }
  }

  private noteLife(
    blocks: readonly ReadingBlock[],
    source: string,
    { receivedMs }: Message,
    refusals: readonly string[],
  ): void {
    const { signs } = this.around;
    if (blocks.length === 0 && refusals.length === 0) signs.noteHeartbeat(source, receivedMs);
    for (const block of blocks) {
      const channel = this.channels.get(block.channel)!;
      const placed = channel.sorter.restamped(channel.asCame(block, source, receivedMs), block);
      if (channel.sorter.timeFaultOf(placed, block) !== undefined) continue;
      signs.note(channel.channel, source, placed.startMs, lastTimeOf(placed), receivedMs);
    }
  }
}
