export { type DatabaseRefusal, DatabaseRefusedError } from './database-file';
export * from './sqlite-database';
export * from './sqlite-store';
export * from './database-copy';
export { lockDatabase } from './database-file';
export type { SqlSource } from './record-table';
export * from './store-snapshot';
