export type { LoginCheck } from './http-server-keys.js';
export { hashPassword } from './password-hash.js';
