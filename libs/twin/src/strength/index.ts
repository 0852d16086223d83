export type { Basis, Judged } from './load-cases';
export * from './member-checks';
export * from './modelled-yield';
export * from './steel-settings';
export * from './steel-temperature';
export * from './strength-checks';
export * from './tube-criteria';
export * from './wear';
export * from './yield-criterion';
