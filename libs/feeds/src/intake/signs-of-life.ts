import { type Channel, defaultLogger } from '@plimsoll/platform';

export interface Life {
  /** The latest sample time at which the source is known to have worked, and when that became known. */
  toMs: number;
  receivedMs: number;
  /** The latest periods without a sign of it, in sample time. The first is all time before it was heard. */
  readonly silences: { readonly fromMs: number; readonly toMs: number }[];
}

const silencesKept = 16;
const mostSources = 10_000;

/** A logger that the platform file names is known by that name, and any other by its topic. */
const keyOf = ({ logger }: Channel, topic: string): string =>
  logger === defaultLogger ? topic : `logger ${logger}`;

/** When each source of a platform has sent anything at all. */
export class SignsOfLife {
  private readonly lives = new Map<string, Life>();
  /** For each topic, the sources of the `onChange` channels that have reported on it. */
  private readonly reporters = new Map<string, Set<string>>();

  /** A shorter silence than `leastSilenceMs` matters to no channel. */
  constructor(private readonly leastSilenceMs: number) {}

  of(channel: Channel, topic: string): Life | undefined {
    return this.lives.get(keyOf(channel, topic));
  }

  /** A channel has sent samples from `fromMs` to `toMs`. */
  note(channel: Channel, topic: string, fromMs: number, toMs: number, receivedMs: number): void {
    if (this.lives.size + this.reporters.size >= mostSources)
      for (const map of [this.lives, this.reporters]) map.clear();
    const key = keyOf(channel, topic);
    if (channel.onChange)
      this.reporters.set(topic, (this.reporters.get(topic) ?? new Set<string>()).add(key));
    // One named logger says nothing of another behind the same gateway.
    for (const each of key === topic ? this.sourcesOn(topic) : [key])
      this.extend(each, fromMs, toMs, receivedMs);
  }

  /** A message without samples has no time but that of its arrival. */
  noteHeartbeat(topic: string, receivedMs: number): void {
    for (const key of this.sourcesOn(topic)) {
      const life = this.lives.get(key);
      if (life === undefined) continue;
      const timeMs = life.toMs + receivedMs - life.receivedMs;
      this.extend(key, timeMs, timeMs, receivedMs);
    }
  }

  private sourcesOn(topic: string): Set<string> {
    return new Set(this.reporters.get(topic)).add(topic);
  }

  private extend(key: string, fromMs: number, toMs: number, receivedMs: number): void {
    const life = this.lives.get(key) ?? { toMs: -Infinity, receivedMs, silences: [] };
    this.lives.set(key, life);
    const { silences } = life;
    if (fromMs - life.toMs > this.leastSilenceMs) silences.push({ fromMs: life.toMs, toMs: fromMs });
    if (silences.length > silencesKept) silences.splice(0, 2, { fromMs: -Infinity, toMs: silences[1]!.toMs });
    [life.toMs, life.receivedMs] = [Math.max(life.toMs, toMs), receivedMs];
  }
}
