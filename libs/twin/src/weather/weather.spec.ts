import { platformWith, TwinRig } from '@test/twin';
import { expect, test } from 'vitest';

const channels = {
  wind: { kind: 'wind-speed', unit: 'm/s', rateHz: 1, heightM: 10 },
  from: { kind: 'wind-direction', unit: 'deg', rateHz: 1 },
  roll: { kind: 'roll', unit: 'deg', rateHz: 1 },
};
const newRig = () => new TwinRig(platformWith({ points: {}, channels }));
const valueOf = ({ twin }, id) => twin.values.need(id).value;

test('the averages go on across a restart', () => {
  const rig = newRig();
  rig.run(580, { wind: 10, from: 350, roll: 0 });
  rig.restart();
  rig.run(20, { wind: 40, from: 80, roll: 3 });
  expect(
    ['wind.mean10min', 'wind.mean1min', 'tilt.static', 'wind.direction'].map((id) => valueOf(rig, id)),
  ).toEqual(
    [11, 20, 1, 350 + (180 / Math.PI) * Math.atan(20 / 580)].map((value) => expect.closeTo(value, 9)),
  );
});

test('a gust just after a hole is no one-minute mean', () => {
  const rig = newRig();
  rig.run(120, { wind: 20 });
  rig.run(70);
  rig.run(2, { wind: 35 });
  expect([valueOf(rig, 'wind.mean1min'), valueOf(rig, 'wind.gust3s')]).toEqual(
    [20, 35].map((value) => expect.closeTo(value, 9)),
  );
  rig.run(28, { wind: 35 });
  expect(valueOf(rig, 'wind.mean1min')).toBeCloseTo(35, 9);
});
