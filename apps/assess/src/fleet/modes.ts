import { Inject, Injectable } from '@nestjs/common';
import type { Mode } from '@plimsoll/rules';
import { type ModeChange, type ModeOption, modeOptions, modeRefusal } from '@plimsoll/twin';
import { Refusal } from '../refusal';
import { Fleet } from './fleet';

export interface ModeHistory {
  readonly mode: Mode;
  /** The other modes that it can be in, each with the checks that a change would end and start. */
  readonly options: readonly ModeOption[];
  /** Oldest first. */
  readonly changes: readonly (Omit<ModeChange, 'timeMs'> & { readonly time: string })[];
}

/** Each platform's mode. */
@Injectable()
export class Modes {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  history(id: string): ModeHistory {
    const twin = this.fleet.twin(id);
    return {
      mode: twin.mode,
      options: modeOptions(twin),
      changes: twin
        .modeChanges()
        .map(({ timeMs, ...change }) => ({ ...change, time: new Date(timeMs).toISOString() })),
    };
  }

  change(id: string, change: Omit<ModeChange, 'timeMs'>): ModeHistory {
    const { mode, by, comment } = change;
    const before = this.fleet.twin(id);
    const refusal = modeRefusal(before, mode);
    if (refusal) throw new Refusal('invalid', refusal);
    const ended = modeOptions(before).find((option) => option.mode === mode)?.ends ?? [];
    const titles = [...new Set(ended.map(({ title }) => title))].join('; ');
    const message = `The mode was changed from ${before.mode} to ${mode}.${titles && ` These checks no longer apply: ${titles}.`}`;
    this.fleet.act(id, (twin) => twin.setMode({ ...change, timeMs: twin.nowMs }), {
      change: 'mode',
      by,
      comment,
      message,
    });
    return this.history(id);
  }
}
