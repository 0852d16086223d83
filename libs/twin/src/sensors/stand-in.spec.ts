import { platformWith, startMs, TwinRig } from '@test/twin';
import { describe, expect, test } from 'vitest';

const id = 'strength:joint';

function withFallback(staleAfterS = 20) {
  const gauge = { kind: 'stress', unit: 'MPa', rateHz: 1, staleAfterS };
  const rig = new TwinRig(platformWith({ channels: { g1: { ...gauge, fallback: ['g2'] }, g2: gauge } }));
  const taken = [];
  rig.twin.signals.preferred('g1').subscribe((run) => {
    for (const [i, value] of run.values.entries()) taken.push([(run.startMs - startMs) / 1000 + i, value]);
  });
  /** The seconds whose sample came from the fallback, which reads above 1. */
  const stoodIn = () => taken.flatMap(([second, value]) => (value > 1 ? [second] : [])).sort((a, b) => a - b);
  return { rig, stoodIn };
}

const seconds = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const sendOld = (rig, channel, fromS, toS, feed) =>
  rig.send(channel, seconds(fromS, toS).map(feed), startMs + 1000 * fromS);
const overloadAt = (atS) => (s) => (s === atS ? 300 : 2);
const isDown = (s) => s >= -500 && s < -400;

describe('an overload that only the fallback saw raises an alarm', () => {
  test('in the seconds before the channel is known to be silent', () => {
    const { rig, stoodIn } = withFallback();
    rig.run(30, { g1: 1, g2: 2 });
    rig.run(30, { g2: overloadAt(32) });
    expect([rig.alarms.find(id)?.priority, stoodIn()]).toEqual(['critical', seconds(30, 60)]);
  });

  test('in its backlog, while the channel is dead', () => {
    const { rig } = withFallback();
    rig.run(30, { g2: 2 });
    sendOld(rig, 'g2', -600, 0, overloadAt(-450));
    rig.run(1, { g2: 2 });
    expect(rig.alarms.find(id)).toMatchObject({ priority: 'critical', raisedAt: '2026-01-05T09:52:30.000Z' });
  });

  test.each([
    ['behind live data', ['g1', 'g2']],
    ['behind live data', ['g2', 'g1']],
    ['in order', ['g1', 'g2']],
    ['in order', ['g2', 'g1']],
  ])('in a backlog sent %s as %j, where the channel sent nulls', (order, channels) => {
    const { rig, stoodIn } = withFallback();
    if (order !== 'in order') rig.run(1, { g1: 1, g2: 2 });
    const feeds = { g1: (s) => (isDown(s) || s === -100 ? NaN : 1), g2: overloadAt(-450) };
    for (let s = -600; s < 0; s += 60)
      for (const channel of channels) sendOld(rig, channel, s, s + 60, feeds[channel]);
    rig.run(1);
    expect([rig.alarms.find(id)?.priority, stoodIn()]).toEqual(['critical', seconds(-500, -400)]);
  });

  test('in a hole of half a minute, where long blocks need a long staleAfterS', () => {
    const { rig, stoodIn } = withFallback(180);
    sendOld(rig, 'g1', -60, 0, (s) => (s >= -50 && s < -20 ? NaN : 1));
    sendOld(rig, 'g2', -60, 0, overloadAt(-40));
    rig.run(1);
    expect([rig.alarms.find(id)?.priority, stoodIn()]).toEqual(['critical', seconds(-50, -20)]);
  });

  test('in a backlog sent in order, where the channel sent nothing', () => {
    const { rig, stoodIn } = withFallback();
    for (const s of seconds(-600, 0)) {
      if (!isDown(s)) sendOld(rig, 'g1', s, s + 1, () => 1);
      sendOld(rig, 'g2', s, s + 1, overloadAt(-450));
    }
    rig.run(1);
    expect([rig.alarms.find(id)?.priority, stoodIn()]).toEqual(['critical', seconds(-500, -400)]);
  });
});

test("a fallback's backlog does not take the place of a working channel's, which comes later", () => {
  const { rig, stoodIn } = withFallback();
  rig.run(5, { g1: 1, g2: 2 });
  sendOld(rig, 'g2', -600, 0, () => 2);
  rig.run(60, { g1: 1, g2: 2 });
  sendOld(rig, 'g1', -600, 0, (s) => (s === -450 ? -300 : 1));
  expect([rig.alarms.find(id)?.priority, stoodIn()]).toEqual(['critical', []]);
});
