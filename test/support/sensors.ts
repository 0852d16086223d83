import { expect } from 'vitest';
import { platformWith, TwinRig } from './twin';

const units = {
  force: 'kN',
  roll: 'deg',
  pitch: 'deg',
  inclination: 'deg',
  acceleration: 'm/s2',
  'wave-period': 's',
  settlement: 'mm',
  leak: 'fraction',
};

/** A twin whose channels, each a kind or its settings, are sampled once a second. */
export function rigWith(channels, settings) {
  const entries = Object.entries(channels).map(([id, given]) => {
    const channel = typeof given === 'string' ? { kind: given } : given;
    return [id, { unit: units[channel.kind] ?? 'm', rateHz: 1, ...channel }];
  });
  return new TwinRig(platformWith({ points: {}, channels: Object.fromEntries(entries), ...settings }));
}

/** With a period of 12 s, so that samples fall on its crests and every mean of whole minutes is exact. */
export const swell =
  (amplitude, mean = 0) =>
  (s) =>
    mean + amplitude * Math.cos((Math.PI * s) / 6);

export const warnedOf = (rig) => rig.twin.warnings.map(({ setting }) => setting);

/** For `toMatchObject`. */
export const judged = (state, utilisation, digits = 6) => ({
  state,
  utilisation: expect.closeTo(utilisation, digits),
});
