export * from './sensor-health';
export * from './trends';
export * from './redundancy';
export * from './still-sensors';
export * from './gauge-signs';
