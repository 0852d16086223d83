import type { Quantity } from './units';

/** What each kind of channel measures. */
export const quantityOfKind = {
  strain: 'strain',
  stress: 'stress',
  force: 'force',
  pressure: 'pressure',
  temperature: 'temperature',
  acceleration: 'acceleration',
  displacement: 'smallLength',
  settlement: 'smallLength',
  length: 'length',
  'wave-elevation': 'length',
  'air-gap': 'length',
  'wave-height': 'length',
  'wave-period': 'duration',
  'wave-peak-period': 'duration',
  'wave-direction': 'angle',
  'wave-spectrum': 'waveDensity',
  'water-level': 'length',
  'current-speed': 'speed',
  'current-direction': 'angle',
  'wind-speed': 'speed',
  'wind-direction': 'angle',
  heading: 'angle',
  roll: 'angle',
  pitch: 'angle',
  heave: 'length',
  draught: 'length',
  offset: 'length',
  inclination: 'angle',
  leak: 'fraction',
  'ice-thickness': 'length',
  'ice-drift-speed': 'speed',
  'ice-drift-direction': 'angle',
  'ice-concentration': 'fraction',
  'ice-floe-size': 'length',
  'ice-keel-depth': 'length',
  'ice-pressure': 'stress',
} as const satisfies Record<string, Quantity>;

export type ChannelKind = keyof typeof quantityOfKind;

export const channelKinds = Object.keys(quantityOfKind) as [ChannelKind, ...ChannelKind[]];

/** Compass bearings wrap at 360°, so they are averaged as vectors. */
export function isBearing(kind: ChannelKind): boolean {
  return kind === 'heading' || kind.endsWith('-direction');
}
