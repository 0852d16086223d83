export * from './sea-states';
export { seaFromSpectra } from './buoy-spectrum';
