import type { TwinContext } from '../core';
import type { Joint } from './fatigue';
import { dayMs } from './period-count';

const searchedAtOnceMs = 32 * dayMs;
const searchAgainAfterMs = 600_000;

/** The damage from before monitoring, which is taken to have come evenly since the start of service. */
export class PriorDamage {
  private readonly modelStarts = new Map<Joint, { firstMs: number; searchedMs: number }>();

  constructor(private readonly twin: TwinContext) {}

  /** The joint's first sample or modelled step or, while it has none, the platform's first start. */
  monitoredFromMs(joint: Joint): number {
    const counted = joint.ledgers.flatMap(({ epochs }) =>
      epochs.map(({ ledger }) => ledger.total()?.firstMs ?? Infinity),
    );
    const firstMs = Math.min(...counted, this.modelStartMs(joint));
    return Number.isFinite(firstMs) ? firstMs : (this.twin.modeLog.changes[0]?.timeMs ?? this.twin.nowMs);
  }

  /** What came after the last repair. Without `installedOn` a repair before monitoring cannot be placed, and all of it counts. */
  sinceRepair(joint: Joint): number {
    const { settings, repairedMs } = joint;
    if (repairedMs === undefined || settings.priorDamage === 0) return settings.priorDamage;
    const endMs = this.monitoredFromMs(joint);
    if (endMs - repairedMs < dayMs) return 0;
    const { installedOn = repairedMs } = this.twin.platform;
    return (settings.priorDamage * (endMs - repairedMs)) / (endMs - Math.min(installedOn, repairedMs));
  }

  private modelStartMs(joint: Joint): number {
    const { nowMs, platform } = this.twin;
    if (joint.models.length === 0) return Infinity;
    const known = this.modelStarts.get(joint);
    if (known && (Number.isFinite(known.firstMs) || nowMs - known.searchedMs < searchAgainAfterMs))
      return known.firstMs;
    const firstOf = (fromMs: number, toMs: number): number =>
      Math.min(...joint.models.map((model) => model.periods(fromMs, toMs)[0]?.timeMs ?? Infinity));
    // A month at a time, since a model's whole record may be long.
    let fromMs = platform.installedOn ?? nowMs - 500 * searchedAtOnceMs;
    let firstMs = firstOf(-Infinity, fromMs);
    for (; firstMs === Infinity && fromMs <= nowMs; fromMs += searchedAtOnceMs)
      firstMs = firstOf(fromMs, fromMs + searchedAtOnceMs);
    this.modelStarts.set(joint, { firstMs, searchedMs: nowMs });
    return firstMs;
  }
}
