export * from './fatigue';
export type * from './fatigue-result';
export type * from './hole-estimate';
export { dayMs, floorTo, nothingCounted, slotMs, wholeDays } from './period-count';
export * from './fatigue-history';
export * from './prior-damage';
