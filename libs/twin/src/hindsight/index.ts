export { Hindsight } from './hindsight';
export { Review, type ReviewFindings, type ReviewOrder } from './review';
