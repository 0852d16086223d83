import { platformWith, steel, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { SeaStates, stormsOf } from './index';

test('a tick in two halves judges every check, and loses no overload that comes between them', () => {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 10 };
  const pointOn = (channel) => ({ stress: { [channel]: 1 }, element: 'primary', steel });
  const rig = new TwinRig(
    platformWith({ channels: { g1: gauge, g2: gauge }, points: { a: pointOn('g1'), b: pointOn('g2') } }),
  );
  const states = () => ['a', 'b'].map((point) => rig.check(`strength:${point}`).state);
  rig.run(2, { g1: Math.sin, g2: Math.sin });
  expect(states()).toEqual(['ok', 'ok']);

  rig.nowMs += 600_000;
  rig.twin.tickParts(rig.nowMs);
  rig.send('g1', [400]);
  rig.twin.checks.refreshAll();
  expect(states()).toEqual(['exceeded', 'unknown']);
  expect(rig.alarms.find('strength:a')).toMatchObject({ active: true, priority: 'critical' });
});

test('the newest sea states come in order, and a storm over many of them is one storm', () => {
  const buoy = { rateHz: 1 / 1800 };
  const rig = new TwinRig(
    platformWith({
      channels: {
        g1: { kind: 'stress', unit: 'MPa', rateHz: 10 },
        hs: { ...buoy, kind: 'wave-height', unit: 'm' },
        tz: { ...buoy, kind: 'wave-period', unit: 's' },
      },
    }),
  );
  const heights = Array.from({ length: 100 }, (_, i) => (i >= 60 && i < 75 ? 5 : 1) + i / 128);
  for (const [i, hs] of heights.entries()) {
    rig.send('hs', [hs]);
    rig.send('tz', [7 + i / 128]);
    rig.nowMs += 1_800_000;
    rig.twin.tick(rig.nowMs);
  }
  rig.twin.finish();
  const seas = rig.twin.part(SeaStates).newest({ limit: 70 });
  expect(seas.map((sea) => sea.hm0M)).toEqual(heights.slice(30));
  expect(stormsOf(rig.twin).storms).toMatchObject([
    { from: seas[30].start, to: seas[44].end, peakHsM: heights[74] },
  ]);
});
