import { defineTable, type Table } from '@plimsoll/platform';
import type { Mode } from '@plimsoll/rules';

export interface ModeChange {
  readonly mode: Mode;
  readonly timeMs: number;
  readonly by: string;
  readonly comment?: string;
}

/** The samples of a run from index `from` up to `to`, and the mode in which they were taken. */
export interface ModeRange {
  readonly from: number;
  readonly to: number;
  readonly mode: Mode;
}

export const modeTable = defineTable<ModeChange>('mode');

/** The modes that a platform has been in. It needs a first change before it is asked. */
export class ModeLog {
  private readonly list: ModeChange[];

  constructor(private readonly table: Table<ModeChange>) {
    this.list = table.range('changes').map((row) => row.value);
  }

  /** Oldest first. */
  get changes(): readonly ModeChange[] {
    return this.list;
  }

  add(change: ModeChange): void {
    // Keyed by number, not time: the newest change stays the newest if the wall clock steps back.
    this.table.put('changes', this.list.length, change);
    this.list.push(change);
  }

  /** Before the log begins it is the present mode, which is how a replayed record is given one. */
  at(timeMs: number): Mode {
    return (this.list.findLast((change) => change.timeMs <= timeMs) ?? this.list.at(-1)!).mode;
  }

  /** Cuts the first `count` samples of a run where the mode changed. */
  over({ startMs, periodMs }: { startMs: number; periodMs: number }, count: number): ModeRange[] {
    const ranges: ModeRange[] = [];
    let to = count;
    for (let i = this.list.length - 1; to > 0; i--) {
      const { mode, timeMs } = this.list[i] ?? { mode: this.list.at(-1)!.mode, timeMs: -Infinity };
      const from = Math.max(0, Math.ceil((timeMs - startMs) / periodMs));
      if (from >= to) continue;
      ranges.unshift({ from, to: ranges[0]?.mode === mode ? ranges.shift()!.to : to, mode });
      to = from;
    }
    return ranges;
  }
}
