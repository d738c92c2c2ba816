import { AsyncLocalStorage } from 'node:async_hooks';
import type { Attachment, SOAPAttachmentOutputStream } from '../../connector/attachments/index.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { TaskResponse } from './task-response.js';

/** Runs when its task ends. `error` is what the task threw, if anything. */
export type Cleanup = (error: unknown) => unknown;

/** One run of a task, as its module, scriptlets and webjects see it: Info*Engine's method context. */
export interface TaskContext {
  /** Names this run in the log. A subtask's id starts with that of its parent. */
  readonly id: string;
  /** `class!method`, or the task's path. */
  readonly operation: string | undefined;
  /** The user who logged in, or the `authUser` of a signed request. */
  readonly user: string | undefined;
  /** A name that the request gives with no proof. Never grant anything by it. */
  readonly claimedUser: string | undefined;
  /** A BCP 47 tag, such as `en-US`. */
  readonly locale: string | undefined;
  /** Aborts when the caller goes away. */
  readonly signal: AbortSignal;
  /** A broker has delivered this request before, so its work may already be done. */
  readonly redelivered: boolean;
  /** In a subtask: the context of the task that called it. */
  readonly parent: TaskContext | undefined;
  /** Whatever the task wants to keep until it ends. */
  readonly values: Map<unknown, unknown>;
  /** Received attachments that no parameter refers to. */
  readonly attachments: readonly Attachment[];
  /** What a task writes here is sent as its attachment. Subtasks share it. */
  readonly download: SOAPAttachmentOutputStream;
  /** The status and headers of a plain HTTP call. A SOAP call ignores them. */
  readonly response: TaskResponse;
  /** On a plain HTTP call: the server's public URL, for links that must work behind a reverse proxy. */
  readonly baseUrl: string | undefined;
  /** Adds work that runs when the task ends, however it ends. The last one added runs first. */
  onCleanup(cleanup: Cleanup): void;
  /** Writes one line to the server's log, with the id. */
  log(message: string): void;
}

export const contextStorage = new AsyncLocalStorage<TaskContext>();

/** The context of the task on whose behalf this code runs. It throws outside a task. */
export function currentContext(): TaskContext {
  const context = contextStorage.getStore();
  if (context) return context;
  throw new ConnectorError('NOT_FOUND', 'No task is running here, so there is no context.');
}
