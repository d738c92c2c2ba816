import { randomBytes } from 'node:crypto';
import { Attachment, SOAPAttachmentOutputStream } from '../../connector/attachments/index.js';
import type { AttachmentSettings } from '../../connector/configuration/keys/attachment-keys.js';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import type { Caller } from '../soap/contract.js';
import { contextStorage, type Cleanup, type TaskContext } from './task-context.js';
import { TaskResponse } from './task-response.js';

export interface CallInit {
  readonly caller: Caller;
  readonly user: string | undefined;
  readonly operation?: string | undefined;
  /** Default: a new one from `nextCallId`. */
  readonly id?: string | undefined;
  readonly attachments?: readonly Attachment[] | undefined;
  readonly response?: TaskResponse | undefined;
  readonly baseUrl?: string | undefined;
  /** Takes an entry of the log, and keeps it to one line. Default: none is kept. */
  readonly log?: ((line: string) => void) | undefined;
  readonly attachmentSettings?: Partial<AttachmentSettings> | undefined;
}

/** Keeps apart the ids of several processes that share a log. */
const PROCESS_MARK = randomBytes(3).toString('hex');
let callCount = 0;

function nextCallId(): string {
  return `${PROCESS_MARK}-${++callCount}`;
}

/**
 * Runs `work` in a new context, and then its clean-up. It stays synchronous where both are. `work` must call the user's
 * code through `context.enter`.
 */
export function runCall<T>(init: CallInit, work: (context: CallContext) => T | Promise<T>): T | Promise<T> {
  return new CallContext(init, undefined).run(work);
}

/** A context as the server sees it. Most calls use little of it, so all its members are made on first use. */
export class CallContext implements TaskContext {
  readonly id: string;
  readonly operation: string | undefined;
  readonly #init: CallInit;
  readonly #parent: CallContext | undefined;
  readonly #root: CallContext;
  #values: Map<unknown, unknown> | undefined;
  #cleanups: Cleanup[] | undefined;
  #download: SOAPAttachmentOutputStream | undefined;
  #response: TaskResponse | undefined;
  #subtasks = 0;
  #hasEnded = false;

  constructor(init: CallInit, parent: CallContext | undefined, operation = init.operation) {
    this.id = parent ? `${parent.id}.${++parent.#subtasks}` : (init.id ?? nextCallId());
    this.operation = operation;
    this.#init = init;
    this.#parent = parent;
    this.#root = parent ? parent.#root : this;
    this.#response = parent ? undefined : init.response;
  }

  get caller(): Caller {
    return this.#init.caller;
  }

  get user(): string | undefined {
    return this.#init.user;
  }

  get claimedUser(): string | undefined {
    return this.caller.claimedUser;
  }

  get locale(): string | undefined {
    return this.caller.locale;
  }

  get signal(): AbortSignal {
    return this.caller.signal;
  }

  get redelivered(): boolean {
    return this.caller.redelivered;
  }

  get baseUrl(): string | undefined {
    return this.#init.baseUrl;
  }

  get parent(): CallContext | undefined {
    return this.#parent;
  }

  get root(): CallContext {
    return this.#root;
  }

  get values(): Map<unknown, unknown> {
    return (this.#values ??= new Map());
  }

  get attachments(): readonly Attachment[] {
    return this.#init.attachments ?? [];
  }

  get response(): TaskResponse {
    return (this.#root.#response ??= new TaskResponse());
  }

  get download(): SOAPAttachmentOutputStream {
    const root = this.#root;
    if (root.#hasEnded) throw new ConnectorError('CLOSED', 'The call has ended, so it can no longer send a download.');
    // A failed write reaches the caller through the attachment; unheard, it would end the process.
    return (root.#download ??= new SOAPAttachmentOutputStream(this.#init.attachmentSettings).on('error', () => {}));
  }

  get hasDownload(): boolean {
    return this.#root.#download !== undefined;
  }

  /** Ends the download, which may be empty, and hands it over. One that is never taken is discarded with the call. */
  takeDownload(): Attachment {
    const stream = this.download;
    const options = { name: stream.fileName ?? stream.name, contentType: stream.contentType };
    const written = stream.getDataSource();
    if (written) this.#root.#download = undefined;
    return written ?? Attachment.from(new Uint8Array(), options);
  }

  onCleanup(cleanup: Cleanup): void {
    (this.#cleanups ??= []).push(cleanup);
    if (this.#hasEnded) void this.#cleanUp(undefined);
  }

  log(message: string): void {
    this.#init.log?.(`[${this.id}] ${message}`);
  }

  /** Makes this the `currentContext()` of `work` and of all that it starts. */
  enter<T>(work: () => T): T {
    return contextStorage.run(this, work);
  }

  /** As `runCall`, in a context whose parent is this one. */
  runSubtask<T>(operation: string, work: (context: CallContext) => T | Promise<T>): T | Promise<T> {
    return new CallContext(this.#init, this, operation).run(work);
  }

  run<T>(work: (context: CallContext) => T | Promise<T>): T | Promise<T> {
    let result;
    try {
      result = work(this);
    } catch (error) {
      return this.#fail(error);
    }
    if (!(result instanceof Promise)) return this.#succeed(result);
    return result.then(
      (value) => this.#succeed(value),
      (error) => this.#fail(error),
    );
  }

  #succeed<T>(value: T): T | Promise<T> {
    if (this.#cleanups) return this.#cleanUp(undefined).then(() => value);
    this.#end();
    return value;
  }

  #fail(error: unknown): Promise<never> {
    return this.#cleanUp(error).then(() => {
      throw error;
    });
  }

  /** A clean-up that fails is logged. It stops no other, and hides neither the result nor the task's own error. */
  async #cleanUp(error: unknown): Promise<void> {
    for (let cleanup: Cleanup | undefined; (cleanup = this.#cleanups?.pop());) {
      try {
        await this.enter(cleanup.bind(undefined, error));
      } catch (failure) {
        this.log(`A clean-up failed: ${messageOf(failure)}`);
      }
    }
    this.#end();
  }

  #end(): void {
    this.#hasEnded = true;
    this.#values?.clear();
    this.#download?.destroy();
    this.#response?.seal();
  }
}
