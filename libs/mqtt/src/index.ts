export { MqttOfflineError } from './broker-session';
export * from './mqtt-connection';
export type { MqttMessage, MqttOptions, MqttState, MqttTls, PublishOptions } from './mqtt-options';
export { displayUrl } from './mqtt-options';
export * from './topic';
