export * from './frame';
export type { FrameSource, JournalFrame } from './frame-window';
export * from './link-receiver';
export * from './link-sender';
export { type IngestStatus, linkTopic, type MqttAccess } from './protocol';
