import { Inject, Injectable } from '@nestjs/common';
import type { Mode } from '@plimsoll/rules';
import type { ModeChange } from '@plimsoll/twin';
import { Fleet } from './fleet';

export interface ModeHistory {
  readonly mode: Mode;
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
      changes: twin
        .modeChanges()
        .map(({ timeMs, ...change }) => ({ ...change, time: new Date(timeMs).toISOString() })),
    };
  }

  change(id: string, change: Omit<ModeChange, 'timeMs'>): ModeHistory {
    const { mode, by, comment } = change;
    const message = `The mode was changed from ${this.fleet.twin(id).mode} to ${mode}.`;
    this.fleet.act(id, (twin) => twin.setMode({ ...change, timeMs: twin.nowMs }), {
      change: 'mode',
      by,
      comment,
      message,
    });
    return this.history(id);
  }
}
