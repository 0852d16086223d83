import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { threadId } from 'node:worker_threads';
import type { Platform } from '@plimsoll/platform';
import { type FrameSolution, PlatformFrame } from '@plimsoll/twin';

/** A platform's solved frame, in a file beside the state. It can always be worked out again, so no fault of the file matters. */
export class FrameCache {
  private readonly folder: string;
  private readonly file: string;

  constructor(
    stateFile: string,
    platformId: string,
    private readonly frame: PlatformFrame,
  ) {
    this.folder = join(dirname(stateFile), 'solved-frames', platformId);
    this.file = join(this.folder, frame.key);
  }

  read(): FrameSolution | undefined {
    try {
      return deserialize(readFileSync(this.file)) as FrameSolution;
    } catch {
      return undefined;
    }
  }

  /** It takes this thread for as long as the solving does. */
  readOrSolve(): FrameSolution {
    const cached = this.read();
    if (cached !== undefined) return cached;
    const solution = this.frame.solveHere();
    try {
      mkdirSync(this.folder, { recursive: true });
      for (const name of readdirSync(this.folder)) rmSync(join(this.folder, name), { force: true });
      writeFileSync(`${this.file}.${threadId}`, serialize(solution), { flush: true });
      renameSync(`${this.file}.${threadId}`, this.file);
    } catch {
      // On a full disk the next start solves it again.
    }
    return solution;
  }
}

/** Has the twins of a thread for jobs take their frames from the cache. */
export function useFrameCaches(stateFile: string, platforms: readonly Platform[]): void {
  for (const platform of platforms) {
    const frame = PlatformFrame.of(platform);
    if (frame)
      frame.solver = {
        ...frame.solver,
        solution: () => new FrameCache(stateFile, platform.id, frame).readOrSolve(),
      };
  }
}
