import { platformWith, startMs, TwinRig } from '@test/twin';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

// RS Table 2.4.2.5, a primary element in operation: 0.68 × 355 MPa.
const limitMPa = 241.4;
const id = 'strength:joint';
const alarmsOf = (rig) => rig.alarms.list().filter((alarm) => alarm.condition === id);

describe('a check on a fast channel', () => {
  it.each([
    [0.79, 'ok'],
    [0.81, 'warning'],
    [-1.01, 'exceeded'],
  ])('at %d of its limit is %s, on one sample', (share, state) => {
    const rig = new TwinRig();
    rig.send('g1', [0, share * limitMPa, 0]);
    expect(rig.check(id)).toMatchObject({
      state,
      time: '2026-01-05T10:00:00.100Z',
      utilisation: expect.closeTo(Math.abs(share), 9),
    });
  });

  it("follows the platform's own levels", () => {
    const rig = new TwinRig(platformWith({ alarms: { warningAt: 0.5, exceededAt: 0.7 } }));
    rig.send('g1', [0.6 * limitMPa]);
    expect(rig.check(id).state).toBe('warning');
    rig.send('g1', [0.75 * limitMPa], startMs + 100);
    expect(rig.check(id).state).toBe('exceeded');
  });

  it('shows the worst sample of the last 10 s, however the samples are split', () => {
    const block = fc.array(fc.integer({ min: -300, max: 300 }), {
      minLength: 1,
      maxLength: 150,
      size: 'max',
    });
    fc.assert(
      fc.property(fc.array(block, { minLength: 1 }), (blocks) => {
        const rig = new TwinRig();
        const all = [];
        for (const values of blocks) {
          rig.send('g1', values, startMs - 1e6 + all.length * 100);
          all.push(...values);
          expect(rig.check(id).demand).toBe(Math.max(...all.slice(-100).map(Math.abs)));
        }
      }),
      { seed: 3 },
    );
  });

  it('is unknown before its first sample, after silence, on nulls and after a restart', () => {
    const rig = new TwinRig();
    expect(rig.check(id)).toMatchObject({ state: 'unknown', utilisation: null });
    rig.run(2, { g1: 10 });
    rig.run(19);
    expect(rig.check(id).state).toBe('ok');
    rig.run(2, { g1: NaN });
    expect(rig.check(id)).toMatchObject({
      state: 'unknown',
      reason: 'g1 has sent no good sample for more than 20 s',
    });
    rig.run(1, { g1: 10 });
    expect(rig.check(id).state).toBe('ok');
    rig.restart();
    expect(rig.check(id).state).toBe('unknown');
  });

  it('is not kept fresh by repeats, by late data or by a wall clock that steps back', () => {
    const rig = new TwinRig();
    rig.send('g1', [10]);
    rig.nowMs -= 3_600_000;
    for (let second = 1; second < 25; second++) {
      rig.run(1);
      rig.send('g1', [10], startMs);
      rig.send('g1', [10], startMs - second * 1000);
    }
    expect(rig.check(id).state).toBe('unknown');
  });

  it('goes on after a block stamped in the future', () => {
    const rig = new TwinRig();
    rig.send('g1', [10], startMs + 600_000);
    rig.run(30, { g1: 50 });
    expect(rig.check(id)).toMatchObject({ state: 'ok', demand: 50 });
  });
});

describe('an overload raises an alarm', () => {
  it('early in a long block', () => {
    const rig = new TwinRig();
    rig.send(
      'g1',
      Array.from({ length: 300 }, (_, i) => (i === 5 ? 300 : 0)),
      startMs - 30_000,
    );
    expect(rig.check(id).state).toBe('ok');
    expect(alarmsOf(rig)).toMatchObject([{ priority: 'critical', active: true }]);
  });

  it('early in a long block, though its alarm has a delay', () => {
    const rig = new TwinRig(
      platformWith({ limits: { g1: { of: 'g1', max: 50 } }, alarms: { onDelayS: 10 } }),
    );
    rig.send(
      'g1',
      Array.from({ length: 600 }, (_, i) => (i < 400 ? 100 : 0)),
      startMs - 60_000,
    );
    expect(rig.alarms.find('limit:g1')).toMatchObject({ priority: 'high', acknowledged: false });
  });

  it('that gives its time, in a backlog that is sent in order', () => {
    const rig = new TwinRig();
    rig.send('g1', [300], startMs - 3_600_000);
    expect(alarmsOf(rig)[0].message).toContain('in samples of 2026-01-05T09:00:00.000Z');
  });

  it('when jitter makes it look like a repeat', () => {
    const rig = new TwinRig();
    rig.send('g1', [0]);
    rig.send('g1', [300], startMs + 20);
    expect(alarmsOf(rig)).toMatchObject([{ priority: 'critical', active: true }]);
  });

  it('in late data, without making it active', () => {
    const rig = new TwinRig();
    rig.run(2, { g1: 0 });
    rig.send('g1', [300], startMs - 60_000);
    expect(rig.check(id).state).toBe('ok');
    expect(alarmsOf(rig)).toMatchObject([{ priority: 'critical', active: false, acknowledged: false }]);
  });
});
