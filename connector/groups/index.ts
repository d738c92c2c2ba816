export { GroupAttribute } from './group-attribute.js';
export { GroupCollection } from './group-collection.js';
export { GroupElement, type GroupElementInit } from './group-element.js';
export type { GroupValue, GroupValues } from './group-value.js';
export { readGroupXml, writeGroupXml } from './group-xml.js';
export { Group, type GroupJson, type GroupOptions } from './group.js';
export type { Metadata } from './metadata.js';
