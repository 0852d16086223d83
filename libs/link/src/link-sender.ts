import { randomInt } from 'node:crypto';
import type { RecordReport } from '@plimsoll/platform';
import { MqttConnection, type MqttMessage, type MqttState } from '@plimsoll/mqtt';
import { type FrameSource, FrameWindow } from './frame-window';
import {
  heartbeatMs,
  type IngestStatus,
  linkTopic,
  linkVersion,
  messageHeaderBytes,
  type MqttAccess,
  packReport,
  parseLinkMessage,
  parseLinkTopic,
  receiptSchema,
} from './protocol';

export interface LinkSenderOptions {
  readonly mqtt: MqttAccess;
  readonly platforms: readonly string[];
  readonly journal: FrameSource;
  readonly status: (platform: string) => IngestStatus;
  readonly report: (platform: string) => RecordReport;
  /** The journal could not be read or marked. The link tries again within a second. */
  readonly onError: (error: unknown) => void;
}

/** ingest's end of the link to assess. */
export class LinkSender {
  private readonly run = randomInt(1, 2 ** 32);
  private readonly windows = new Map<string, FrameWindow>();
  private readonly connection: MqttConnection;
  private readonly timer: NodeJS.Timeout;

  constructor(private readonly options: LinkSenderOptions) {
    const { mqtt, platforms, journal } = options;
    for (const platform of platforms) {
      const send = (number: number, frames: Buffer[]): void => this.sendFrames(platform, number, frames);
      this.windows.set(platform, new FrameWindow(platform, journal, send));
    }
    this.connection = new MqttConnection({
      ...mqtt,
      clientId: `plimsoll-link-out-${this.run.toString(36)}`,
      subscriptionQos: 0,
      subscriptions: platforms.map((platform) => linkTopic(platform, 'receipts')),
      onMessage: (message) => this.guarded(() => this.hear(message)),
      onState: ({ subscribed }) => {
        // What was under way is lost with the connection: begin again when assess is next heard.
        for (const window of this.windows.values()) window.receiver = undefined;
        if (subscribed) this.announce();
      },
    });
    this.timer = setInterval(() => {
      this.announce();
      for (const window of this.windows.values()) this.guarded(() => window.tick(performance.now()));
    }, heartbeatMs);
  }

  get state(): MqttState {
    return this.connection.state;
  }

  isHeard(platform: string): boolean {
    return this.windows.get(platform)?.receiver !== undefined;
  }

  /** Call when the journal has new frames for the platform. */
  wake(platform: string): void {
    this.guarded(() => this.windows.get(platform)?.pump(performance.now()));
  }

  /** For a frame that could not be journalled: sent once, so that live alarms go on. */
  sendUnjournalled(platform: string, frame: Buffer): void {
    this.sendFrames(platform, 0, [frame]);
  }

  /** Sends the status now, rather than within a second. */
  announce(): void {
    for (const platform of this.windows.keys()) this.guarded(() => this.sendStatus(platform));
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.windows.clear();
    return this.connection.close();
  }

  private hear(message: MqttMessage): void {
    message.ack();
    const { platform } = parseLinkTopic(message.topic);
    const window = this.windows.get(platform);
    const receipt = parseLinkMessage(receiptSchema, message.payload);
    if (window === undefined || receipt === undefined || message.retained) return;
    const { receiver, sender, messages } = receipt;
    const isNew = receiver !== window.receiver;
    window.hear({ receiver, messages: sender === this.run ? messages : [] }, performance.now());
    if (isNew) this.sendStatus(platform);
  }

  private sendStatus(platform: string): void {
    const { receiver } = this.windows.get(platform)!;
    const [status, report] = [this.options.status(platform), packReport(this.options.report(platform))];
    const message = { sender: this.run, receiver, status, report };
    this.publish(linkTopic(platform, 'status'), JSON.stringify(message));
  }

  private sendFrames(platform: string, number: number, frames: Buffer[]): void {
    const header = Buffer.alloc(messageHeaderBytes);
    header.writeUInt32LE(linkVersion, 0);
    header.writeUInt32LE(this.run, 4);
    header.writeDoubleLE(number, 8);
    this.publish(linkTopic(platform, 'frames'), Buffer.concat([header, ...frames]));
  }

  private publish(topic: string, payload: string | Buffer): void {
    // A failure shows as a missing receipt or heartbeat.
    this.connection.publish(topic, payload, { qos: 0 }).catch(() => {});
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.options.onError(error);
    }
  }
}
