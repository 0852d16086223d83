import type { Channel, Conversion, SampleBlock } from '@plimsoll/platform';

export interface Message {
  readonly topic: string;
  readonly payload: Uint8Array;
  readonly receivedMs: number;
  /** The broker kept it from before, so its arrival says nothing of its age. */
  readonly retained: boolean;
}

/** Readings in the channel's declared unit, not yet calibrated. */
export interface ReadingBlock extends SampleBlock {
  /** The sender says that they are not current. */
  readonly historical?: boolean;
  /** The sender gave no time, so they end at their arrival. Such readings are never repeats. */
  readonly byArrival?: boolean;
}

/** A standing fault that only ingest can see. */
export interface Notice {
  readonly id: string;
  readonly subject: string;
  readonly message: string;
}

export interface Decoded {
  readonly blocks: ReadingBlock[];
  /** Why parts of the message were left out. */
  readonly refusals: string[];
  /** Requests to the sender's software, such as for a Sparkplug rebirth. */
  readonly requests: { readonly topic: string; readonly payload: Uint8Array }[];
}

export interface Decoder {
  /** Adds to `into`. Throws a `Refusal` where nothing of the message can be used. */
  decode(message: Message, into: Decoded): void;
  /** About once a second. */
  tick?(nowMs: number, into: Decoded): void;
  notices?(): Notice[];
  /**
   * For a protocol that knows whether the source of an `onChange` channel is alive, though it sends nothing.
   * Undefined leaves that to be judged by its messages.
   */
  isAlive?(channelId: string): boolean | undefined;
  /** The broker was lost, and messages may have been missed. */
  disconnected?(): void;
}

/** Not an Error: a flood of bad messages should not pay for stack traces. */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** Runs one part of a message, so that its refusal leaves the other parts alone. */
export function refusingAlone(into: Decoded, part: () => void): void {
  try {
    part();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    into.refusals.push(error.reason);
  }
}

/** A sender's value as it may be shown in a reason. */
export function quoted(value: unknown): string {
  if (typeof value === 'object' && value !== null) return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'string'
    ? JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value)
    : String(value);
}

/** For formats that state their own unit: the value in the unit that the channel declares. */
export function inChannelUnit(value: number, from: Conversion, { conversion }: Channel): number {
  if (from.factor === conversion.factor && from.offset === conversion.offset) return value;
  return (value * from.factor + from.offset - conversion.offset) / conversion.factor;
}

export function singleReading({ id, periodMs }: Channel, timeMs: number, value: number): ReadingBlock {
  return { channel: id, startMs: timeMs, periodMs, values: Float64Array.of(value) };
}
