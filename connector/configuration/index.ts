export { loadProperties } from './properties.js';
export { maskConfiguration, type ConnectionConfiguration } from './settings.js';
