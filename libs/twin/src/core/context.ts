import type { Platform, SampleBlock, Store } from '@plimsoll/platform';
import type { Mode } from '@plimsoll/rules';
import type { CheckBoard } from './check-board';
import type { Faults } from './faults';
import type { ModeLog } from './mode-log';
import type { Arrival, Signal } from './signal';
import type { SignalBus } from './signal-bus';
import type { ValueBoard } from './value-board';

/** A row for the results database. The twin adds the `platform` tag. */
export interface ResultRow {
  readonly measurement: string;
  readonly tags: Readonly<Record<string, string>>;
  readonly fields: Readonly<Record<string, number | string | boolean>>;
  readonly timeMs: number;
}

/** One concern of a platform's assessment. Its constructor subscribes to signals and adds checks and values. */
export interface Part {
  /** Gives the block with other flags, where this part knows better than the channel's own quality tests. */
  screen?(block: SampleBlock): SampleBlock;
  /** A block as it came, missing and failed samples included, before its accepted samples are delivered. */
  onBlock?(block: SampleBlock, arrival: Arrival): void;
  /** About once a second, before the checks are evaluated. */
  tick?(): void;
  /** No more data will come: the end of the files in `analyze`. */
  finish?(): void;
  /** Writes what changed to the store, just before a commit. */
  flush?(): void;
}

/** `setting` is a path in the platform file, such as `points.leg-a.steel.designYieldMPa`. `message` goes on from it: "is above…". */
export interface SettingWarning {
  readonly setting: string;
  readonly message: string;
}

export type PartClass<P extends object = object> = new (twin: TwinContext) => P;

/** What a part sees of its twin. */
export interface TwinContext {
  readonly platform: Platform;
  readonly store: Store;
  readonly signals: SignalBus;
  readonly values: ValueBoard;
  readonly checks: CheckBoard;
  readonly faults: Faults;
  /** The wall clock, as last told. */
  readonly nowMs: number;
  /** The time of the platform's newest sample, but never ahead of the wall clock. -Infinity before the first. */
  readonly frontierMs: number;
  readonly mode: Mode;
  readonly modeLog: Pick<ModeLog, 'at' | 'over' | 'changes'>;
  /** Runs `work` as if the platform were in that mode. */
  inMode<T>(mode: Mode, work: () => T): T;
  /** The twin's one instance of a part, made on first use. */
  part<P extends object>(type: PartClass<P>): P;
  readonly warnings: readonly SettingWarning[];
  /** Tells the engineer, in `check` and at the start, of a setting that is unsafe, lacking or without effect. */
  warn(setting: string, message: string): void;
  emit(row: ResultRow): void;
  /** Throws `UnknownInput`, naming the silent channel, unless the signal is fresh. */
  requireFresh(signal: Signal): void;
}
