export * from './accounts';
export * from './loopback';
export * from './login-limiter';
