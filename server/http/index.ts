export type { HttpServerOptions, LoginCheck } from './http-server-keys.js';
export { hashPassword } from './password-hash.js';
