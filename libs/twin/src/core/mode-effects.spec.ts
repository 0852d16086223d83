import { platformWith, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';
import { modeOptions } from './mode-effects';

test('a fixed platform cannot be put in transit, and nothing is logged', () => {
  const { twin, nowMs } = new TwinRig();
  expect(() => twin.setMode({ mode: 'transit', timeMs: nowMs, by: 'op' })).toThrow(
    /cannot be in transit mode/,
  );
  expect([twin.mode, twin.modeChanges().length]).toEqual(['operating', 1]);
});

test('a file or a store with such a mode starts as operating, and says so', () => {
  const stored = new TwinRig(platformWith({ type: 'jack-up', mode: 'transit' }));
  stored.restart(platformWith());
  for (const { twin } of [stored, new TwinRig(platformWith({ mode: 'transit' }))]) {
    expect([twin.mode, twin.modeChanges().at(-1).mode]).toEqual(['operating', 'operating']);
    expect(twin.warnings).toContainEqual({
      setting: 'mode',
      message: expect.stringMatching(/assessed as operating/),
    });
  }
});

test('each other mode lists what it would end, start and silence', () => {
  const rig = new TwinRig(
    platformWith({
      limits: { work: { of: 'g1', max: { operating: 10 } }, storm: { of: 'g1', max: { survival: 50 } } },
      alarms: { checks: { 'strength:joint': { suppressInModes: ['accidental'] } } },
    }),
  );
  rig.run(2, { g1: 20 });
  const ends = [{ id: 'limit:work', state: 'exceeded' }];
  expect(modeOptions(rig.twin)).toMatchObject([
    { mode: 'survival', ends, starts: [{ id: 'limit:storm', state: null }], silences: [] },
    { mode: 'accidental', ends, starts: [], silences: [{ id: 'strength:joint' }] },
  ]);
});
