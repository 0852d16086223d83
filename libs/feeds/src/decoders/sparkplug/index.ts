import { type Channel, type FeedOf, type Platform } from '@plimsoll/platform';
import {
  type Decoded,
  type Decoder,
  type Message,
  type Notice,
  quoted,
  Refusal,
  refusingAlone,
} from '../decoder';
import { type Metric, type Payload, readPayload, rebirthRequest } from './payload';
import { blocksOf, type Leaf, leavesOf, type Stamp } from './readings';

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
  /** Every message since its birth has come, so a metric that it has not sent has not changed. */
  isFollowed?: boolean;
}

const newNode = (): EdgeNode => ({
  declared: new Map(),
  dead: new Set(),
  feeding: new Set(),
  skipped: new Map(),
  askedAtMs: -Infinity,
});

const reorderMs = 2000;
const askAgainMs = 5000;
const askSilentMs = 30_000;
const [datasetType, templateType] = [16, 19];
const mostNodes = 10_000;

export function sparkplugDecoder(feed: FeedOf<'sparkplug'>, platform: Platform): Decoder {
  return new SparkplugDecoder(feed, platform);
}

class SparkplugDecoder implements Decoder {
  /** By the topic that takes the node's commands. */
  private readonly nodes = new Map<string, EdgeNode>();
  private readonly channels: Map<string, Channel>;
  /** By channel: the node's key and the device that last fed it. */
  private readonly sources = new Map<string, { readonly key: string; readonly device: string }>();
  private readonly holdsValues: boolean;

  constructor(
    private readonly feed: FeedOf<'sparkplug'>,
    platform: Platform,
  ) {
    this.channels = new Map(
      Object.entries(feed.channels).map(([id, metric]) => [metric, platform.channels.get(id)!]),
    );
    this.holdsValues = [...this.channels.values()].some(({ onChange }) => onChange);
    const [, group, , name] = feed.topic.split('/');
    // A node whose values are steady sends nothing, so where the topic names it, it is asked for its birth.
    if (this.holdsValues && name !== undefined && !/[+#]/.test(group + name))
      this.nodes.set(`spBv1.0/${group}/NCMD/${name}`, newNode());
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
      node = type === 'NBIRTH' ? { ...newNode(), bdSeq, nextSeq: payload.seq, isFollowed: true } : newNode();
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
    const stamp = {
      startMs: payload.timestampMs || (message.retained ? NaN : message.receivedMs),
      byArrival: !payload.timestampMs && !message.retained,
    };
    const understood = payload.metrics.filter((metric) =>
      this.take({ key, device }, node, metric, stamp, into),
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
      const isNeeded =
        this.holdsValues && (node.feeding.size > 0 || node.declared.size === 0) && !node.dead.has('');
      if (isNeeded && !node.isFollowed && Math.abs(nowMs - node.askedAtMs) >= askSilentMs)
        this.askRebirth(key, node, nowMs, into);
      if (![...node.skipped.values()].some((atMs) => nowMs - atMs > reorderMs)) continue;
      into.refusals.push(
        `${node.skipped.size} messages of ${key.split('/')[3]} never came. A rebirth is asked for.`,
      );
      node.skipped.clear();
      node.isFollowed = false;
      this.askRebirth(key, node, nowMs, into);
    }
  }

  /** Between a birth and a death, a metric that is not sent has kept its value. */
  isAlive(channelId: string): boolean | undefined {
    const { key = '', device = '' } = this.sources.get(channelId) ?? {};
    const node = this.nodes.get(key);
    if (node === undefined) return undefined;
    // After a node's birth, a device that has had none of its own is not back yet.
    return (
      node.isFollowed === true && !node.dead.has('') && !node.dead.has(device) && node.feeding.has(device)
    );
  }

  /** A change or a death may have been missed. */
  disconnected(): void {
    for (const node of this.nodes.values()) Object.assign(node, { isFollowed: false, askedAtMs: -Infinity });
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
    for (const metric of metrics) {
      const { name, alias, datatype } = metric;
      if (name === undefined) continue;
      for (const one of [{ name, datatype }, ...leavesOf(metric, name)])
        node.declared.set(`${device}/${one.name}`, { name: one.name, datatype: one.datatype });
      if (alias !== undefined) node.declared.set(`#${alias}`, { name, datatype });
    }
  }

  /** False where only a birth could say what the metric is. */
  private take(
    source: { key: string; device: string },
    node: EdgeNode,
    metric: Metric,
    stamp: Stamp,
    into: Decoded,
  ): boolean {
    const { device } = source;
    const aliased = metric.name ? undefined : node.declared.get(`#${metric.alias}`);
    const name = metric.name || aliased?.name;
    if (name === undefined) return false;
    const channelOf = (path: string): Channel | undefined =>
      this.channels.get(`${device}/${path}`) ?? this.channels.get(path);
    const isGroup = metric.members !== undefined || metric.dataset !== undefined;
    if (isGroup && channelOf(name))
      into.refusals.push(
        `Metric ${quoted(name)} is a template or a dataset. Name one of its parts, such as ${quoted(leavesOf(metric, name)[0]?.name)}.`,
      );
    const datatypeOf = (leaf: Leaf): number | undefined =>
      leaf.datatype || node.declared.get(`${device}/${leaf.name}`)?.datatype || aliased?.datatype;
    let isUnderstood = true;
    for (const leaf of leavesOf(metric, name).flatMap((one) => this.withNullParts(one, device, node))) {
      const [channel, datatype] = [channelOf(leaf.name), datatypeOf(leaf)];
      if (channel === undefined) continue;
      if (datatype === undefined) {
        isUnderstood = false;
        continue;
      }
      node.feeding.add(device);
      this.sources.set(channel.id, source);
      refusingAlone(into, () => {
        for (const block of blocksOf(
          leaf,
          datatype,
          channel,
          leaf.timestampMs ? { startMs: leaf.timestampMs } : stamp,
        ))
          into.blocks.push(block);
      });
    }
    return isUnderstood;
  }

  /** A template or dataset that is null comes without its parts, and each of them is null too. */
  private withNullParts(leaf: Leaf, device: string, node: EdgeNode): Leaf[] {
    const datatype = leaf.isNull && (leaf.datatype || node.declared.get(`${device}/${leaf.name}`)?.datatype);
    if (datatype !== datasetType && datatype !== templateType) return [leaf];
    return [...this.channels.keys()].flatMap((path) => {
      const part = node.declared.get(`${device}/${path}`) ?? node.declared.get(path);
      return part?.name.startsWith(`${leaf.name}/`) ? [{ ...leaf, ...part }] : [];
    });
  }

  private askRebirth(topic: string, node: EdgeNode, nowMs: number, into: Decoded): void {
    if (Math.abs(nowMs - node.askedAtMs) < askAgainMs) return;
    node.askedAtMs = nowMs;
    into.requests.push({ topic, payload: rebirthRequest(nowMs) });
  }
}
