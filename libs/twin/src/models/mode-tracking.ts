import { defineTable, type Table } from '@plimsoll/platform';
import {
  type Diagnosis,
  dropOf,
  type MeasuredDrop,
  type MeasuredShape,
  type ModesSeen,
  type ModeTrack,
  periodsLearnt,
} from '@plimsoll/structure';
import { onLocation } from '../checks/shared';
import {
  addCheck,
  given,
  isAvailable,
  isoTime,
  type Part,
  type Signal,
  type TwinContext,
  UnknownInput,
  type Verdict,
  type Worksheet,
} from '../core';
import { PlatformFrame } from '../frame/platform-frame';
import { adviceOn } from './mode-advice';
import { ModeHistory } from './mode-history';
import { diagnoseDrops, type TrackingOrder, trackPeriod, vibrationSensors } from './mode-work';
import { kindOf, limitOf, shownTrack } from './tracked-mode';
import { type VibrationPeriod, vibrationPeriodMs, VibrationPeriods } from './vibration-periods';

interface Kept {
  readonly sensors: readonly string[];
  readonly tracks: readonly ModeTrack[];
  readonly seen: readonly ModesSeen[];
  /** Periods that began before this are done with. */
  readonly nextMs: number;
  readonly diagnosis?: Diagnosis & { readonly forMs: number };
}

/** A shape has NaN for a sensor that was away, which is stored as null. */
const keptTable = defineTable<Kept>('mode-tracking');

const check = {
  kind: 'identified-frequency',
  subject: 'structure',
  title: 'Drop in an identified natural frequency',
  limitState: 'serviceability',
  clause: 'stochastic subspace identification',
  unit: '%',
  provenance: 'measured',
  warningAt: 1,
  modes: onLocation,
} as const;

const mostMissed = 9;
const staleAfterMs = 7 * 86_400_000;
const mostWaiting = 24;

/** Identifies the structure's natural modes every twenty minutes, tracks them, and asks the frame what would explain a drop. */
export class ModeTracking implements Part {
  /** Where it is set, the owner has `orderToTrack` and `dropsToExplain` worked out on another thread. */
  isElsewhere = false;
  private readonly signals: readonly Signal[];
  private readonly table: Table<Kept>;
  private readonly history: ModeHistory;
  private readonly periods: VibrationPeriods | undefined;
  private readonly waiting: VibrationPeriod[] = [];
  private readonly frame: PlatformFrame | undefined;
  private kept: Kept;

  constructor(private readonly twin: TwinContext) {
    const { platform, store } = twin;
    const sensors = vibrationSensors(platform);
    [this.table, this.history, this.frame] = [
      store.table(keptTable),
      new ModeHistory(twin),
      PlatformFrame.of(platform),
    ];
    this.signals = sensors.map(({ id }) => twin.signals.get(id));
    this.kept = this.restored();
    if (!(platform.structure ?? platform.modeTracking)) return;
    if (
      !isAvailable(twin, check, {
        'level accelerometers, or gauges on the structure, at 2 Hz or more': sensors.length > 0,
      })
    )
      return;
    this.periods = new VibrationPeriods(twin, this.signals, (period) => this.take(period));
    const definition = Object.defineProperty({ ...check }, 'action', {
      enumerable: true,
      get: () => adviceOn(this.kept.diagnosis),
    });
    addCheck(twin, definition, (sheet) => this.judge(sheet));
  }

  /** For the oldest period that waits. */
  get orderToTrack(): TrackingOrder | undefined {
    while (this.waiting[0] && this.waiting[0].startMs < this.kept.nextMs) this.waiting.shift();
    const [period] = this.waiting;
    const modes = period && this.frame?.solution?.modes;
    if (period === undefined || (this.frame && !modes)) return undefined;
    const expectedHz = modes
      ?.filter(
        (_, i) =>
          i <=
          Math.max(
            2,
            modes.slice(0, 8).findIndex(({ kind }) => kind === 'twist'),
          ),
      )
      .map(({ hz }) => hz);
    return { period, tracks: this.kept.tracks, seen: this.kept.seen, expectedHz };
  }

  /** While a mode is near its limit or past it, and the frame has not been asked about the newest figures. */
  get dropsToExplain(): { forMs: number; drops: MeasuredDrop[] } | undefined {
    const { tracks, nextMs, diagnosis } = this.kept;
    if (!this.frame || !this.hasDrop(tracks) || diagnosis?.forMs === nextMs) return undefined;
    return {
      forMs: nextMs,
      drops: tracks.map((track) => ({ hz: track.baselineHz, shape: track.shape, ...dropOf(track) })),
    };
  }

  /** Each tracked mode at its present frequency. */
  get measured(): { hz: number; shape: MeasuredShape }[] {
    return this.kept.tracks.map((track) => ({ hz: dropOf(track).recentHz, shape: track.shape }));
  }

  tracked({ tracks, newest }: ReturnType<typeof trackPeriod>): void {
    const { kept } = this;
    const { timeMs } = newest;
    if (timeMs < kept.nextMs) return;
    for (const { id, recent } of tracks) {
      const isNew = !kept.tracks.some((track) => track.id === id);
      for (const sighting of recent) if (isNew || sighting.timeMs === timeMs) this.history.add(id, sighting);
    }
    const seen = newest.level > 0 ? [...kept.seen, newest].slice(-periodsLearnt) : kept.seen;
    this.keep({
      ...kept,
      tracks,
      seen,
      nextMs: timeMs + vibrationPeriodMs,
      diagnosis: this.hasDrop(tracks) ? kept.diagnosis : undefined,
    });
  }

