export * from './clock';
export * from './job-loop';
export * from './retry';
