export * from './corrections';
export * from './recount';
export * from './recount-order';
export * from './edit-effects';
export * from './platform-versions';
