import { MemoryStore } from '@plimsoll/platform';
import { Corrections, Recount, recountOrder } from '@plimsoll/twin';
import { storedBlocks } from '../../apps/assess/src/replay/influx-source';

export const correct = (rig, correction) =>
  rig.twin.part(Corrections).add({ channel: 'g1', by: 'ann', reason: 'a test', ...correction });

/** Recounts a rig's twin from its `record`, with the steps of the service's job. Gives the differences, and applies them. */
export async function recount(
  rig,
  { fromMs = 0, toMs = rig.nowMs, correctionsOnly = false, apply = true } = {},
) {
  rig.flush();
  const order = recountOrder(rig.twin, { fromMs, toMs }, correctionsOnly);
  const count = new Recount(rig.platform, new MemoryStore(), order);
  const { channels, periods } = count;

  for (const period of periods)
    for await (const block of storedBlocks(rig.record, rig.platform, {
      ...period,
      channels,
      corrections: order.corrections,
      past: order.past,
    }))
      count.take(block);
  count.finish(rig.nowMs);
  const points = count.differencesFrom(rig.twin);
  if (apply) count.applyTo(rig.twin);
  rig.flush();
  return { order, channels, points };
}
