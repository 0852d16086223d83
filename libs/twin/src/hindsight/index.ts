export { Hindsight } from './hindsight';
export type { Review } from './review';
