import { gaugesOf, type Point } from '@plimsoll/platform';
import { addCheck, type Part, type Signal, type TwinContext } from '../core';
import { forEachStep } from '../core/clock-steps';
import { Fatigue } from '../fatigue';
import { SeaStates } from '../sea';
import { PointStresses } from '../stress';
import { ModalStresses } from '../stress/modal-stresses';
import { seaOf, SpectralResponse } from './spectral-response';
import { TrackedValue } from './tracked-value';

const check = {
  kind: 'model-drift',
  title: 'Drift of measured against predicted stress',
  limitState: 'serviceability',
  clause: 'platform file',
  unit: '%',
  provenance: 'measured',
  warningAt: 1,
  priority: 'low',
  action: 'Check the gauge and the model, and look for a crack nearby.',
} as const;
const driftPercent = 20;
/** Under this the ratio would be that of the gauges' noise. */
const leastStdMPa = 1;

/** A signal's standard deviation in each of the last few windows. */
function spreadsOf(signal: Signal, windowMs: number): (startMs: number) => number | undefined {
  const windows = new Map<number, { count: number; sum: number; squares: number }>();
  signal.subscribe((run) =>
    forEachStep(run, windowMs, (startMs, { values }) => {
      const sums = windows.get(startMs) ?? { count: 0, sum: 0, squares: 0 };
      if (windows.set(startMs, sums).size > 6) windows.delete(Math.min(...windows.keys()));
      sums.count += values.length;
      for (let i = 0; i < values.length; i++) {
        sums.sum += values[i]!;
        sums.squares += values[i]! ** 2;
      }
    }),
  );
  return (startMs) => {
    const { count = 0, sum = 0, squares = 0 } = windows.get(startMs) ?? {};
    return count * signal.periodMs < 0.8 * windowMs
      ? undefined
      : Math.sqrt(Math.max(0, squares / count - (sum / count) ** 2));
  };
}

/** Measured over predicted stress, where a joint has both a gauge and a model. */
export class ModelBias implements Part {
  readonly tracked: {
    readonly point: Point;
    readonly model: 'modal' | 'spectral';
    readonly ratio: TrackedValue;
  }[] = [];
  private readonly atWindowEnd: ((startMs: number) => void)[] = [];
  private readonly windowMs: number;
  private openMs = -Infinity;

  constructor(private readonly twin: TwinContext) {
    const seas = twin.part(SeaStates);
    this.windowMs = seas.windowMs;
    for (const point of twin.platform.points.values()) {
      const [gauged] = gaugesOf(point).length > 0 ? twin.part(PointStresses).componentsOf(point.id) : [];
      const joint = twin.part(Fatigue).joints.get(point.id);
      if (joint && !gauged && twin.platform.tables.modeShapes.has(point.id))
        joint.modelError = () => twin.part(ModalStresses).error?.share;
      const predicted = twin.signals.find(`${point.id}.predicted`);
      if (gauged && predicted) {
        const [compare, spreadAt] = [this.track(point, 'modal', gauged), spreadsOf(predicted, this.windowMs)];
        this.atWindowEnd.push((startMs) => compare(startMs, spreadAt(startMs)));
      }
      if (gauged && twin.platform.tables.transferFunctions.has(point.id)) {
        const compare = this.track(point, 'spectral', gauged);
        seas.subscribe((sea, spectrum) =>
          compare(
            Date.parse(sea.start),
            Math.sqrt(twin.part(SpectralResponse).to(point, seaOf(sea, spectrum)).moments.m0),
          ),
        );
      }
    }
  }

  /** `suggestedModelBias` is the `modelBias` at which the model would agree with the gauge. */
  results() {
    return this.tracked.map(({ point, model, ratio }) => {
      const { baseline, recent, time } = ratio.summary();
      return {
        point: point.id,
        model,
        measuredOverPredicted: recent,
        baseline,
        suggestedModelBias: recent,
        modelBias: point.modelBias,
        time,
      };
    });
  }

  tick(): void {
    const startMs = Math.floor((this.twin.frontierMs - 60_000) / this.windowMs) * this.windowMs;
    if (!(startMs > this.openMs)) return;
    for (const close of this.atWindowEnd) close(this.openMs);
    this.openMs = startMs;
  }

  private track(
    point: Point,
    model: 'modal' | 'spectral',
    gauged: Signal,
  ): (startMs: number, predictedMPa: number | undefined) => void {
    const { twin } = this;
    const ratio = new TrackedValue(twin, 'model_bias', `${point.id}-${model}`);
    const spreadAt = spreadsOf(gauged, this.windowMs);
    this.tracked.push({ point, model, ratio });
    addCheck(twin, { ...check, subject: ratio.id }, (sheet) => {
      twin.requireFresh(gauged);
      const { baseline, recent } = ratio.compared();
      return {
        demand:
          100 *
          Math.abs(
            sheet.measured('measured over predicted', recent, '').value / sheet.given('baseline', baseline) -
              1,
          ),
        capacity: driftPercent,
      };
    });
    return (startMs, predictedMPa = 0) => {
      const measuredMPa = spreadAt(startMs);
      // Against the model without its bias, so that setting the bias is no drift.
      if (measuredMPa !== undefined && predictedMPa > leastStdMPa)
        ratio.add(startMs, (measuredMPa * point.modelBias) / predictedMPa);
    };
  }
}
