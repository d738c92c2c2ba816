import { isRecord } from '../codec/problems.js';
import type { ServiceDescriptor } from '../description/descriptor.js';
import { writeXmlHeaders } from '../envelope/headers.js';
import { OperationCodec } from '../envelope/operation-codec.js';
import { locatedInValue } from '../envelope/write-envelope.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { GroupCollection } from '../groups/index.js';
import type { XmlElement } from '../xml/xml-element.js';
import type { CallOptions, InfoEngineCallOptions } from './call-options.js';
import { Interaction } from './interaction.js';
import { invoke, NO_OPTIONS } from './invoke.js';
import { runTask, type TaskOptions, type TaskParams } from './plain-task.js';
import type { Handle } from './runtime.js';

/** @internal */
export let handleOf: (connection: Connection) => Handle;

/** A handle: an identity to call as. It holds no socket; each call borrows one from the factory's pool. */
export class Connection {
  readonly #handle: Handle;

  static {
    handleOf = (connection) => connection.#handle;
  }

  /** @internal Programs use `factory.getConnection`. */
  constructor(handle: Handle) {
    this.#handle = handle;
  }

  createInteraction(): Interaction {
    return new Interaction(this.#handle);
  }

  /** Sets declared SOAP headers, such as a login token, for each later call that declares them. `undefined` unsets one. */
  setHeaders<Headers extends object>(headers: Headers): void {
    if (!isRecord(headers))
      throw new ConnectorError('INVALID_ARGUMENT', 'setHeaders takes an object of headers by name.');
    this.#handle.headers = { ...this.#handle.headers, ...headers };
  }

  /** Replaces the undeclared SOAP headers that go with each later call. */
  setXmlHeaders(headers: readonly (XmlElement | string)[]): void {
    if (!Array.isArray(headers)) throw new ConnectorError('INVALID_ARGUMENT', 'setXmlHeaders takes an array.');
    try {
      writeXmlHeaders(headers);
    } catch (error) {
      throw locatedInValue(error, '');
    }
    this.#handle.xmlHeaders = headers.slice();
  }

  /** Calls an operation of a service that was described at run time, as its DAO's method would. */
  async call(
    service: ServiceDescriptor,
    method: string,
    args: readonly unknown[],
    options?: CallOptions<object, Record<string, unknown>> & Pick<InfoEngineCallOptions, 'params'>,
  ): Promise<unknown> {
    const operation = OperationCodec.of(service, method);
    if (args.length > operation.arity) {
      throw new ConnectorError('INVALID_ARGUMENT', `${method} takes ${operation.arity} arguments, not ${args.length}.`);
    }
    const rest = { faults: undefined, record: undefined, drain: undefined };
    return invoke({ handle: this.#handle, operation, args, options: options ?? NO_OPTIONS, ...rest });
  }

  /** Runs a task over plain HTTP, with no SOAP. `path` is under the task root, such as `org/myOrg/Math/sum.xml`. */
  runTask(path: string, params?: TaskParams, options?: TaskOptions): Promise<GroupCollection> {
    return runTask(this.#handle, path, params, options);
  }

  /** Refuses further calls. Those under way go on. */
  close(): Promise<void> {
    this.#handle.closed = true;
    return Promise.resolve();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
