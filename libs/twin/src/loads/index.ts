export * from './ice-load';
export * from './leg-group';
export * from './loads';
export * from './design-waves';
export * from './wave-loads';
export * from './fixed-waves';
export * from './load-factors';
export * from './wind-load';
