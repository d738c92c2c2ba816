/// <reference types="node" preserve="true" />
export type { HandlerContext, Handlers } from './handlers.js';
export { mockService, type MockOptions, type MockService, type RecordedCall } from './mock-service.js';
