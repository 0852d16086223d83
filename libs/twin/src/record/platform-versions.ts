import { type ChannelPast, defineTable, type Row, type Store } from '@plimsoll/platform';
import { isoTime, type TwinContext } from '../core';

interface Declaration {
  readonly kind: string;
  readonly unit: string;
  readonly periodMs: number;
}

/** By channel. */
export type Declarations = Readonly<Record<string, Declaration>>;

export interface PlatformVersion {
  /** From 1. */
  readonly number: number;
  /** When assess first started with it. */
  readonly from: string;
}

const declarationTable = defineTable<Declarations>('platform-version');
const textTable = defineTable<string>('platform-version-text');

/** The version that the store was last used with. A data folder of format 1 has none. */
export function lastVersionIn(
  store: Store,
): { timeMs: number; channels: Declarations; text: string } | undefined {
  const [last] = store.table(declarationTable).range('', { newestFirst: true, limit: 1 });
  return (
    last && { timeMs: last.timeMs, channels: last.value, text: store.table(textTable).get('', last.timeMs)! }
  );
}

/** Every version of the platform file that has been in effect. None is ever changed or removed. */
export class PlatformVersions {
  private rows: Row<Declarations>[] | undefined;

  constructor(private readonly twin: TwinContext) {
    const { store, platform, nowMs } = twin;
    const last = lastVersionIn(store);
    if (last?.text === platform.text) return;
    const timeMs = Math.max(nowMs, (last?.timeMs ?? -Infinity) + 1);
    const channels = [...platform.channels.values()].map(
      ({ id, kind, unit, periodMs }) => [id, { kind, unit, periodMs }] as const,
    );
    store.table(declarationTable).put('', timeMs, Object.fromEntries(channels));
    store.table(textTable).put('', timeMs, platform.text);
  }

  /** Oldest first. */
  list(): PlatformVersion[] {
    return this.versions.map(({ timeMs }, i) => ({ number: i + 1, from: isoTime(timeMs) }));
  }

  textOf(number: number): string | undefined {
    const version = this.versions[number - 1];
    return version && this.twin.store.table(textTable).get('', version.timeMs);
  }

  /** What a replay needs to read the channels' `sample` points as they were meant. */
  pastOf(channelIds: Iterable<string>): Record<string, ChannelPast> {
    const { platform, signals } = this.twin;
    const firstMs = this.versions[0]?.timeMs ?? Infinity;
    const pastOf = (id: string): ChannelPast => {
      const names = [id, ...(platform.channels.get(id)!.formerly ?? [])];
      const declared = this.versions
        .flatMap(({ timeMs, value }) => {
          const name = names.find((one) => Object.hasOwn(value, one));
          return name === undefined
            ? []
            : [{ fromMs: timeMs, unit: value[name]!.unit, periodMs: value[name]!.periodMs }];
        })
        .filter((one, i, all) => one.unit !== all[i - 1]?.unit || one.periodMs !== all[i - 1]?.periodMs);
      const unbroken = signals
        .coverageOf(id)!
        .spans.filter((span) => span.firstMs < firstMs)
        .map((span) => ({ fromMs: span.firstMs, toMs: span.lastMs + span.periodMs }));
      return { declared, unbroken };
    };
    return Object.fromEntries([...channelIds].map((id) => [id, pastOf(id)]));
  }

  private get versions(): Row<Declarations>[] {
    return (this.rows ??= this.twin.store.table(declarationTable).range(''));
  }
}
