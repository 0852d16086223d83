export type { RateBasis } from './damage-rate';
export * from './joint-records';
export * from './joint-reliability';
export * from './life';
export * from './plan';
export * from './plan-alarms';
export * from './record-book';
export * from './thickness';
export * from './what-if';
