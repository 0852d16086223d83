export * from './frame-fatigue';
export * from './frame-members';
export * from './frame-results';
export { factoredWeights, type FrameSolution } from './frame-solution';
export * from './gauge-error';
export * from './platform-frame';
