import { Injectable } from '@nestjs/common';

/** The only place where ingest reads the time. */
@Injectable()
export class Clock {
  /** Unix milliseconds. It may step. */
  nowMs(): number {
    return Date.now();
  }

  /** Milliseconds that only ever rise, for waits and rates. */
  steadyMs(): number {
    return performance.now();
  }
}
