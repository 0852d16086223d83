import { setFlagsFromString } from 'node:v8';

/** By default each thread's space for new objects grows to 48 MB. */
export const threadLimits = { maxYoungGenerationSizeMb: 3 };

/** Sets the allocators for a process that ingests, or for one that only assesses. */
export function tuneMemory(ingesting: boolean): void {
  if (ingesting) {
    // glibc returns large blocks to the system until it has seen a larger one freed, of up to 32 MiB. Each request
    // to InfluxDB would then fault its pages in again. This block is never touched, so it takes no memory.
    Buffer.allocUnsafeSlow(30 * 2 ** 20);
  } else {
    // On a large machine V8 lets assess's heap grow to four times what is in use. ingest's is small without this.
    setFlagsFromString('--heap-growing-percent=30');
  }
}

/** For a process that only assesses. Call it before NestJS is loaded, which would grow that space by 25 MB for good. */
export function keepSpaceForNewObjectsSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
