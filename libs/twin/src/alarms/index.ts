export * from './alarm';
export * from './alarm-board';
export * from './check-alarms';
export * from './alarm-groups';
export * from './removed-conditions';
