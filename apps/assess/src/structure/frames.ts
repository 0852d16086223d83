import { Inject, Injectable } from '@nestjs/common';
import { suggestion } from '@plimsoll/platform';
import {
  FrameFatigue,
  frameGeometry,
  frameModes,
  frameResults,
  jointDetail,
  PlatformFrame,
  type Twin,
} from '@plimsoll/twin';
import { Fleet } from '../fleet/fleet';
import { Refusal } from '../refusal';

/** The platforms' frames, for the console to draw. */
@Injectable()
export class Frames {
  constructor(@Inject(Fleet) private readonly fleet: Fleet) {}

  geometry(id: string) {
    return frameGeometry(...this.frameOf(id));
  }

  modes(id: string) {
    return frameModes(this.solvedFrameOf(id)[1]);
  }

  results(id: string) {
    return frameResults(...this.frameOf(id));
  }

  joint(id: string, point: string) {
    const [twin, frame] = this.solvedFrameOf(id);
    const detail = jointDetail(twin, frame, point);
    if (detail === undefined)
      throw new Refusal(
        'unknown',
        `The structure has no joint "${point.slice(0, 64)}". ${suggestion(point.slice(0, 64), twin.part(FrameFatigue).joints.keys())}`,
      );
    return detail;
  }

  private frameOf(id: string): [Twin, PlatformFrame] {
    const twin = this.fleet.twin(id);
    const frame = PlatformFrame.of(twin.platform);
    if (frame === undefined) throw new Refusal('unknown', `The platform file of ${id} has no structure.`);
    return [twin, frame];
  }

  solvedFrameOf(id: string): [Twin, PlatformFrame] {
    const [twin, frame] = this.frameOf(id);
    if (frame.solution === undefined)
      throw new Refusal(
        'unavailable',
        `There is no answer yet: ${frame.solver.fault ?? 'the frame is being solved'}.`,
      );
    return [twin, frame];
  }
}
