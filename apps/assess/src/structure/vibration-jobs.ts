import type { FrameFactors, MeasuredDrop, MeasuredMode } from '@plimsoll/structure';
import {
  diagnoseDrops,
  fitPlatformFrame,
  ModeTracking,
  type PresentLoads,
  trackPeriod,
  withoutMember,
} from '@plimsoll/twin';
import { type JobContext, onStoredTwin } from '../jobs/job';

export const vibrationJobs = {
  trackPeriod,
  diagnoseDrops: (drops: readonly MeasuredDrop[], { platform }: JobContext) => diagnoseDrops(platform, drops),
  fitFrame: (
    { measured, only }: { measured: readonly MeasuredMode[]; only?: keyof FrameFactors },
    { platform }: JobContext,
  ) => fitPlatformFrame(platform, measured, only),
  withoutMember: onStoredTwin((twin, { member, loads }: { member: string; loads: PresentLoads }) =>
    withoutMember(twin, member, loads),
  ),
  modeFigures: onStoredTwin((twin, { fromMs, toMs }: { fromMs: number; toMs: number }) =>
    twin.part(ModeTracking).figures(fromMs, toMs),
  ),
};
