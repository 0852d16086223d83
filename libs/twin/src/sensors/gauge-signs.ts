import { type Channel, defineTable, gaugesOf, type Platform, type Table } from '@plimsoll/platform';
import { AlarmBoard } from '../alarms';
import { isoTime, type Part, type TwinContext } from '../core';
import {
  freshTrends,
  GaugeWatch,
  type Sign,
  type SignKind,
  type SignLimits,
  type Trend,
} from './gauge-watch';

/** A sign of a failing gauge, for an engineer to judge. */
export interface GaugeSign {
  readonly kind: SignKind;
  readonly time: string;
  /** The reading of a spike or rail, or the change of a step or drift, in the channel's unit. */
  readonly size: number;
}

interface Seen extends Sign {
  /** By the wall clock, when it last showed. */
  seenMs: number;
}

interface Gauge {
  readonly channel: Channel;
  readonly signs: Seen[];
  readonly trends: Trend[];
}

/** For a gauge whose steel the platform file does not give: the strongest grade that is used offshore. */
const anySteel = { yieldMPa: 690, youngsModulusMPa: 206_000 };
const leastMPa = { step: 20, drift: 40 };
const signsKept = 20;
/** The alarm stands this long after the last sign, and signs of one kind that near each other are one. */
const episodeMs = 1_200_000;
const saveTrendsEveryMs = 900_000;
/** In the others, jacking and towing change the loads as suddenly as a fault would. */
const steadyModes = ['operating', 'survival'];

const gaugeTable = defineTable<Omit<Gauge, 'channel'>>('gauge-signs');

function limitsOf({ points }: Platform, { id, kind }: Channel): SignLimits {
  const steels = [...points.values()]
    .filter((point) => gaugesOf(point).includes(id))
    .map(({ steel }) => steel);
  const { yieldMPa = anySteel.yieldMPa, youngsModulusMPa = anySteel.youngsModulusMPa } = steels[0] ?? {};
  const perMPa = kind === 'strain' ? 1e6 / youngsModulusMPa : 1;
  return { spike: 2 * yieldMPa * perMPa, step: leastMPa.step * perMPa, drift: leastMPa.drift * perMPa };
}

function wordsOf({ kind, timeMs, size }: Sign, unit: string): string {
  const [amount, time] = [`${Number(size.toPrecision(4))} ${unit}`, isoTime(timeMs)];
  return {
    spike: `a lone spike to ${amount} at ${time}, further than its steel can go and come back`,
    step: `a step of ${amount} at about ${time}`,
    rail: `peaks cut off at ${amount} from ${time}`,
    drift: `a drift of ${amount} since ${time}`,
  }[kind];
}

/** Flags what a failing gauge does. It changes no sample and holds back no alarm, since an impact is real. */
export class GaugeSigns implements Part {
  private readonly table: Table<Omit<Gauge, 'channel'>>;
  private readonly gauges = new Map<string, Gauge>();
  private readonly unsaved = new Set<Gauge>();
  private savedAtMs: number;

  constructor(private readonly twin: TwinContext) {
    this.table = twin.store.table(gaugeTable);
    this.savedAtMs = twin.nowMs;
    for (const channel of twin.platform.channels.values())
      if (channel.kind === 'strain' || channel.kind === 'stress') this.watch(channel);
  }

  /** The latest, oldest first. */
  of(channel: string): GaugeSign[] {
    return (this.gauges.get(channel)?.signs ?? []).map(({ kind, timeMs, size }) => ({
      kind,
      time: isoTime(timeMs),
      size,
    }));
  }

  /** From its first sign until that has passed and someone has acknowledged it. */
  isInDoubt(channel: string): boolean {
    const alarm = this.twin.part(AlarmBoard).find(`gauge:${channel}`);
    return alarm !== undefined && (alarm.active || !alarm.acknowledged);
  }

  tick(): void {
    const { nowMs } = this.twin;
    for (const { channel, signs } of this.gauges.values()) {
      if (signs.length === 0) continue;
      const lately = signs.filter(({ seenMs }) => Math.abs(nowMs - seenMs) < episodeMs).slice(-3);
      const words = lately.map((sign) => wordsOf(sign, channel.ownUnit)).join('; ');
      this.twin.part(AlarmBoard).report(
        `gauge:${channel.id}`,
        lately.length > 0 && {
          subject: channel.id,
          members: [...new Set(lately.map(({ kind }) => kind))],
          message: `The gauge ${channel.id} may be failing: it shows ${words}. Its samples still count. Judge whether they are real, and exclude the period if not.`,
        },
      );
    }
  }

  flush(): void {
    const isDue = Math.abs(this.twin.nowMs - this.savedAtMs) >= saveTrendsEveryMs;
    if (isDue) this.savedAtMs = this.twin.nowMs;
    for (const { channel, ...kept } of isDue ? this.gauges.values() : this.unsaved)
      this.table.put(channel.id, 0, kept);
    this.unsaved.clear();
  }

  private watch(channel: Channel): void {
    const gauge = { channel, signs: [], trends: freshTrends(), ...this.table.get(channel.id) };
    this.gauges.set(channel.id, gauge);
    const [limits, note] = [limitsOf(this.twin.platform, channel), (sign: Sign) => this.note(gauge, sign)];
    const live = new GaugeWatch(limits, note, gauge.trends);
    let backlog: GaugeWatch | undefined;
    this.twin.signals.get(channel.id).subscribe((run, { kind }) => {
      if (kind === 'live') return live.take(run);
      const afterMs = run.startMs - (backlog?.lastMs ?? Infinity);
      if (!(afterMs > 0 && afterMs < 60_000)) backlog = new GaugeWatch(limits, note);
      backlog!.take(run);
    });
  }

  private note(gauge: Gauge, sign: Sign): void {
    const { nowMs, modeLog, mode } = this.twin;
    const { signs, channel } = gauge;
    const isOfLoad = sign.kind === 'step' || sign.kind === 'drift';
    const isSteady = [mode, modeLog.at(sign.timeMs) ?? mode].every((each) => steadyModes.includes(each));
    // A tag that is sent on change moves in steps, and rests between them.
    if ((isOfLoad && !isSteady) || (channel.onChange && (sign.kind === 'step' || sign.kind === 'rail')))
      return;
    const last = signs.findLast(({ kind }) => kind === sign.kind);
    const isLasting = sign.kind === 'rail' || sign.kind === 'drift';
    if (last && isLasting && Math.abs(nowMs - last.seenMs) < episodeMs) last.seenMs = nowMs;
    else if (signs.push({ ...sign, seenMs: nowMs }) > signsKept) signs.shift();
    this.unsaved.add(gauge);
  }
}
