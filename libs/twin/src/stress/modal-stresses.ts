import { gaugesOf, type Point } from '@plimsoll/platform';
import { expansionWeights, leastSquares } from '@plimsoll/rules';
import type { Part, Signal, TwinContext } from '../core';
import { thinningFactor } from '../life/thickness';
import { signalSpanTable, Sorter } from '../core/signal';
import { gatherGauges, gatherUncounted, type GatheredGauges, type GaugeRun } from './gathered-gauges';
import { ModalError } from './modal-error';
import { weightedSum } from './weighted-sum';

interface Joint {
  readonly point: Point;
  readonly shape: readonly number[];
  /** Indices of the joint's own gauges, which its prediction must not use. */
  readonly own: readonly number[];
  readonly signal: Signal;
  readonly sorter: Sorter;
  /** By the set of gauges that are there. Null where they do not suffice. */
  readonly weights: Map<string, number[] | null>;
}

const steelMPaPerMicrostrain = 0.21;

/** Stress histories from mode shapes: `<point>.stress` for a joint without gauges, and `<point>.predicted` for one with. */
export class ModalStresses implements Part {
  /** Undefined without mode shapes. */
  readonly error: ModalError | undefined;
  private readonly joints = new Map<string, Joint>();
  private readonly gauges: Signal[];
  private readonly gathered: GatheredGauges | undefined;
  private readonly settleUncounted?: () => void;

  constructor(private readonly twin: TwinContext) {
    const { tables, channels, points, modal } = twin.platform;
    this.gauges = [...tables.modeShapes.keys()]
      .filter((id) => channels.has(id))
      .toSorted()
      .map((id) => twin.signals.get(id));
    if (this.gauges.length === 0) return;
    for (const point of points.values()) {
      const shape = tables.modeShapes.get(point.id);
      if (shape === undefined) continue;
      const isGauged = gaugesOf(point).length > 0;
      const signal = twin.signals.define(
        { id: `${point.id}.${isGauged ? 'predicted' : 'stress'}`, unit: 'MPa', provenance: 'modelled' },
        this.gauges,
      );
      const own = gaugesOf(point).map((id) => this.gauges.findIndex((gauge) => gauge.id === id));
      this.joints.set(point.id, {
        point,
        shape,
        own,
        signal,
        sorter: new Sorter(twin.store.table(signalSpanTable), signal.id, signal.staleAfterMs),
        weights: new Map(),
      });
    }
    const gauges = this.gauges.map(({ id }) => ({
      shape: tables.modeShapes.get(id)!,
      mpaPerUnit: channels.get(id)!.kind === 'strain' ? steelMPaPerMicrostrain : 1,
    }));
    this.error = new ModalError(gauges, modal!.maxCondition);
    if (!modal!.hasWaveShapes)
      twin.warn(
        'modal.shapes',
        "may be natural modes alone, which miss most of a jacket's response to waves, so that the damage can be far too low or too high. Add deflections under wave loads and set modal.hasWaveShapes, or give the platform a structure.",
      );
    if (!this.error.canBeMeasured)
      twin.warn(
        'modal.shapes',
        'has no gauge that the others can predict, so the error of its joints cannot be measured. Add a gauge.',
      );
    this.gathered = gatherGauges(twin, this.gauges, (run) => this.expand(run));
    this.settleUncounted = gatherUncounted(twin, this.gauges, this.gathered, (run) => this.expand(run, true));
  }

  historyOf(pointId: string): { signal: Signal; recipe: unknown } | undefined {
    const joint = this.joints.get(pointId);
    if (joint === undefined) return undefined;
    const { modelBias, staticStressMPa = 0 } = joint.point;
    const gauges = Object.fromEntries(
      this.gauges.map(({ id }) => [id, this.twin.platform.tables.modeShapes.get(id)]),
    );
    return {
      signal: joint.signal,
      recipe: { modes: joint.shape, gauges, modelBias, constantMPa: staticStressMPa },
    };
  }

  tick(): void {
    this.settleUncounted?.();
    this.gathered?.closeIdle(this.twin.nowMs - 0.75 * this.gauges[0]!.staleAfterMs);
  }

  finish(): void {
    this.gathered?.closeIdle(Infinity);
  }

  flush(): void {
    for (const { sorter } of this.joints.values()) sorter.flush();
  }

  private expand(gathered: GaugeRun, isUncounted = false): void {
    const { startMs, periodMs, gauges, columns, receivedMs, isOld } = gathered;
    if (!isUncounted) this.error!.add(gathered);
    const key = gauges.join();
    for (const joint of this.joints.values()) {
      if (!joint.weights.has(key)) {
        if (joint.weights.size > 1000) joint.weights.clear();
        joint.weights.set(key, this.weightsFor(joint, gauges));
      }
      const weights = joint.weights.get(key);
      if (!weights) continue;
      const thinning = thinningFactor(this.twin, joint.point, startMs);
      const values = weightedSum(
        columns,
        weights.map((weight) => thinning * weight),
        thinning * (joint.point.staticStressMPa ?? 0),
      );
      if (isUncounted) joint.signal.deliver({ startMs, periodMs, values }, { receivedMs, kind: 'uncounted' });
      else
        joint.sorter.sort({ startMs, periodMs, values }, { receivedMs, isOld }, (run, delivery) =>
          joint.signal.deliver(run, delivery),
        );
    }
  }

  private weightsFor({ point, shape, own }: Joint, present: readonly number[]): number[] | null {
    const { tables, modal } = this.twin.platform;
    const used = present.filter((gauge) => !own.includes(gauge));
    const solution = leastSquares(used.map((gauge) => tables.modeShapes.get(this.gauges[gauge]!.id)!));
    if (solution.condition > modal!.maxCondition) return null;
    const weights = expansionWeights(solution, shape);
    return present.map((gauge) => point.modelBias * (weights[used.indexOf(gauge)] ?? 0));
  }
}
