export * from './ice-joints';
export * from './model-bias';
export * from './natural-frequencies';
export * from './spectral-joints';
export * from './mode-tracking';
export * from './mode-work';
export * from './without-member';
