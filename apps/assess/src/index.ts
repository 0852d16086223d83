export { AssessModule } from './assess.module';
export { deliveryJsonSchema, loadDelivery } from './delivery/delivery-file';
export { specOf } from './http/endpoint';
export type { AssessOptions } from './options';
export * from './start';
export type { ReassessmentStatus } from './replay/reassessments';
export type { RecordImport } from './fatigue/records';
export { storedBlocks } from './replay/influx-source';
