import {
  defineTable,
  type Feed,
  lastTimeOf,
  type Platform,
  Quality,
  type SampleBlock,
  type Store,
  type Table,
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
import { ChannelIntake } from './channel-intake';
import { ClockWatch } from './clock-watch';

export interface Taken extends Omit<Decoded, 'blocks'> {
  /** Samples known not to be current are given their own time as `receivedMs`. */
  readonly blocks: (SampleBlock & { readonly receivedMs: number })[];
  /** Samples left out because they had come before. */
  repeated: number;
}

const earliestMs = Date.UTC(1980, 0, 1);
const furthestAheadMs = 15 * 60_000;
const mostClocks = 10_000;
const refusalsExplained = 20;

const nothingDecoded = (): Decoded => ({ blocks: [], refusals: [], requests: [] });

const clockTable = defineTable<number>('intake-clock');

/** One platform's messages in, calibrated and flagged samples out, each once. It reads no clock and does no I/O. */
export class Intake {
  private readonly decoders = new Map<Feed | undefined, Decoder>();
  private readonly channels = new Map<string, ChannelIntake>();
  private readonly changed = new Set<ChannelIntake>();
  /** By topic. */
  private readonly clocks = new Map<string, ClockWatch>();
  private readonly corrections: Table<number>;
  private newestMs = -Infinity;

  constructor(
    readonly platform: Platform,
    store: Store,
  ) {
    for (const feed of [undefined, ...platform.feeds.values()])
      this.decoders.set(feed, decoderFor(feed, platform));
    for (const channel of platform.channels.values())
      this.channels.set(channel.id, new ChannelIntake(channel, store));
    this.corrections = store.table(clockTable);
    for (const topic of this.corrections.keys())
      this.clocks.set(topic, new ClockWatch(this.corrections.get(topic)));
  }

  /** Without a feed, the message is in Plimsoll's own JSON. It never throws on what a message holds. */
  take(message: Message, feed?: Feed): Taken {
    const decoded = nothingDecoded();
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
    const taken: Taken = { blocks: [], refusals: decoded.refusals, requests: decoded.requests, repeated: 0 };
    const correctionMs = message.retained ? 0 : this.correctionFor(message, decoded.blocks);
    for (const block of decoded.blocks) {
      if (block.values.length > 0)
        this.admit(
          correctionMs === 0 || block.historical ? block : restamped(block, correctionMs),
          message,
          taken,
        );
    }
    const reasons =
      taken.refusals.length > 1 ? [...new Set(taken.refusals)].slice(0, refusalsExplained) : taken.refusals;
    return { ...taken, refusals: reasons };
  }

  /** About once a second. */
  tick(nowMs: number): Taken {
    const decoded = nothingDecoded();
    for (const decoder of this.decoders.values()) decoder.tick?.(nowMs, decoded);
    const blocks = [...this.channels.values()].flatMap((channel) => channel.overdue(nowMs));
    for (const block of blocks) this.changed.add(this.channels.get(block.channel)!);
    return { ...decoded, blocks: blocks.map((block) => received(block, nowMs)), repeated: 0 };
  }

  notices(): Notice[] {
    const notices = [...this.decoders.values()].flatMap((decoder) => decoder.notices?.() ?? []);
    for (const { channel, conditioner } of this.channels.values()) {
      if (!conditioner.newest.isStuck) continue;
      const id = `stuck:${channel.logger}`;
      const others = notices.findIndex((notice) => notice.id === id);
      const message = `${channel.id} is stuck at ${Number(conditioner.newest.state.last!.value.toPrecision(5))} ${channel.ownUnit}.`;
      if (others < 0) notices.push({ id, subject: channel.id, message });
      else
        notices[others] = {
          id,
          subject: channel.logger,
          message: `${notices[others]!.message} ${message}`.slice(0, 400),
        };
    }
    const jumped = [...this.clocks].filter(([, clock]) => clock.correctionMs !== 0).slice(0, 5);
    if (jumped.length === 0) return notices;
    const jumps = jumped.map(
      ([topic, { correctionMs }]) =>
        `The clock of the logger on ${topic} has jumped ${correctionMs > 0 ? 'back' : 'ahead'} by ${Math.round(Math.abs(correctionMs) / 1000)} s.`,
    );
    return [
      ...notices,
      {
        id: 'clock:loggers',
        subject: 'loggers',
        message: `${jumps.join(' ')} Its samples are re-stamped and marked suspect. Set the clock.`,
      },
    ];
  }

  /** Takes samples again that it has taken before: for when they were lost further on. */
  forget(): void {
    for (const channel of this.channels.values()) channel.forget();
  }

  /** Writes what changed to the store, to be committed with the samples. */
  flush(nowMs: number): void {
    for (const channel of this.changed) channel.flush(nowMs);
    this.changed.clear();
  }

  private correctionFor({ topic, receivedMs }: Message, blocks: readonly ReadingBlock[]): number {
    let [startMs, endMs] = [Infinity, -Infinity];
    for (const block of blocks)
      if (!block.historical)
        [startMs, endMs] = [Math.min(startMs, block.startMs), Math.max(endMs, lastTimeOf(block))];
    if (!Number.isFinite(endMs)) return 0;
    let clock = this.clocks.get(topic);
    if (clock === undefined) {
      if (this.clocks.size >= mostClocks) return 0;
      this.clocks.set(topic, (clock = new ClockWatch()));
    }
    const before = clock.correctionMs;
    const correctionMs = clock.observe(startMs, endMs, receivedMs);
    if (correctionMs !== before && correctionMs === 0) this.corrections.delete(topic);
    else if (correctionMs !== before) this.corrections.put(topic, 0, correctionMs);
    return correctionMs;
  }

  private admit(readings: ReadingBlock, { receivedMs, retained }: Message, taken: Taken): void {
    const channel = this.channels.get(readings.channel)!;
    const { startMs } = readings;
    const latestMs = Math.max(
      receivedMs + furthestAheadMs,
      // Where samples follow on from the platform's newest, it is the server's clock that is behind.
      Math.min(Math.max(channel.newestMs, this.newestMs) + 60_000, receivedMs + 86_400_000),
    );
    if (!(startMs >= earliestMs && startMs <= latestMs && lastTimeOf(readings) <= latestMs + 86_400_000)) {
      const shown = Math.abs(startMs) < 8e15 ? new Date(startMs).toISOString() : startMs;
      const cause =
        startMs >= earliestMs
          ? "it is in the future. Check the logger's clock"
          : 'it is before 1980. Check the clock, and whether the time is in seconds or milliseconds';
      taken.refusals.push(`The time ${shown} is impossible: ${cause}.`);
      return;
    }
    const { blocks, repeated } = channel.take(readings, receivedMs);
    this.newestMs = Math.max(this.newestMs, channel.newestMs);
    this.changed.add(channel);
    taken.repeated += repeated;
    for (const block of blocks)
      taken.blocks.push(
        received(
          block,
          retained || readings.historical ? Math.min(receivedMs, lastTimeOf(block)) : receivedMs,
        ),
      );
  }
}

/** Field by field: Node 20 makes a new hidden class each time a spread is followed by a new property. */
function received(
  { channel, startMs, periodMs, values, flags, readings }: SampleBlock,
  receivedMs: number,
): Taken['blocks'][number] {
  return { channel, startMs, periodMs, receivedMs, values, flags, readings };
}

function restamped(block: ReadingBlock, correctionMs: number): ReadingBlock {
  const flags = (block.flags ?? new Uint8Array(block.values.length)).map((flag) =>
    Math.max(flag, Quality.suspect),
  );
  return { ...block, startMs: block.startMs + correctionMs, flags };
}
