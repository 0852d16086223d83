import type { FatigueSettings, Point } from '@plimsoll/platform';
import { isoTime, type TwinContext } from '../core';
import { PointStresses } from '../stress';
import { PointLedger } from './point-ledger';

const sinceRepair = (ledger: PointLedger) =>
  ledger.sinceRepair.flatMap((epoch) => epoch.ledger.total() ?? []);
const damageOf = (ledger: PointLedger): number =>
  sinceRepair(ledger).reduce((sum, { damage }) => sum + damage, 0);

/** A ledger for each of a point's planes, counting that plane's stress. The first is kept under the point's own id. */
export function planeLedgers(twin: TwinContext, point: Point, settings: FatigueSettings): PointLedger[] {
  const { curve, scf, gateMPa } = settings;
  const ledgers = twin
    .part(PointStresses)
    .planesOf(point.id)
    .map(({ signal, recipe, planeDeg }) => {
      const ledger = new PointLedger(
        twin.store,
        planeDeg === undefined ? point.id : `${point.id}@${planeDeg}`,
        { curve, scf, thicknessMm: point.steel.thicknessMm, gateMPa, stress: recipe },
      );
      signal.subscribe((run) => ledger.count(run, twin.nowMs));
      return ledger;
    });
  const [first, ...further] = ledgers;
  for (const ledger of further) {
    // A plane that is new to a repaired joint dates from the same repair.
    const { repairedMs } = first!.current.record;
    if (repairedMs !== undefined && ledger.current.record.repairedMs !== repairedMs)
      ledger.repair(repairedMs, twin.nowMs);
    if (first!.firstMs < ledger.firstMs)
      twin.warn(
        `points.${point.id}.rosette`,
        `has a record from ${isoTime(first!.firstMs)} whose start was counted along the first gauge only. Run "plimsoll reassess" to count it on every plane.`,
      );
  }
  return ledgers;
}

/** The time for which only the first plane was counted. It is a hole in the record of any other. */
export function uncountedS(ledgers: readonly PointLedger[], plane: PointLedger | undefined): number {
  if (plane === undefined || plane === ledgers[0]) return 0;
  const earlierMs = plane.firstMs - ledgers[0]!.firstMs;
  return Number.isFinite(earlierMs) ? Math.max(0, earlierMs) / 1000 : 0;
}

/** Damage on different planes does not add up: the plane with the most of it cracks first. */
export function worstPlane(ledgers: readonly PointLedger[]): PointLedger | undefined {
  if (ledgers.length <= 1) return ledgers[0];
  const damages = ledgers.map(damageOf);
  return ledgers[damages.indexOf(Math.max(...damages))];
}
