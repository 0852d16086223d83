const allowedFailures = 5;
const windowMs = 60_000;
const mostKeys = 10_000;

/** Allows five failed logins a minute for a name from an address, and four times that for the address alone. */
export class LoginLimiter {
  private readonly attempts = new Map<string, number[]>();

  /** Counts an attempt before it is judged, so that many at once gain nothing. Gives the seconds to wait, or 0. */
  attempt(address: string, name: string, nowMs = performance.now()): number {
    const keys = [
      [address, 4 * allowedFailures],
      [`${address} ${name}`, allowedFailures],
    ] as const;
    const recent = keys.map(([key]) =>
      (this.attempts.get(key) ?? []).filter((atMs) => nowMs - atMs < windowMs),
    );
    const full = recent.find((times, i) => times.length >= keys[i]![1]);
    if (full !== undefined) return Math.ceil((full[0]! + windowMs - nowMs) / 1000);
    keys.forEach(([key], i) => this.attempts.set(key, [...recent[i]!, nowMs]));
    while (this.attempts.size > mostKeys) this.attempts.delete(this.attempts.keys().next().value!);
    return 0;
  }

  succeeded(address: string, name: string): void {
    this.attempts.get(address)?.pop();
    this.attempts.delete(`${address} ${name}`);
  }
}
