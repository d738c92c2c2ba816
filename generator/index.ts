/// <reference types="node" preserve="true" />
export { checkDao, generateDao, listOperations } from './generate-dao.js';
export type { CheckResult, GenerateResult, ListResult } from './generate-dao.js';
export type { GenerateOptions, SourceOptions } from './options.js';
export { readServices } from './read-source.js';
export type { DescribedService, Description } from './wsdl/read-wsdl.js';
