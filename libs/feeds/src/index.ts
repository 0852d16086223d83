export * from './conditioning/calibration';
export * from './conditioning/conditioner';
export * from './decoders/decoder';
export * from './intake/intake';
export * from './limits';
export { jsonMessageReaders } from './decoders/own-json';
export { RowScanner } from './files/table/row-scanner';
export * from './files/read-file';
export type { FileAccount } from './files/account';
export type { FileBlock } from './files/file-format';
export type { ReadOptions } from './files/read-options';

export * from './record/recorded-samples';
export type { RecordSource } from './record/stored-record';
export * from './record/verify';
export * from './files/joint-records';