  explained(forMs: number, diagnosis: Diagnosis): void {
    if (this.hasDrop(this.kept.tracks)) this.keep({ ...this.kept, diagnosis: { ...diagnosis, forMs } });
  }

  /** Learns the modes anew, as after a change to the structure. They may get other numbers, so their history goes too. */
  reset(): void {
    if (this.periods === undefined) return;
    this.history.clear();
    this.keep({
      sensors: this.kept.sensors,
      tracks: [],
      seen: [],
      nextMs: Math.max(this.kept.nextMs, this.twin.frontierMs),
    });
  }

  tick(): void {
    this.periods?.close();
  }

  finish(): void {
    this.periods?.close(Infinity);
  }

  summary() {
    const { sensors, tracks, seen, diagnosis } = this.kept;
    const newest = seen.at(-1);
    return {
      sensors,
      /** Lowest first. */
      modes: tracks
        .toSorted((a, b) => a.baselineHz - b.baselineHz)
        .map((track) => shownTrack(this.twin.platform, track)),
      /** All that the newest period showed, tracked or not. */
      newest: newest
        ? {
            time: isoTime(newest.timeMs),
            modes: newest.modes.map(({ hz, dampingRatio }) => ({ hz, dampingRatio })),
          }
        : null,
      /** While a frequency is down. Its `dropsPercent` are in the order of the modes' ids. */
      diagnosis: diagnosis
        ? {
            time: isoTime(diagnosis.forMs),
            advice: adviceOn(diagnosis),
            groups: diagnosis.groups,
            otherCauses: diagnosis.otherCauses,
          }
        : null,
    };
  }

  /** What was learnt holds for the sensors that are still there. */
  private restored(): Kept {
    const channels = vibrationSensors(this.twin.platform);
    const sensors = channels.map(({ id }) => id);
    const stored = sensors.length > 0 ? this.table.get('') : undefined;
    const from = channels.map(({ id }) => stored?.sensors.indexOf(id) ?? -1);
    if (stored === undefined || from.every((at) => at < 0))
      return { sensors, tracks: [], seen: [], nextMs: 0 };
    const placed = <T extends { shape: MeasuredShape }>(mode: T): T => ({
      ...mode,
      shape: {
        real: from.map((at) => mode.shape.real[at] ?? NaN),
        imaginary: from.map((at) => mode.shape.imaginary[at] ?? NaN),
      },
    });
    return {
      ...stored,
      sensors,
      tracks: stored.tracks.map(placed),
      seen: stored.seen.map((seen) => ({ ...seen, modes: seen.modes.map(placed) })),
    };
  }

  private keep(kept: Kept): void {
    this.table.put('', 0, (this.kept = kept));
  }

  private take(period: VibrationPeriod): void {
    const { twin, waiting } = this;
    if (!onLocation.includes(twin.modeLog.at(period.startMs) ?? twin.mode)) return;
    if (waiting.push(period) > mostWaiting) waiting.shift();
    if (this.isElsewhere || this.frame?.solver.isElsewhere) return;
    for (let order = this.orderToTrack; order; order = this.orderToTrack) this.tracked(trackPeriod(order));
    const asked = this.dropsToExplain;
    if (asked) this.explained(asked.forMs, diagnoseDrops(twin.platform, asked.drops));
  }

  private hasDrop(tracks: readonly ModeTrack[]): boolean {
    return tracks.some((track) => dropOf(track).drop > 0.75 * limitOf(this.twin.platform, track));
  }

  private judge(sheet: Worksheet): Verdict {
    const { twin, signals } = this;
    const { tracks, seen, nextMs } = this.kept;
    if (signals.every((signal) => signal.staleness(twin.nowMs))) twin.requireFresh(signals[0]!);
    if (tracks.length === 0)
      throw new UnknownInput(
        seen.length < periodsLearnt
          ? `the modes are being learnt: ${seen.length} of ${periodsLearnt} periods of 20 minutes`
          : 'no mode has stood out steadily from the noise',
      );
    const nameOf = (track: ModeTrack): string =>
      `${kindOf(this.twin.platform, track) ?? 'mode'} at ${track.baselineHz.toFixed(3)} Hz`;
    if (twin.frontierMs - nextMs > 3 * vibrationPeriodMs)
      sheet.lack('no vibration of the last hour has been identified');
    for (const track of tracks)
      if (track.missed >= mostMissed || twin.frontierMs - track.recent.at(-1)!.timeMs > staleAfterMs)
        sheet.lack(`the ${nameOf(track)} has not been seen since ${isoTime(track.recent.at(-1)!.timeMs)}`);
    const shareOf = (track: ModeTrack): number => dropOf(track).drop / limitOf(this.twin.platform, track);
    const worst = tracks.reduce((a, b) => (shareOf(b) > shareOf(a) ? b : a));
    sheet.inputs.push(given('worst mode', nameOf(worst)));
    const recentHz = sheet.measured('median of its last five periods', dropOf(worst).recentHz, 'Hz').value;
    return {
      demand: Math.max(0, 100 * (1 - recentHz / sheet.given('baseline', worst.baselineHz, 'Hz'))),
      capacity: 100 * limitOf(this.twin.platform, worst),
    };
  }

  figures(fromMs: number, toMs: number) {
    return this.kept.tracks.map(({ id, baselineHz }) => ({
      id,
      baselineHz,
      figures: this.history.between(id, fromMs, toMs),
    }));
  }
}
