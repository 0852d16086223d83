export * from './calibrated-joint';
export type { CrackOdds } from './crack-odds';
export * from './detection';
export * from './failure-probability';
export * from './found-crack';
export * from './growth-pace';
export type { ParisLaw } from './paris-law';
