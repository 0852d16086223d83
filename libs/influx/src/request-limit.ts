const leastBytes = 16 * 1024;

/**
 * How large a write may be. On a slow link one that is too large runs out of time at every try, so a
 * timeout lowers the limit, and prompt answers raise it again.
 */
export class RequestLimit {
  bytes = Infinity;

  constructor(private readonly timeoutMs: number) {}

  noteSuccess(bytes: number, tookMs: number): void {
    if (tookMs < 0.4 * this.timeoutMs) this.bytes = Math.max(this.bytes, 2 * bytes);
  }

  noteFailure(bytes: number, tookMs: number): void {
    if (tookMs > 0.9 * this.timeoutMs) this.bytes = Math.max(leastBytes, Math.min(this.bytes, bytes / 4));
  }
}
