export * from './unused-settings';
