export * from './conditioning/calibration';
export * from './conditioning/conditioner';
export * from './decoders/decoder';
export * from './intake/intake';
export * from './limits';
export * from './files/read-file';
export type { FileAccount } from './files/account';
export type { FileBlock } from './files/file-format';
export type { ReadOptions } from './files/read-options';
