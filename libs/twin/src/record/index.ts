export * from './corrections';
export * from './recount';
export * from './recount-order';
