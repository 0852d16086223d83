import { seededRandom } from '@test/random';
import { RecordRig } from '@test/record';
import { astmCycles, damageOnCurveD } from '@test/records';
import { fatigue, writeFile } from '@test/system';
import { platformWith, startMs, steel } from '@test/twin';
import { expect, test } from 'vitest';

const gauge = { kind: 'stress', unit: 'MPa', rateHz: 20 };
const platform = platformWith({
  channels: { g1: gauge, g2: gauge },
  modal: { shapes: writeFile('modes.csv', 'id,x,y\ng1,1,0\ng2,0,1\nhidden,1,1'), hasWaveShapes: true },
  points: { hidden: { element: 'primary', steel, fatigue } },
});

/** Gives the joint's true stress. */
function send(rig, { rateHz = 20, jitterMs = 0, lateMs = 0, seconds = 60 } = {}) {
  const [random, stresses] = [seededRandom(3), []];
  for (let second = 0; second < seconds; second++) {
    const [g1, g2] = [0, 1].map(() => Array.from({ length: rateHz }, () => Math.round(80 * random() - 40)));
    stresses.push(...g1.map((value, i) => value + g2[i]));
    rig.until(startMs + 1000 * (second + 1));
    const time = startMs + 1000 * second - lateMs + Math.round(jitterMs * (2 * random() - 1));
    rig.publish({ time, channels: { g1, g2 } });
  }
  return stresses;
}

test.each([
  ['exact stamps', {}],
  ['jitter', { jitterMs: 100 }],
  ['a logger that is faster than declared', { rateHz: 25 }],
  ['samples that are three hours old', { lateMs: 10_800_000 }],
])('with %s, a modal joint counts each sample once', (_, faults) => {
  const rig = new RecordRig(platform);
  const stresses = send(rig, faults);
  rig.wait(30);
  expect(rig.joint.samples).toBe(stresses.length);
  expect(rig.joint.modelledDamage / damageOnCurveD(astmCycles(stresses))).toBeCloseTo(1, 9);
});

test('an overload in a conflict on one of its gauges alarms, though another conflict claims that time', () => {
  const rig = new RecordRig(platform);
  send(rig, { seconds: 10 });
  for (const peakMPa of [50, 400])
    rig.publish({ time: startMs + 8000, channels: { g2: [peakMPa / 10, 51, peakMPa, 52] } });
  rig.wait(1);
  expect(rig.alarms.find('strength:hidden').worst.demand).toBeGreaterThan(360);
});
