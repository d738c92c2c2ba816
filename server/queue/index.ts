export { loadWorkerSettings } from './worker-settings.js';
export { startQueueWorker, type QueueWorker } from './queue-worker.js';
