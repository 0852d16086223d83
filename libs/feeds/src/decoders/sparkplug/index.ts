import { type Channel, type FeedOf, type Platform, Quality } from '@plimsoll/platform';
import { type Decoded, type Decoder, type Message, type Notice, quoted, Refusal } from '../decoder';
import { type Metric, numbersOf, type Payload, readPayload, rebirthRequest } from './payload';

interface EdgeNode {
  /** By `<device>/<name>` and by `#<alias>`. */
  readonly declared: Map<string, { readonly name: string; readonly datatype?: number }>;
  /** The node ('') and devices that have died, where they feed a channel. */
  readonly dead: Set<string>;
  readonly feeding: Set<string>;
  /** Sequence numbers that were skipped, and when. */
  readonly skipped: Map<number, number>;
  bdSeq?: bigint;
  nextSeq?: number;
  askedAtMs: number;
}

const reorderMs = 2000;
const askAgainMs = 5000;
const mostNodes = 10_000;

export function sparkplugDecoder(feed: FeedOf<'sparkplug'>, platform: Platform): Decoder {
  return new SparkplugDecoder(feed, platform);
}

class SparkplugDecoder implements Decoder {
  /** By the topic that takes the node's commands. */
  private readonly nodes = new Map<string, EdgeNode>();
  private readonly channels: Map<string, Channel>;

  constructor(
    private readonly feed: FeedOf<'sparkplug'>,
    platform: Platform,
  ) {
    this.channels = new Map(
      Object.entries(feed.channels).map(([id, metric]) => [metric, platform.channels.get(id)!]),
    );
  }

  decode(message: Message, into: Decoded): void {
    const [, group, type = '', name, device = ''] = message.topic.split('/');
    if (group === 'STATE' || type.endsWith('CMD')) return;
    if (!/^[ND](BIRTH|DATA|DEATH)$/.test(type) || !name)
      throw new Refusal(`${quoted(message.topic)} is not a Sparkplug B topic.`);
    const payload = readPayload(message.payload);
    const key = `spBv1.0/${group}/NCMD/${name}`;
    const bdSeq = payload.metrics.find((metric) => metric.name === 'bdSeq')?.integer;
    let node = this.nodes.get(key);
    if (node === undefined || type === 'NBIRTH') {
      if (this.nodes.size >= mostNodes) this.nodes.delete(this.nodes.keys().next().value!);
      node = {
        declared: new Map(),
        dead: new Set(),
        feeding: new Set(),
        skipped: new Map(),
        askedAtMs: -Infinity,
      };
      if (type === 'NBIRTH') Object.assign(node, { bdSeq, nextSeq: payload.seq });
      this.nodes.set(key, node);
    }
    if (type === 'NDEATH') {
      // The will of an earlier connection may come after the next birth.
      if (node.bdSeq === undefined || node.bdSeq === bdSeq) node.dead.add('');
      return;
    }
    this.follow(node, payload.seq, message.receivedMs);
    if (type === 'DDEATH') return void node.dead.add(device);
    if (type.endsWith('BIRTH')) this.declare(node, device, payload);
    const understood = payload.metrics.filter((metric) =>
      this.take(node, device, metric, payload, message, into),
    ).length;
    if (understood < payload.metrics.length)
      into.refusals.push(
        `${payload.metrics.length - understood} metrics of ${name} were not declared by a birth. A rebirth is asked for.`,
      );
    if (understood < payload.metrics.length || node.nextSeq === undefined || node.dead.has(''))
      this.askRebirth(key, node, message.receivedMs, into);
  }

  tick(nowMs: number, into: Decoded): void {
    for (const [key, node] of this.nodes) {
      if (![...node.skipped.values()].some((atMs) => nowMs - atMs > reorderMs)) continue;
      into.refusals.push(
        `${node.skipped.size} messages of ${key.split('/')[3]} never came. A rebirth is asked for.`,
      );
      node.skipped.clear();
      this.askRebirth(key, node, nowMs, into);
    }
  }

  notices(): Notice[] {
    const dead = [...this.nodes].flatMap(([key, node]) =>
      [...node.dead]
        .filter((device) => (device === '' ? node.feeding.size > 0 : node.feeding.has(device)))
        .map((device) => `${key.split('/')[3]}${device && `/${device}`}`),
    );
    return dead.length === 0
      ? []
      : [
          {
            id: `sparkplug-death:${this.feed.id}`,
            subject: this.feed.id,
            message: `Sparkplug reports the death of ${dead.slice(0, 8).join(', ')}.`,
          },
        ];
  }

  private follow(node: EdgeNode, seq: number | undefined, nowMs: number): void {
    if (seq === undefined || node.nextSeq === undefined || node.skipped.delete(seq)) return;
    const ahead = (seq - node.nextSeq) & 255;
    if (ahead === 255) return;
    for (let i = 0; i < ahead; i++) node.skipped.set((node.nextSeq + i) & 255, nowMs);
    node.nextSeq = (seq + 1) & 255;
  }

  private declare(node: EdgeNode, device: string, { metrics }: Payload): void {
    node.dead.delete(device);
    for (const { name, alias, datatype } of metrics) {
      if (name === undefined) continue;
      node.declared.set(`${device}/${name}`, { name, datatype });
      if (alias !== undefined) node.declared.set(`#${alias}`, { name, datatype });
    }
  }

  /** False where only a birth could say what the metric is. */
  private take(
    node: EdgeNode,
    device: string,
    metric: Metric,
    payload: Payload,
    message: Message,
    into: Decoded,
  ): boolean {
    const declared = node.declared.get(metric.name ? `${device}/${metric.name}` : `#${metric.alias}`);
    const name = metric.name || declared?.name;
    if (name === undefined) return false;
    const channel = this.channels.get(`${device}/${name}`) ?? this.channels.get(name);
    if (channel === undefined) return true;
    const datatype = metric.datatype || declared?.datatype;
    if (datatype === undefined) return false;
    node.feeding.add(device);
    const values = numbersOf(metric, datatype);
    const startMs =
      metric.timestampMs || payload.timestampMs || (message.retained ? NaN : message.receivedMs);
    const bad = metric.quality === 0 || metric.quality === 500;
    if (values === undefined)
      into.refusals.push(
        `Metric ${quoted(name)} (datatype ${datatype}) is not a number or a whole array of numbers.`,
      );
    else {
      const flags = bad ? new Uint8Array(values.length).fill(Quality.failed) : undefined;
      into.blocks.push({
        channel: channel.id,
        startMs,
        periodMs: channel.periodMs,
        values,
        flags,
        historical: metric.historical,
        byArrival: !metric.timestampMs && !payload.timestampMs && !message.retained,
      });
    }
    return true;
  }

  private askRebirth(topic: string, node: EdgeNode, nowMs: number, into: Decoded): void {
    if (Math.abs(nowMs - node.askedAtMs) < askAgainMs) return;
    node.askedAtMs = nowMs;
    into.requests.push({ topic, payload: rebirthRequest(nowMs) });
  }
}
