export * from './fatigue';
export type * from './fatigue-result';
export type * from './hole-estimate';
export { dayMs, floorTo, slotMs } from './period-count';
export * from './fatigue-history';
export * from './prior-damage';
