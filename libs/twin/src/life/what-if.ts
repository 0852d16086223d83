import { histogramDamage, OutOfRangeError, rangeFactor, snCurve } from '@plimsoll/rules';
import type { TwinContext } from '../core';
import { Fatigue, FatigueHistory } from '../fatigue';

export interface WhatIf {
  readonly curve?: string;
  readonly scf?: number;
  readonly thicknessMm?: number;
}

/** The counted damage with other parameters, from the histogram. The true value lies from `atLeast` to `atMost`. */
export function whatIf(twin: TwinContext, pointId: string, changes: WhatIf) {
  const history = twin.part(FatigueHistory);
  const joint = history.joint(pointId);
  if (joint.ledger === undefined)
    throw new OutOfRangeError(
      `${pointId} has no stress history, and so no histogram. Change the platform file: its damage is then worked out anew.`,
    );
  const { point, settings } = joint;
  const detail = {
    curve: changes.curve === undefined ? settings.curve : snCurve(changes.curve),
    scf: changes.scf ?? settings.scf,
    thicknessMm: changes.thicknessMm ?? point.steel.thicknessMm,
  };
  const binned = histogramDamage(history.histogram(pointId), detail.curve, rangeFactor(detail));
  const { damage, models } = twin.part(Fatigue).resultOf(joint);
  return {
    point: pointId,
    ...detail,
    curve: detail.curve.id,
    ...binned,
    binningError: binned.damage > 0 ? (binned.atMost - binned.damage) / binned.damage : 0,
    presentDamage: damage + (models.modal ?? 0),
    note: 'The stress ranges are as measured: a thickness changes only the thickness factor. Prior and estimated damage are left out.',
  };
}
