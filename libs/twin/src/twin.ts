import type { Platform, SampleBlock, Store } from '@plimsoll/platform';
import type { Mode } from '@plimsoll/rules';
import {
  type Arrival,
  modeRefusal,
  type PartClass,
  type ResultRow,
  type SettingWarning,
  type Signal,
  type TwinContext,
  UnknownInput,
} from './core';
import { CheckBoard } from './core/check-board';
import { type FaultListener, Faults } from './core/faults';
import { type ModeChange, ModeLog, modeTable } from './core/mode-log';
import { PartSet } from './core/part-set';
import { SignalBus } from './core/signal-bus';
import { ValueBoard } from './core/value-board';
import { allParts } from './parts';
import { carryRenames } from './record/renames';

export type { ModeChange };

/**
 * One platform's assessment: blocks and clock ticks in, results and alarm events out. It reads no
 * clock and does no I/O of its own, so the same input always gives the same output.
 */
export class Twin implements TwinContext {
  readonly signals: SignalBus;
  readonly faults: Faults;
  readonly values: ValueBoard = new ValueBoard(this);
  readonly checks: CheckBoard = new CheckBoard(this);
  readonly modeLog: ModeLog;
  readonly warnings: SettingWarning[] = [];
  mode: Mode;
  private readonly parts = new PartSet(this);
  private rows: ResultRow[] = [];

  /** @param onFault With it, an exception in a part is kept within that part. Without it, it is thrown. */
  constructor(
    readonly platform: Platform,
    readonly store: Store,
    public nowMs: number,
    parts: readonly PartClass[] = allParts,
    onFault?: FaultListener,
  ) {
    carryRenames(platform, store, nowMs);
    this.faults = new Faults(this, onFault);
    this.modeLog = new ModeLog(store.table(modeTable));
    const last = this.modeChanges().at(-1)?.mode;
    const given = last ?? platform.mode;
    const refusal = modeRefusal(this, given);
    // Operating has every check of a platform on location, and the strictest factors.
    this.mode = refusal ? 'operating' : given;
    if (refusal) this.warn('mode', `is ${given}. ${refusal} It is assessed as operating.`);
    if (this.mode !== last)
      this.logMode({ mode: this.mode, timeMs: nowMs, by: 'platform file', comment: refusal });
    this.signals = new SignalBus(platform, store, this.faults);
    for (const type of parts) this.parts.add(type);
    this.checks.refreshAll();
  }

  get frontierMs(): number {
    return Math.min(this.signals.newestMs, this.nowMs);
  }

  part<P extends object>(type: PartClass<P>): P {
    return this.parts.get(type);
  }

  /** Takes one channel's samples. Without `arrival` they have only just been received. */
  accept(block: SampleBlock, nowMs: number, arrival: Arrival = { receivedMs: nowMs }): void {
    this.nowMs = nowMs;
    if (block.isUncounted) return this.signals.accept(block, arrival);
    if (block.flags) this.parts.forEach((part) => (block = part.screen?.(block) ?? block));
    this.parts.forEach((part) => part.onBlock?.(block, arrival));
    this.signals.accept(block, arrival);
  }

  /** Call about once a second. Checks of `exceptKind` keep their last result. */
  tick(nowMs: number, exceptKind?: string): void {
    this.tickParts(nowMs);
    this.checks.tickAll(exceptKind);
  }

  /** Closes what was waiting for more data. For the end of a set of files, not for a shutdown. */
  finish(): void {
    this.parts.forEach((part) => part.finish?.());
    this.checks.refreshAll();
  }

  /** Writes what changed to the store, and hands over the result rows since the last call. */
  flush(): ResultRow[] {
    this.signals.flush();
    this.parts.forEach((part) => part.flush?.());
    return this.takeRows();
  }

  /** Hands over the result rows alone. */
  takeRows(): ResultRow[] {
    return this.rows.splice(0);
  }

  setMode(change: ModeChange): void {
    const refusal = modeRefusal(this, change.mode);
    if (refusal) throw new Error(refusal);
    this.mode = change.mode;
    this.logMode(change);
    this.tick(change.timeMs);
  }

  /** Oldest first. */
  modeChanges(): ModeChange[] {
    return [...this.modeLog.changes];
  }

  inMode<T>(mode: Mode, work: () => T): T {
    const present = this.mode;
    this.mode = mode;
    try {
      return work();
    } finally {
      this.mode = present;
    }
  }

  warn(setting: string, message: string): void {
    if (!this.warnings.some((other) => other.setting === setting && other.message === message))
      this.warnings.push({ setting, message });
  }

  emit(row: ResultRow): void {
    this.rows.push({ ...row, tags: { platform: this.platform.id, ...row.tags } });
  }

  requireFresh(signal: Signal): void {
    const cause = signal.staleness(this.nowMs);
    if (cause !== undefined) throw new UnknownInput(cause);
  }

  /** The first half of `tick`, for an owner that then refreshes the checks itself, with blocks in between. */
  tickParts(nowMs: number): void {
    this.nowMs = nowMs;
    this.signals.tick(nowMs);
    this.parts.forEach((part) => part.tick?.());
  }

  private logMode(change: ModeChange): void {
    this.modeLog.add(change);
    this.emit({
      measurement: 'mode',
      tags: {},
      fields: { mode: change.mode, by: change.by },
      timeMs: change.timeMs,
    });
  }
}
