import type { Point } from '@plimsoll/platform';
import { combination, fibreWeights } from '@plimsoll/structure';
import type { Signal, TwinContext } from '../core';
import { thinningFactor } from '../life/thickness';
import { FrameGauges } from './frame-gauges';
import type { GaugeView } from './gauge-view';
import { PlatformFrame } from './platform-frame';

/** The nominal stress, as the signal `<point>.stress`, of each point that is at one angle of a member end. */
export class FrameStresses {
  private readonly signals = new Map<string, Signal>();
  private readonly frame: PlatformFrame | undefined;

  constructor(twin: TwinContext) {
    const frame = (this.frame = PlatformFrame.of(twin.platform));
    const gauges = twin.part(FrameGauges);
    if (frame === undefined || gauges.signals.length === 0) return;
    for (const point of frame.layout.points) {
      const { id, at, modelBias } = point;
      if (at!.angleDeg === undefined) continue;
      const signal = twin.signals.define(
        { id: `${id}.stress`, unit: 'MPa', provenance: 'modelled' },
        gauges.signals,
      );
      const weightsByView = new WeakMap<GaugeView, number[]>();
      this.signals.set(id, signal);
      gauges.listen(
        ({ startMs, periodMs, columns }, view, delivery) => {
          const solved = frame.solution!.points.get(id)!;
          const factor = view.factorAt(solved);
          if (factor === undefined) return;
          if (!weightsByView.has(view))
            weightsByView.set(
              view,
              view.expansion
                .weightsFor(solved.section, fibreWeights(at!.angleDeg!))
                .map((weight) => weight * factor * modelBias),
            );
          const [staticMPa, thinning] = [this.staticMPa(point)!, thinningFactor(twin, point, startMs)];
          signal.deliver(
            {
              startMs,
              periodMs,
              values: combination(columns, weightsByView.get(view)!).map(
                (value) => thinning * (value + staticMPa),
              ),
            },
            delivery,
          );
        },
        { uncounted: true },
      );
    }
  }

  historyOf({ id, at, modelBias, staticStressMPa }: Point): { signal: Signal; recipe: unknown } | undefined {
    const signal = this.signals.get(id);
    return (
      signal && { signal, recipe: { frame: this.frame!.layout.fingerprint, at, modelBias, staticStressMPa } }
    );
  }

  /** The point's own `staticStressMPa`, or else that of weight and buoyancy where the frame gives its stress. */
  staticMPa({ id, at, staticStressMPa }: Point): number | undefined {
    if (staticStressMPa !== undefined || !this.signals.has(id)) return staticStressMPa;
    const first = 3 * this.frame!.layout.sectionOf(at!);
    const { staticMPa } = this.frame!.needSolution();
    return fibreWeights(at!.angleDeg!).reduce((sum, weight, i) => sum + weight * staticMPa[first + i]!, 0);
  }
}
