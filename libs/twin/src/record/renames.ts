import { moveRows, type Platform, type Store } from '@plimsoll/platform';
import { signalSpanTable } from '../core/signal';
import { waitingRunTable } from '../core/waiting-runs';
import { repairedTable } from '../fatigue';
import { renameChannelsInEpochs, renameEpochs } from '../fatigue/ledger-rename';
import { epochTable } from '../fatigue/point-ledger';
import { summaryTable } from '../frame/joint-ledger';
import { renameFrameJoint } from '../frame/joint-rename';
import { jointRecordTable } from '../life/record-book';
import { earlierTable, recipeTable } from '../models/reworkable-damage';
import { modelDamageTable, modelTotalTable } from '../models/stepped-damage';
import { trackedTable } from '../models/tracked-value';
import { channelCountTable } from '../sensors/sensor-health';
import { hoursTable } from '../strength/steel-temperature';
import { filterTailTable } from '../stress/filtered-stress';

export interface Rename {
  readonly kind: 'channel' | 'point';
  readonly from: string;
  readonly to: string;
}

/** The point in the key of a plane (`joint@15`) or of a model (`joint/ice`). */
export const pointOfKey = (key: string): string => key.split(/[@/]/)[0]!;

/** By former id. One that is in use again has not been given up. */
function heirsIn(
  all: ReadonlyMap<string, { id: string; formerly?: readonly string[] }>,
): Map<string, string> {
  return new Map(
    [...all.values()].flatMap(({ id, formerly = [] }) =>
      formerly.flatMap((old) => (all.has(old) ? [] : [[old, id] as const])),
    ),
  );
}

/** Says whether there was a record. */
function carryPoint(store: Store, from: string, to: string, nowMs: number): boolean {
  const keysIn = (keys: string[]): [old: string, renamed: string][] =>
    keys.filter((key) => pointOfKey(key) === from).map((key) => [key, to + key.slice(from.length)]);
  const [repairs, records] = [store.table(repairedTable), store.table(jointRecordTable)];
  const [planes, models] = [
    keysIn(store.table(epochTable).keys()),
    keysIn(store.table(modelDamageTable).keys()),
  ];
  const [oldRecords, repairedMs] = [records.range(from), repairs.get(from)];
  const hasRecord =
    planes.length + models.length + oldRecords.length > 0 ||
    store.table(summaryTable).get(from) !== undefined;

  for (const [old, renamed] of planes) renameEpochs(store, old, renamed, nowMs);
  renameFrameJoint(store, from, to);
  for (const [old, renamed] of models) {
    // The old id's steps were booked with the parameters of their time, so they go over any that were worked out since.
    moveRows(store.table(modelDamageTable), old, renamed);
    for (const key of [old, renamed]) store.table(modelTotalTable).delete(key);
  }
  for (const table of [recipeTable, earlierTable]) moveRows(store.table<unknown>(table), from, to);
  for (const model of ['spectral', 'modal'])
    moveRows(store.table(trackedTable('model_bias')), `${from}-${model}`, `${to}-${model}`);
  if (repairedMs !== undefined) {
    repairs.put(to, 0, Math.max(repairedMs, repairs.get(to) ?? -Infinity));
    repairs.delete(from);
  }
  // Records are numbered by their place, and the old id's come first.
  const { length } = oldRecords;
  for (const { timeMs, value } of length > 0 ? records.range(to) : [])
    records.put(to, timeMs + length, { ...value, supersedes: value.supersedes && value.supersedes + length });
  moveRows(records, from, to);
  return hasRecord;
}

/** What is kept by signal, or by several signals that are combined (`g1+g2/g1`). */
function carrySignals(
  store: Store,
  channels: ReadonlyMap<string, string>,
  points: ReadonlyMap<string, string>,
): void {
  const renamed = (key: string): string =>
    key.replaceAll(/([^+/.]+)(\.[^+/]+)?/g, (_, subject: string, quantity = '') => {
      const heirs = quantity === '' || quantity === '.preferred' ? channels : points;
      return (heirs.get(subject) ?? subject) + quantity;
    });
  const spans = store.table(signalSpanTable);
  for (const key of spans.keys().filter((one) => renamed(one) !== one && one !== 'frame.gauges')) {
    // Spans must not overlap.
    const begunMs = spans.range(renamed(key), { limit: 1 })[0]?.timeMs ?? Infinity;
    for (const { timeMs, value } of spans.range(key))
      if (value.lastMs < begunMs) spans.put(renamed(key), timeMs, value);
    spans.deleteRange(key, -Infinity, Infinity);
  }
  for (const table of [waitingRunTable, filterTailTable, hoursTable].map((one) => store.table<unknown>(one)))
    for (const key of table.keys().filter((one) => renamed(one) !== one)) {
      if (table.range(renamed(key), { limit: 1 }).length === 0) moveRows(table, key, renamed(key));
      else table.deleteRange(key, -Infinity, Infinity);
    }
}

function carryChannelCounts(store: Store, from: string, to: string): void {
  const table = store.table(channelCountTable);
  const { [from]: old, [to]: begun, ...others } = table.get('') ?? {};
  if (old === undefined) return;
  const sum = (name: 'samples' | 'suspect' | 'rejected' | 'missing' | 'measuredMs'): number =>
    old[name] + (begun?.[name] ?? 0);
  const counts = {
    ...old,
    ...begun,
    samples: sum('samples'),
    suspect: sum('suspect'),
    rejected: sum('rejected'),
    missing: sum('missing'),
    measuredMs: sum('measuredMs'),
    firstMs: old.firstMs ?? begun?.firstMs,
  };
  table.put('', 0, { ...others, [to]: counts });
}

/** Moves what is stored under each `formerly` to the present id, before any part reads it. Gives what had a record to move. */
export function carryRenames(platform: Platform, store: Store, nowMs: number): Rename[] {
  const [channels, points] = [heirsIn(platform.channels), heirsIn(platform.points)];
  if (channels.size + points.size === 0) return [];
  const carried: Rename[] = [];
  for (const [from, to] of channels) {
    if (store.table(signalSpanTable).range(from, { limit: 1 }).length > 0)
      carried.push({ kind: 'channel', from, to });
    carryChannelCounts(store, from, to);
  }
  for (const [from, to] of points)
    if (carryPoint(store, from, to, nowMs)) carried.push({ kind: 'point', from, to });
  carrySignals(store, channels, points);
  renameChannelsInEpochs(store, (id) => channels.get(id) ?? id);
  return carried;
}
