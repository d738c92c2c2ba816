export { readGroupXml } from './read-group-xml.js';
export { writeGroupXml } from './write-group-xml.js';
