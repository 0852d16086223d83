import type { CheckReading } from '../core';

/**
 * Waves come in groups, so a lull just under the limit proves little, while a deep one proves more.
 * Each is a share of the level, and the share of the off-delay to stay under it.
 */
const deepLulls = [
  [0.5, 1 / 6],
  [0.25, 1 / 15],
] as const;

/** Times, in sample time, how long a check has stayed under a level. */
export class Lull {
  private sinceMs: (number | undefined)[] = [];

  interrupt(): void {
    this.sinceMs = [];
  }

  /** Whether the check has now been calm for long enough. */
  observe(
    { result, asOfMs, span }: CheckReading,
    level: number,
    deadband: number,
    offDelayMs: number,
  ): boolean {
    const [fromMs, toMs] = span ?? [asOfMs, asOfMs];
    const ceiling = Math.max(level - deadband, level / 2);
    const tests = [[ceiling, 1], ...deepLulls.map(([share, wait]) => [share * level, wait])] as [
      number,
      number,
    ][];
    let calm = false;
    tests.forEach(([under, wait], i) => {
      const isUnder = result.utilisation! < under;
      // After a clock has gone back the wait starts again.
      const sinceMs = (this.sinceMs[i] = isUnder ? Math.min(this.sinceMs[i] ?? fromMs, toMs) : toMs);
      calm ||= isUnder && toMs - sinceMs >= wait * offDelayMs;
    });
    return calm;
  }
}
