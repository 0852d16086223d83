export * from './local-influx';
export { type FindOptions, findProgram, type Program, type Unavailable } from './program';
export * from './server-process';
