export { type DatabaseRefusal, DatabaseRefusedError } from './database-file';
export * from './sqlite-database';
export * from './sqlite-store';
export * from './database-copy';
export { lockDatabase } from './database-file';
