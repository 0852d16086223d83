export * from './broker/embedded-broker';
export { type DeadLetter, type DeadLetterQuery, readDeadLetters } from './intake/dead-letters';
export type { IngestOptions } from './options';
export * from './start';
