export type { InfluxServer } from './databases';
export * from './influx-client';
export { InfluxError, type InfluxFault } from './influx-http';
export {
  type InfluxSeries,
  type InfluxValue,
  type QueryOptions,
  quoteIdentifier,
  quoteString,
} from './influxql';
export { type InfluxPoint, pointLine, type Precision, storedName } from './line-protocol';
export type { ChannelPeriod } from './pages';
export { readingLine } from './readings';
export type { RejectedLine, WriteOutcome } from './write-outcome';
export { precisionFor, SampleLines, sampleLines } from './sample-lines';
export type { Lines } from './write-outcome';
