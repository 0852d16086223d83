import { Inject, Injectable } from '@nestjs/common';
import type {
  InspectionPlan,
  JointReliability,
  LifeResult,
  PlanOptions,
  ReliabilityOptions,
} from '@plimsoll/twin';
import { Workers } from '../jobs/workers';

/** The joints' remaining life, probability of failure and inspection plan. All are worked out on a thread. */
@Injectable()
export class Lives {
  constructor(@Inject(Workers) private readonly workers: Workers) {}

  results(platform: string, signal: AbortSignal): Promise<LifeResult[]> {
    return this.workers.read('lives', { platform, input: undefined, signal });
  }

  plan(platform: string, input: PlanOptions, signal: AbortSignal): Promise<InspectionPlan> {
    return this.workers.read('plan', { platform, input, signal });
  }

  planCsv(platform: string, input: PlanOptions, signal: AbortSignal): Promise<string> {
    return this.workers.read('planCsv', { platform, input, signal });
  }

  reliability(
    platform: string,
    point: string,
    options: ReliabilityOptions,
    signal: AbortSignal,
  ): Promise<JointReliability> {
    return this.workers.read('reliability', { platform, input: { ...options, point }, signal });
  }
}
