import { type DesignWaves, PlatformFrame } from '@plimsoll/twin';
import type { JobContext } from '../jobs/job';
import { FrameCache } from './frame-cache';

export const frameJobs = {
  solveFrame: (_: undefined, { platform, setup }: JobContext) =>
    new FrameCache(setup.stateFile, platform.id, PlatformFrame.of(platform)!).readOrSolve(),
  waveEnvelope: (waves: DesignWaves, { platform }: JobContext) =>
    PlatformFrame.of(platform)!.envelopeHere(waves),
};
