import { moveRows, type Store, type Table } from '@plimsoll/platform';
import { pastTable, writtenTable } from './ledger';
import { deleteDays, ledgerTables, spansKey } from './ledger-tables';
import { dayMs } from './period-count';
import { Epoch, type EpochRecord, epochTable, ledgerKey } from './point-ledger';
import { bySeaTable, modelledTable } from './sea-exposure';
import { seasonTable } from './seasons';

function moveLedger(store: Store, from: string, to: string): void {
  const { spans, ...byKey } = ledgerTables(store);
  for (const { timeMs } of byKey.days.range(from))
    moveRows(spans, spansKey(from, timeMs), spansKey(to, timeMs));
  const others = [pastTable, writtenTable, seasonTable, bySeaTable, modelledTable].map((table) =>
    store.table<unknown>(table),
  );
  for (const table of [...Object.values(byKey), ...others] as Table<unknown>[]) moveRows(table, from, to);
}

/** Where two epochs have counted the same time of a day, as after a recount under the new id, the fuller one keeps the day. */
function countOnce(older: Epoch, newer: Epoch, nowMs: number): void {
  const newDays = new Map(newer.ledger.days().map(({ timeMs, value }) => [timeMs, value]));
  const lost = new Map<Epoch, number[]>([older, newer].map((epoch) => [epoch, []]));
  for (const { timeMs, value: old } of older.ledger.days()) {
    const day = newDays.get(timeMs);
    if (day && day.firstMs <= old.lastMs && old.firstMs <= day.lastMs)
      lost.get(day.samples >= old.samples ? older : newer)!.push(timeMs);
  }
  for (const [epoch, starts] of lost)
    if (starts.length > 0)
      epoch.changeDays(starts[0]!, starts.at(-1)! + dayMs, nowMs, () => {
        for (const startMs of starts) deleteDays(epoch.ledger, startMs, startMs + dayMs);
      });
}

/** Gives the epochs of one plane to another id, ahead of any that have been begun there. */
export function renameEpochs(store: Store, from: string, to: string, nowMs: number): void {
  const [table, { days }] = [store.table(epochTable), ledgerTables(store)];
  const [old, begun] = [table.get(from)!, table.get(to)];
  const offset = Math.max(0, ...(begun?.epochs ?? []).map(({ number }) => number));
  const older = old.epochs.map((record): EpochRecord => {
    moveLedger(store, ledgerKey(from, record.number), ledgerKey(to, record.number + offset));
    return { ...record, number: record.number + offset };
  });
  const newer = (begun?.epochs ?? [])
    .filter(
      ({ number, repairedMs }) =>
        repairedMs !== undefined || days.range(ledgerKey(to, number), { limit: 1 }).length > 0,
    )
    .map((record) => ({ ...record, repairedMs: record.repairedMs ?? older.at(-1)?.repairedMs }));
  for (const record of newer)
    for (const earlier of older.filter(({ repairedMs }) => repairedMs === record.repairedMs))
      countOnce(new Epoch(store, to, earlier), new Epoch(store, to, record), nowMs);
  table.put(to, 0, {
    ...old,
    epochs: [...older, ...newer],
    uncounted: old.uncounted + (begun?.uncounted ?? 0),
  });
  table.delete(from);
}

/** A recipe names channels as the keys of its weights, and as its thermometer. */
function withChannelsRenamed(recipe: unknown, idOf: (id: string) => string, isByChannel = false): unknown {
  if (Array.isArray(recipe)) return recipe.map((part) => withChannelsRenamed(part, idOf));
  if (!(recipe instanceof Object)) return recipe;
  return Object.fromEntries(
    Object.entries(recipe).map(([name, value]: [string, unknown]) => {
      if (isByChannel) return [idOf(name), value];
      if (name === 'thermometer') return [name, idOf(String(value))];
      return [name, withChannelsRenamed(value, idOf, name === 'mpaPerUnit' || name === 'gauges')];
    }),
  );
}

/** A gauge under a new id is no change of parameters. */
export function renameChannelsInEpochs(store: Store, idOf: (id: string) => string): void {
  const table = store.table(epochTable);
  for (const key of table.keys()) {
    const stored = table.get(key)!;
    const epochs = stored.epochs.map((record) => ({
      ...record,
      parameters: { ...record.parameters, stress: withChannelsRenamed(record.parameters.stress, idOf) },
    }));
    if (JSON.stringify(epochs) !== JSON.stringify(stored.epochs)) table.put(key, 0, { ...stored, epochs });
  }
}
