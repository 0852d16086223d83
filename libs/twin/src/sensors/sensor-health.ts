import {
  type Channel,
  defineTable,
  lastTimeOf,
  Quality,
  type SampleBlock,
  type Span,
  type Table,
} from '@plimsoll/platform';
import { AlarmBoard } from '../alarms';
import { isoTime, type Part, type TwinContext } from '../core';
import { type GaugeSign, GaugeSigns } from './gauge-signs';

interface Counts {
  samples: number;
  suspect: number;
  rejected: number;
  missing: number;
  measuredMs: number;
  firstMs?: number;
  /** The time of the newest sample that was missing or rejected. */
  badUpToMs?: number;
}

export interface ChannelHealth {
  readonly id: string;
  readonly name?: string;
  readonly kind: string;
  readonly unit: string;
  readonly logger: string;
  /** `failed` sends only missing or rejected samples. */
  readonly health: 'good' | 'suspect' | 'failed' | 'silent';
  readonly value: number | null;
  readonly time: string | null;
  readonly samples: number;
  readonly suspect: number;
  readonly rejected: number;
  readonly missing: number;
  /** The share of the time since its first sample that has accepted samples. */
  readonly coverage: number;
  readonly holes: number;
  /** The latest signs that the gauge may be failing. */
  readonly signs: readonly GaugeSign[];
}

const healthCodes = { good: 0, suspect: 1, failed: 2, silent: 3 };
/** After a start, a channel that is sending its backlog has this long to reach the present. */
const catchUpMs = 120_000;
const rowsEveryMs = 10_000;

export const channelCountTable = defineTable<Record<string, Counts>>('channel-counts');

/** Each spectrum is a short span of its own, and stands for the time until the next is due. */
function coverageOfSpectra(
  spans: readonly Span[],
  periodMs: number,
  untilMs: number,
): Pick<ChannelHealth, 'coverage' | 'holes'> {
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last) return { coverage: 0, holes: 0 };
  let [lostMs, holes] = [Math.max(0, untilMs - last.lastMs - periodMs), 0];
  for (let i = 1; i < spans.length; i++) {
    const stepMs = spans[i]!.firstMs - spans[i - 1]!.firstMs;
    if (stepMs > 1.5 * periodMs) [lostMs, holes] = [lostMs + stepMs - periodMs, holes + 1];
  }
  return {
    coverage: 1 - lostMs / Math.max(untilMs - first.firstMs, last.firstMs - first.firstMs + periodMs),
    holes,
  };
}

