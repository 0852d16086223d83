export { deliveryJsonSchema, loadDelivery } from './delivery/delivery-file';
export type { AssessOptions } from './options';
export * from './start';
export type { ReassessmentStatus } from './replay/reassessments';
