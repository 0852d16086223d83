import { maxFrameBytes } from './frame';
import { type Receipt, silenceMs } from './protocol';

export interface JournalFrame {
  /** Positive, and rising for as long as the process runs. */
  readonly seq: number;
  readonly bytes: Buffer;
}

/** The journal, as the link sees it. */
export interface FrameSource {
  /** Frames without a receipt, after `afterSeq`, in order: about `maxBytes` of them, and at least one if there is any. */
  awaitingReceipt(platform: string, afterSeq: number, maxBytes: number): JournalFrame[];
  /** The size of the frames without a receipt, and a number that no frame so far exceeds. */
  backlog(platform: string): { readonly bytes: number; readonly newestSeq: number };
  receipted(platform: string, seqs: readonly number[]): void;
}

interface InFlight {
  readonly seqs: readonly number[];
  readonly bytes: number;
  readonly sentAtMs: number;
}

/** Under Mosquitto's default queue of 1,000 messages. */
const windowMessages = 400;
const windowBytes = 8 * 2 ** 20;
/** A backlog gets only this much of the window, so that live frames do not queue behind it. */
const repairWindowBytes = 2 * 2 ** 20;
/** A backlog up to this size is sent before new frames, and leaves no passing hole in the record. */
const inOrderBacklogBytes = 4 * 2 ** 20;

/** Decides which of one platform's frames to send, and when to send them again. */
export class FrameWindow {
  /** The run of assess that was last heard. */
  receiver: number | undefined;
  private heardAtMs = -Infinity;
  private receiptAtMs = -Infinity;
  private readonly inFlight = new Map<number, InFlight>();
  private inFlightBytes = 0;
  private lastNumber = 0;
  private sentUpToSeq = 0;
  /** Frames up to `sentUpToSeq` that were lost or passed over. */
  private repair: { afterSeq: number; toSeq: number } | undefined;

  constructor(
    private readonly platform: string,
    private readonly journal: FrameSource,
    private readonly send: (messageNumber: number, frames: Buffer[]) => void,
  ) {}

  /** `receipt.messages` must be this run's own numbers. */
  hear({ receiver, messages }: Omit<Receipt, 'sender'>, nowMs: number): void {
    if (receiver !== this.receiver) this.beginWith(receiver);
    this.heardAtMs = nowMs;
    if (messages.length > 0) this.receiptAtMs = nowMs;
    const seqs = messages.flatMap((number) => this.settle(number));
    if (seqs.length > 0) this.journal.receipted(this.platform, seqs);
    // Messages arrive in order, so any that was overtaken is lost, or its receipt is.
    const newest = messages.at(-1) ?? 0;
    this.sendAgain((number) => number < newest);
    this.pump(nowMs);
  }

  tick(nowMs: number): void {
    if (nowMs - this.heardAtMs > silenceMs) this.receiver = undefined;
    // While receipts come the link is only slow, and repeats would make it slower.
    this.sendAgain((_, { sentAtMs }) => nowMs - Math.max(sentAtMs, this.receiptAtMs) > silenceMs);
    this.pump(nowMs);
  }

  /** Sends what the window has room for. */
  pump(nowMs: number): void {
    if (this.receiver === undefined) return;
    while (this.hasRoom(windowBytes, windowMessages)) {
      const frames = this.read(this.sentUpToSeq);
      if (frames.length === 0) break;
      this.sentUpToSeq = frames.at(-1)!.seq;
      this.dispatch(frames, nowMs);
    }
    while (this.repair && this.hasRoom(repairWindowBytes, windowMessages)) {
      const { afterSeq, toSeq } = this.repair;
      const frames = this.read(afterSeq).filter(({ seq }) => seq <= toSeq);
      this.repair = frames.length === 0 ? undefined : { afterSeq: frames.at(-1)!.seq, toSeq };
      if (frames.length > 0) this.dispatch(frames, nowMs);
    }
  }

  private beginWith(receiver: number): void {
    const { bytes, newestSeq } = this.journal.backlog(this.platform);
    this.receiver = receiver;
    this.inFlight.clear();
    this.inFlightBytes = 0;
    this.sentUpToSeq = bytes > inOrderBacklogBytes ? newestSeq : 0;
    this.repair = { afterSeq: 0, toSeq: this.sentUpToSeq };
  }

  private hasRoom(bytes: number, messages: number): boolean {
    return this.inFlightBytes < bytes && this.inFlight.size < messages;
  }

  /** As many frames as fit in one message. */
  private read(afterSeq: number): JournalFrame[] {
    let bytes = 0;
    return this.journal
      .awaitingReceipt(this.platform, afterSeq, maxFrameBytes)
      .filter((frame, index) => (bytes += frame.bytes.length) <= maxFrameBytes || index === 0);
  }

  private dispatch(frames: JournalFrame[], sentAtMs: number): void {
    const bytes = frames.reduce((sum, frame) => sum + frame.bytes.length, 0);
    this.inFlight.set(++this.lastNumber, { seqs: frames.map(({ seq }) => seq), bytes, sentAtMs });
    this.inFlightBytes += bytes;
    this.send(
      this.lastNumber,
      frames.map((frame) => frame.bytes),
    );
  }

  private settle(number: number): readonly number[] {
    const message = this.inFlight.get(number);
    this.inFlight.delete(number);
    this.inFlightBytes -= message?.bytes ?? 0;
    return message?.seqs ?? [];
  }

  private sendAgain(isLost: (number: number, message: InFlight) => boolean): void {
    for (const [number, message] of this.inFlight) {
      if (!isLost(number, message)) return;
      const seqs = this.settle(number);
      this.repair = {
        afterSeq: Math.min(this.repair?.afterSeq ?? Infinity, seqs[0]! - 1),
        toSeq: Math.max(this.repair?.toSeq ?? 0, seqs.at(-1)!),
      };
    }
  }
}
