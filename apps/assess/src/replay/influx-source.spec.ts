import { MemoryStore } from '@plimsoll/platform';
import { Recount, recountOrder } from '@plimsoll/twin';
import { astmCycles, damageOnCurveD } from '@test/records';
import { fatigue } from '@test/system';
import { platformWith, startMs, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { storedBlocks } from './influx-source';

test('a recount uses a fallback where the live count did, and nowhere else', async () => {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 1 };
  const rig = new TwinRig(
    platformWith({
      channels: { g1: { ...gauge, fallback: ['g2'] }, g2: gauge },
      points: { joint: { stress: { g1: 1 }, element: 'primary', steel, fatigue } },
    }),
  );
  const isHole = (s) => s >= 250 && s < 430;
  const isSpike = (s) => s === 245;
  const feeds = {
    g1: (s) => (isHole(s) || isSpike(s) ? NaN : 50 * Math.sin(s)),
    g2: (s) => 30 + 80 * Math.sin(s),
  };
  rig.run(1200, feeds);
  rig.flush();
  const spans = {
    g1: [
      [0, 245],
      [246, 250],
      [430, 1200],
    ],
    g2: [[0, 1200]],
  };
  const client = {
    async *readBlocks() {},
    async *readSamples(_, channel) {
      for (const [from, to] of spans[channel]) {
        const values = Float64Array.from({ length: to - from }, (_value, i) => feeds[channel](from + i));
        yield { channel, startMs: startMs + 1000 * from, periodMs: 1000, values };
      }
    },
  };
  const recount = new Recount(
    rig.platform,
    new MemoryStore(),
    recountOrder(rig.twin, { fromMs: startMs, toMs: rig.nowMs }),
  );
  for await (const block of storedBlocks(client, rig.platform, {
    channels: recount.channels,
    fromMs: 0,
    toMs: Infinity,
  }))
    recount.take(block);

  const record = Float64Array.from({ length: 1200 }, (_, s) => feeds[isHole(s) ? 'g2' : 'g1'](s)).filter(
    Number.isFinite,
  );
  const [{ before, after }] = recount.differencesFrom(rig.twin);
  for (const { samples, damage } of [before, after])
    expect([samples, damage / damageOnCurveD(astmCycles(record))]).toEqual([1199, expect.closeTo(1, 9)]);
});