/** Each channel's health, and one alarm for each logger that has channels without good samples. */
export class SensorHealth implements Part {
  private readonly table: Table<Record<string, Counts>>;
  private readonly counts: Map<string, Counts>;
  private readonly badAtMs = new Map<string, number>();
  private readonly loggers = new Map<string, Channel[]>();
  private startedMs: number;
  private rowsAtMs = -Infinity;
  private unsaved = false;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(channelCountTable);
    this.counts = new Map(Object.entries(this.table.get('') ?? {}));
    this.startedMs = twin.nowMs;
    for (const channel of twin.platform.channels.values()) {
      const counts = this.counts.get(channel.id) ?? {
        samples: 0,
        suspect: 0,
        rejected: 0,
        missing: 0,
        measuredMs: 0,
      };
      this.counts.set(channel.id, counts);
      this.loggers.set(channel.logger, [...(this.loggers.get(channel.logger) ?? []), channel]);
      twin.signals.get(channel.id).subscribe(({ startMs, periodMs, values }) => {
        counts.samples += values.length;
        counts.measuredMs += values.length * periodMs;
        counts.firstMs = Math.min(counts.firstMs ?? Infinity, startMs);
        this.unsaved = true;
      });
    }
  }

  /** Of any channel. Infinity before the first. */
  get firstSampleMs(): number {
    return Math.min(...[...this.counts.values()].map(({ firstMs = Infinity }) => firstMs));
  }

  onBlock(block: SampleBlock): void {
    const counts = this.counts.get(block.channel);
    const { values, flags, startMs, periodMs } = block;
    if (counts === undefined) return;
    let bad = false;
    // A block may come twice, so only samples after the last one counted are counted.
    const from = Math.max(0, Math.round(((counts.badUpToMs ?? -Infinity) - startMs) / periodMs) + 1);
    for (let i = from; i < values.length; i++) {
      if (Number.isNaN(values[i])) counts.missing++;
      else if (flags === undefined || flags[i] === Quality.good) continue;
      else if (flags[i] === Quality.failed) counts.rejected++;
      else counts.suspect++;
      bad = true;
    }
    if (!bad) return;
    counts.badUpToMs = lastTimeOf(block);
    this.badAtMs.set(block.channel, this.twin.nowMs);
    this.unsaved = true;
  }

  results(): ChannelHealth[] {
    return [...this.twin.platform.channels.values()].map(({ id, name, kind, ownUnit, logger, periodMs }) => {
      const { samples, suspect, rejected, missing, measuredMs, firstMs = Infinity } = this.counts.get(id)!;
      const signal = this.twin.signals.get(id);
      const health = this.healthOf(id);
      const fresh = health === 'good' || health === 'suspect';
      const untilMs = fresh ? signal.newest!.timeMs : Math.max(this.twin.frontierMs, firstMs);
      const { spans } = this.twin.signals.coverageOf(id)!;
      const { coverage, holes } =
        kind === 'wave-spectrum'
          ? coverageOfSpectra(spans, periodMs, untilMs)
          : {
              coverage: measuredMs / Math.max(untilMs - firstMs + periodMs, periodMs),
              holes: Math.max(0, spans.length - 1),
            };
      return {
        id,
        name,
        kind,
        unit: ownUnit,
        logger,
        health,
        value: fresh ? signal.newest!.value : null,
        time: signal.newest ? isoTime(signal.newest.timeMs) : null,
        samples,
        suspect,
        rejected,
        missing,
        coverage: samples === 0 ? 0 : Math.min(1, coverage),
        holes,
        signs: this.twin.part(GaugeSigns).of(id),
      };
    });
  }

  tick(): void {
    const { nowMs } = this.twin;
    this.startedMs = Math.min(this.startedMs, nowMs);
    for (const [logger, channels] of this.loggers) this.watch(logger, channels);
    if (Math.abs(nowMs - this.rowsAtMs) < rowsEveryMs) return;
    this.rowsAtMs = nowMs;
    for (const { id, kind, health, coverage, samples, suspect, rejected, missing } of this.results()) {
      const fields = { health: healthCodes[health], coverage, samples, suspect, rejected, missing };
      this.twin.emit({ measurement: 'channel', tags: { channel: id, kind }, fields, timeMs: nowMs });
    }
  }

  flush(): void {
    if (this.unsaved) this.table.put('', 0, Object.fromEntries(this.counts));
    this.unsaved = false;
  }

  private healthOf(id: string): ChannelHealth['health'] {
    const { heardAtMs, suspectAtMs, staleAfterMs } = this.twin.signals.get(id);
    const lately = (timeMs = -Infinity): boolean => this.twin.nowMs - timeMs <= staleAfterMs;
    if (lately(heardAtMs))
      return lately(suspectAtMs) || this.twin.part(GaugeSigns).isInDoubt(id) ? 'suspect' : 'good';
    return lately(this.badAtMs.get(id)) ? 'failed' : 'silent';
  }

  private watch(logger: string, channels: readonly Channel[]): void {
    const { twin } = this;
    const board = twin.part(AlarmBoard);
    const id = `sensor:${logger}`;
    const standing = board.find(id);
    const down = channels.flatMap(({ id: channel, staleAfterS }) => {
      const health = this.healthOf(channel);
      if (health === 'good' || health === 'suspect') return [];
      // After a start a channel has its usual time to speak, unless it was down before.
      const wasDown = standing?.active && standing.members?.includes(channel);
      const isOld = twin.nowMs - twin.signals.get(channel).arrivedAtMs <= staleAfterS * 1000;
      const isDown =
        wasDown || twin.nowMs - this.startedMs > Math.max(staleAfterS * 1000, isOld ? catchUpMs : 0);
      return isDown ? [{ channel, health: isOld ? 'old' : health }] : [];
    });
    const named = (health: string, words: string): string[] => {
      const ids = down.filter((one) => one.health === health).map((one) => one.channel);
      const shown =
        ids.length > 8 ? `${ids.slice(0, 8).join(', ')} and ${ids.length - 8} more` : ids.join(', ');
      return ids.length === 0 ? [] : [`${words} ${shown}.`];
    };
    board.report(
      id,
      down.length > 0 && {
        subject: down.length === 1 ? down[0]!.channel : logger,
        members: down.map((one) => one.channel),
        // A slow channel of a dead logger is missed later than a fast one, and is the same fault.
        isNews: (channel, alarm) =>
          twin.signals.get(channel).heardAtMs > Date.parse(alarm.annunciatedAt) - 5000,
        message: [
          ...named('silent', 'No samples from'),
          ...named('old', 'Only old samples from'),
          ...named('failed', 'Only missing or rejected samples from'),
          'The checks that need them are unknown.',
        ].join(' '),
      },
    );
  }
}
