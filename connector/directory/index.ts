export { LdapUrl, type LdapUrlParts } from './ldap-url.js';
export { lookupConnectionFactory } from './lookup.js';
export type { Provider, ProviderOptions } from './provider.js';
