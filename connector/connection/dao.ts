import type { ServiceDescriptor } from '../description/descriptor.js';
import { OperationCodec } from '../envelope/operation-codec.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { FaultClasses } from '../errors/soap-fault.js';
import type { AnyCallOptions } from './call-options.js';
import type { CallPlan } from './call.js';
import { Connection, handleOf } from './connection.js';
import { invoke, NO_OPTIONS } from './invoke.js';
import { streamItems, type ItemAt } from './item-stream.js';
import type { RecordFactory } from './record-factory.js';
import type { Handle } from './runtime.js';

/** A generated class. */
export interface DaoClass<Instance extends Dao = Dao> {
  new (connection: Connection): Instance;
  readonly service: ServiceDescriptor;
  readonly faults?: FaultClasses;
}

/** The names of a DAO's operations. */
export type MethodName<Instance> = Exclude<keyof Instance, keyof Dao> & string;

type ArgumentsOf<Method> = Method extends (...args: infer Args) => unknown ? Args : never;
type ResultOf<Method> = Method extends (...args: never) => Promise<infer Result> ? Result : never;

/** The base of every generated class. Its own members start with `$`, which no operation's name can. */
export abstract class Dao {
  readonly #handle: Handle;
  readonly #service: ServiceDescriptor;
  readonly #faults: FaultClasses | undefined;

  /** The original's DAOs need a record factory; here one is accepted and not needed. */
  constructor(connection: Connection, _recordFactory?: RecordFactory) {
    if (!(connection instanceof Connection)) {
      const message = `${new.target.name} needs a connection: new ${new.target.name}(await factory.getConnection()).`;
      throw new ConnectorError('INVALID_ARGUMENT', message);
    }
    const { service, faults } = new.target as unknown as DaoClass;
    this.#handle = handleOf(connection);
    this.#service = service;
    this.#faults = faults;
  }

  /**
   * Calls a method, and gives the items of one array in its result as they arrive, so that they need not fit in memory.
   * `path` leads from the result to the array, with dots; it is empty where the result is the array.
   */
  $stream<Method extends MethodName<this>, Path extends string>(
    method: Method,
    path: Path & ([ItemAt<ResultOf<this[Method]>, Path>] extends [never] ? never : unknown),
    ...args: ArgumentsOf<this[Method]>
  ): AsyncGenerator<ItemAt<ResultOf<this[Method]>, Path>> {
    const { arity } = OperationCodec.of(this.#service, method);
    return streamItems(
      this.#plan(method, args.slice(0, arity), args[arity] as AnyCallOptions),
      path,
    ) as AsyncGenerator<never>;
  }

  protected $call<Result>(method: string, args: readonly unknown[], options?: AnyCallOptions): Promise<Result> {
    try {
      return invoke(this.#plan(method, args, options)) as Promise<Result>;
    } catch (error) {
      return Promise.reject(error as ConnectorError);
    }
  }

  #plan(method: string, args: readonly unknown[], options = NO_OPTIONS): CallPlan {
    const operation = OperationCodec.of(this.#service, method);
    return {
      handle: this.#handle,
      operation,
      args,
      options,
      faults: this.#faults,
      record: undefined,
      drain: undefined,
    };
  }
}
