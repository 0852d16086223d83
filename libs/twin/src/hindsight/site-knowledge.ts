import { MemoryStore, type Store, type TableDefinition } from '@plimsoll/platform';
import { heldTable } from '../checks';
import type { TwinContext } from '../core';
import { frequencyTable } from '../models';

/** The slow checks rest on these, and a review's own samples are too few to show them. */
const tables: readonly TableDefinition<unknown>[] = [heldTable, frequencyTable];

/** The preload that the legs have held and the natural frequencies, as the rows of each table. */
export type SiteKnowledge = readonly (readonly (readonly [key: string, value: unknown])[])[];

/** Nothing for a time before the unit's last move, since it is then known of another site. */
export function siteKnowledgeAt({ store, modeLog }: TwinContext, timeMs: number): SiteKnowledge {
  if (modeLog.changes.some((change) => change.mode === 'transit' && change.timeMs > timeMs)) return [];
  return tables.map((definition) => {
    const table = store.table(definition);
    return table.keys().map((key) => [key, table.get(key)] as const);
  });
}

export function storeWith(knowledge: SiteKnowledge): Store {
  const store = new MemoryStore();
  for (const [i, rows] of knowledge.entries())
    for (const [key, value] of rows) store.table(tables[i]!).put(key, 0, value);
  return store;
}
