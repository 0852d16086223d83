import { randomInt } from 'node:crypto';
import type { RecordReport } from '@plimsoll/platform';
import { MqttConnection, type MqttMessage, type MqttState } from '@plimsoll/mqtt';
import { decodeFrame, type ReceivedBlock } from './frame';
import {
  heartbeatMs,
  type IngestStatus,
  linkTopic,
  linkVersion,
  messageHeaderBytes,
  type MqttAccess,
  type PackedReport,
  parseLinkMessage,
  parseLinkTopic,
  type Receipt,
  silenceMs,
  statusMessageSchema,
  unpackReport,
} from './protocol';

export interface LinkReceiverOptions {
  readonly mqtt: MqttAccess;
  readonly platforms: readonly string[];
  /** Blocks may come more than once and out of order. If this throws, they come again. */
  readonly onBlocks: (platform: string, blocks: ReceivedBlock[]) => void;
  readonly onError: (error: unknown) => void;
}

interface Peer {
  sender: number;
  /** The numbers of messages handed over since the last commit. */
  uncommitted: number[];
  report?: PackedReport;
  status?: { readonly status: IngestStatus; readonly twoWay: boolean; readonly heardAtMs: number };
}

/** assess's end of the link from ingest. */
export class LinkReceiver {
  private readonly run = randomInt(1, 2 ** 32);
  private readonly peers = new Map<string, Peer>();
  private readonly connection: MqttConnection;
  private readonly timer: NodeJS.Timeout;

  constructor(private readonly options: LinkReceiverOptions) {
    const { mqtt, platforms } = options;
    for (const platform of platforms) this.peers.set(platform, { sender: 0, uncommitted: [] });
    this.connection = new MqttConnection({
      ...mqtt,
      clientId: `plimsoll-link-in-${this.run.toString(36)}`,
      subscriptionQos: 0,
      subscriptions: platforms.flatMap((id) => [linkTopic(id, 'frames'), linkTopic(id, 'status')]),
      onMessage: (message) => this.hear(message),
      onState: () => this.greet(),
    });
    this.timer = setInterval(() => this.greet(), heartbeatMs);
  }

  get state(): MqttState {
    return this.connection.state;
  }

  /** Undefined while the platform's ingest is not heard. */
  ingestStatus(platform: string): IngestStatus | undefined {
    const heard = this.peers.get(platform)?.status;
    return heard && performance.now() - heard.heardAtMs <= silenceMs ? heard.status : undefined;
  }

  /** The accounts and clocks as ingest last gave them. Undefined until it has been heard. */
  recordReport(platform: string): RecordReport | undefined {
    const report = this.peers.get(platform)?.report;
    return report && unpackReport(report);
  }

  /** Whether sensor messages published from now on will get here. */
  isFlowing(platform: string): boolean {
    const twoWay = this.peers.get(platform)?.status?.twoWay ?? false;
    return this.state.subscribed && twoWay && this.ingestStatus(platform)?.subscribed === true;
  }

  /** Call once all blocks handed over so far are on disk. ingest may then forget them. */
  committed(): void {
    for (const [platform, peer] of this.peers) {
      if (peer.uncommitted.length > 0) this.sendReceipt(platform, peer.uncommitted.splice(0));
    }
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.peers.clear();
    return this.connection.close();
  }

  private hear(message: MqttMessage): void {
    message.ack();
    const { platform, kind } = parseLinkTopic(message.topic);
    if (!this.peers.has(platform) || message.retained) return;
    try {
      if (kind === 'frames') this.hearFrames(platform, message.payload);
      else this.hearStatus(platform, message.payload);
    } catch (error) {
      this.options.onError(error);
    }
  }

  private hearFrames(platform: string, payload: Buffer): void {
    if (payload.length < messageHeaderBytes || ![1, linkVersion].includes(payload.readUInt32LE(0))) {
      throw new Error(
        `A message on ${linkTopic(platform, 'frames')} is not in this version's format. Run the same version of ingest and assess.`,
      );
    }
    const peer = this.peerIn(platform, payload.readUInt32LE(4));
    const number = payload.readDoubleLE(8);
    this.options.onBlocks(platform, decodeFrame(payload.subarray(messageHeaderBytes)));
    if (number > 0) peer.uncommitted.push(number);
  }

  private hearStatus(platform: string, payload: Buffer): void {
    const message = parseLinkMessage(statusMessageSchema, payload);
    if (message === undefined) throw new Error(`A message on ${linkTopic(platform, 'status')} is no status.`);
    const twoWay = message.receiver === this.run;
    const heardAtMs = performance.now();
    const peer = this.peerIn(platform, message.sender);
    [peer.status, peer.report] = [{ status: message.status, twoWay, heardAtMs }, message.report];
    if (!twoWay) this.sendReceipt(platform, []);
  }

  private peerIn(platform: string, sender: number): Peer {
    const peer = this.peers.get(platform)!;
    if (peer.sender !== sender) Object.assign(peer, { sender, uncommitted: [] });
    return peer;
  }

  private greet(): void {
    for (const platform of this.peers.keys()) this.sendReceipt(platform, []);
  }

  private sendReceipt(platform: string, messages: number[]): void {
    if (!this.state.subscribed) return;
    const receipt: Receipt = { receiver: this.run, sender: this.peers.get(platform)!.sender, messages };
    // A lost receipt costs only a repeat.
    this.connection
      .publish(linkTopic(platform, 'receipts'), JSON.stringify(receipt), { qos: 0 })
      .catch(() => {});
  }
}
