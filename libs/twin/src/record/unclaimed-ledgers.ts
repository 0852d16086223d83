import { AlarmBoard } from '../alarms';
import { type Part, someOf, type TwinContext } from '../core';
import { Fatigue } from '../fatigue';
import { ledgerTables } from '../fatigue/ledger-tables';
import { epochTable, ledgerKey } from '../fatigue/point-ledger';
import { FrameFatigue } from '../frame';
import { summaryTable } from '../frame/joint-ledger';
import { modelDamageTable } from '../models/stepped-damage';
import { pointOfKey } from './renames';

/** Alarms on stored damage that no joint of the platform file counts, since that joint would seem as good as new. */
export class UnclaimedLedgers implements Part {
  private isDone = false;

  constructor(private readonly twin: TwinContext) {}

  /** The points that they were counted for, but for those that are `retired`. */
  points(): string[] {
    const { store, platform } = this.twin;
    const { joints } = this.twin.part(Fatigue);
    const [epochs, { days }, onFrame] = [
      store.table(epochTable),
      ledgerTables(store),
      store.table(summaryTable),
    ];
    const claimed = new Set(
      [...joints.values()].flatMap(({ point, ledgers, models }) => [
        ...ledgers.map(({ key }) => key),
        ...models.map(({ name }) => `${point.id}/${name}`),
      ]),
    );
    const hasDays = (key: string): boolean =>
      epochs
        .get(key)!
        .epochs.some(({ number }) => days.range(ledgerKey(key, number), { limit: 1 }).length > 0);
    const keys = [
      ...epochs.keys().filter((key) => !claimed.has(key) && hasDays(key)),
      ...store
        .table(modelDamageTable)
        .keys()
        .filter((key) => !claimed.has(key)),
      ...onFrame
        .keys()
        .filter((id) => !this.twin.part(FrameFatigue).joints.has(id) && onFrame.get(id)!.period),
    ];
    return [...new Set(keys.map(pointOfKey))].filter((id) => !platform.retired?.includes(id));
  }

  /** At the first tick, when every model has joined its joint. */
  tick(): void {
    if (this.isDone) return;
    this.isDone = true;
    const ids = this.points();
    this.twin.part(AlarmBoard).report(
      'unclaimed:ledger',
      ids.length > 0 && {
        subject: 'ledger',
        priority: 'low',
        members: ids,
        message: unclaimedMessage(ids),
      },
    );
  }
}

export function unclaimedMessage(ids: readonly string[]): string {
  return `Stored fatigue damage of ${someOf(ids)} is counted by no point of the platform file. If a point was renamed, give it "formerly: [${ids[0]}]". If it lost its gauges or its model, carry that damage in priorDamage. Then, or if the joint is gone, list the id under "retired".`;
}
