export * from './dispersion';
export * from './spectra';
export * from './wave-statistics';
export * from './welch';
export * from './morison';
export * from './flow';
export { breakingHeightM, streamFunctionWave } from './stream-function';
export * from './wave-theories';
