import { Clock } from '@plimsoll/jobs';
import { PlatformFrame } from '@plimsoll/twin';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AssessRig, useFakeTime } from '@test/assess';
import { jacketPlatform } from '@test/jacket';
import { startMs } from '@test/platform';
import { describeWithShared } from '@test/shared';
import { deckAccelerometers, Shaker } from '@test/vibration';
import { Frames } from './frames';
import { Vibration } from './vibration';

useFakeTime(startMs);

describeWithShared('vibration in the service', () => {
  test('jobs identify and explain the modes, and answer for their history, a fit and a lost member', async () => {
    const structure = { element: 'primary', steel: { yieldMPa: 355 }, bucklingLengthFactor: 0.8 };
    const platform = jacketPlatform({ channels: deckAccelerometers(5), structure });
    const rig = new AssessRig({ platforms: [platform] });
    const frame = PlatformFrame.of(platform);
    frame.solver = { ...frame.solver, solution: () => frame.solveHere() };
    const vibration = new Vibration(rig.options, new Clock(), rig.fleet, new Frames(rig.fleet), rig.workers);
    vibration.onApplicationBootstrap();
    onTestFinished(() => rig.during(vibration.onModuleDestroy()));
    expect(() => vibration.fit('oc4', {})).toThrow('No mode is tracked yet');

    const [whole, broken] = [new Shaker(platform), new Shaker(platform, { without: ['37'] })];
    for (let i = 0; i < 17; i++) {
      const fromMs = Date.now();
      vi.setSystemTime(fromMs + 1_200_000);
      (i < 12 ? whole : broken).period(fromMs, (block) => rig.send(block, 'oc4'));
    }
    expect(vibration.summary('oc4').newest).toBeNull();
    await rig.pass(10);
    expect(rig.fleet.alarms().find(({ id }) => id.includes('identified-frequency'))).toMatchObject({
      active: true,
      message: expect.stringContaining('the loss of'),
    });
    expect(vibration.summary('oc4').diagnosis.groups[0].members).toContain('37');

    const { modes } = await rig.during(vibration.history('oc4', {}));
    expect(modes.at(-1).figures.at(-1).hz).toBeCloseTo(1.401, 1.5);
    expect((await rig.during(vibration.fit('oc4', {}))).factors[0].value).toBeGreaterThan(1);
    const without = await rig.during(vibration.without('oc4', '37'));
    expect(without).toMatchObject({
      waveHeightM: null,
      lacking: expect.stringContaining('waves'),
      members: { length: 119 },
    });
    expect(() => vibration.without('oc4', '370')).toThrow('no member "370"');
  }, 60_000);
});
