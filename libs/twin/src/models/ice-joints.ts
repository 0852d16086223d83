import { defineTable, type Table } from '@plimsoll/platform';
import { cyclesToFailure, OutOfRangeError, rangeFactor } from '@plimsoll/rules';
import { type Part, type TwinContext, UnknownInput, Worksheet } from '../core';
import { thinningFactor } from '../life/thickness';
import { Fatigue, floorTo, type Joint, slotMs } from '../fatigue';
import { IceLoad } from '../loads';
import { sensorOf } from '../sea';
import { addModelledYieldCheck } from '../strength';
import { SteppedDamage } from './stepped-damage';

const iceReachedTable = defineTable<number>('ice-reached');

/** Cycles from the ice load, only while the ice moves (RS 3.3.2.3.26, GOST 11.6.9). */
export class IceJoints implements Part {
  private readonly joints: { joint: Joint; model: SteppedDamage }[] = [];
  private readonly reached: Table<number>;

  constructor(private readonly twin: TwinContext) {
    this.reached = twin.store.table(iceReachedTable);
    for (const joint of twin.part(Fatigue).joints.values()) {
      if (joint.point.iceStressMPaPerMN === undefined) continue;
      const model = new SteppedDamage(
        twin,
        'ice',
        joint.point.id,
        3_600_000,
        () => void twin.values.need('load.ice'),
      );
      joint.models.push(model);
      this.joints.push({ joint, model });
      // One with a transfer function has its check from the waves, with the ice added.
      const { transferFunction, staticStressMPa = 0 } = joint.point;
      if (transferFunction === undefined)
        addModelledYieldCheck(twin, joint.point, () => Math.abs(staticStressMPa));
    }
    twin.part(IceLoad);
  }

  tick(): void {
    const { twin } = this;
    const drift = this.joints.length > 0 ? sensorOf(twin, undefined, 'ice-drift-speed') : undefined;
    const timeMs = drift?.newest?.timeMs;
    if (timeMs === undefined) return;
    const fromMs = this.reached.get('') ?? timeMs - drift!.periodMs;
    if (timeMs <= fromMs) return;
    this.reached.put('', 0, timeMs);
    try {
      const sheet = new Worksheet(twin);
      const seconds = Math.min(timeMs - fromMs, Math.max(slotMs, drift!.staleAfterMs)) / 1000;
      const cycles = twin.part(IceLoad).isMoving(sheet) ? seconds / sheet.need('ice.period').value : 0;
      // The load swings by half of its greatest value.
      const swingMN = sheet.need('load.ice').value / 2000;
      for (const {
        joint: { point, settings },
        model,
      } of this.joints) {
        const rangeMPa =
          swingMN *
          point.iceStressMPaPerMN! *
          point.modelBias *
          thinningFactor(twin, point) *
          rangeFactor({ ...settings, thicknessMm: point.steel.thicknessMm });
        model.book(
          floorTo(timeMs, slotMs),
          cycles / cyclesToFailure(settings.curve, rangeMPa),
          seconds,
          true,
        );
      }
    } catch (error) {
      // Without good input the time is a hole, and is estimated.
      if (!(error instanceof UnknownInput || error instanceof OutOfRangeError)) throw error;
    }
  }
}
