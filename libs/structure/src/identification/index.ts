export * from './diagnosis';
export * from './frame-fit';
export * from './identify';
export * from './matching';
export * from './shapes';
export * from './tracking';
