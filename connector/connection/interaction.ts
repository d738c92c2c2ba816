import { UNTYPED } from '../codec/open/any-codec.js';
import { isRecord } from '../codec/problems.js';
import { DESCRIPTOR_FORMAT, type ServiceDescriptor } from '../description/descriptor.js';
import { OperationCodec } from '../envelope/operation-codec.js';
import { ConnectorError } from '../errors/connector-error.js';
import { isXmlName } from '../xml/escape.js';
import { IE_RPC } from '../xml/namespaces.js';
import type { CallOptions } from './call-options.js';
import { invoke, NO_OPTIONS } from './invoke.js';
import type { Handle } from './runtime.js';

/** The task that an interaction calls. */
export interface InteractionSpec {
  readonly className: string;
  readonly functionName: string;
}

const NO_SCHEMA = { namespaces: {}, types: {} };
const REMEMBERED_OPERATIONS = 1000;
const operations = new Map<string, OperationCodec>();

/** An rpc/encoded operation that declares no parameter, and takes any of the three kinds of result. */
function describe({ className, functionName }: InteractionSpec): ServiceDescriptor {
  const parts = [
    { name: 'return', type: UNTYPED, optional: true },
    { name: 'Collection', type: 'ie:CollectionXml', optional: true },
    { name: 'download', type: 'mime:Attachment', optional: true, mime: [] },
  ] as const;
  const operation = {
    action: `urn:ie-soap-rpc:${className}!${functionName}`,
    input: { wrapper: `ie:${functionName}`, encoded: true, parts: [] },
    output: { wrapper: `ie:${functionName}Response`, encoded: true, parts },
  } as const;
  return {
    format: DESCRIPTOR_FORMAT,
    name: className,
    namespace: IE_RPC,
    soapVersion: '1.1',
    infoEngine: true,
    schema: NO_SCHEMA,
    operations: { [functionName]: operation },
  };
}

function operationFor(spec: InteractionSpec): OperationCodec {
  const { className, functionName } = isRecord(spec) ? spec : ({} as Partial<InteractionSpec>);
  if (typeof className !== 'string' || !/^[^\s"!\p{Cc}]+$/u.test(className)) {
    throw new ConnectorError('INVALID_ARGUMENT', 'className must name an Info*Engine class, such as org.myOrg.Math.');
  }
  if (typeof functionName !== 'string' || !isXmlName(functionName)) {
    throw new ConnectorError('INVALID_ARGUMENT', 'functionName must name a task, such as sum.');
  }
  const key = `${className}!${functionName}`;
  let operation = operations.get(key);
  if (!operation) {
    if (operations.size >= REMEMBERED_OPERATIONS) operations.clear();
    operations.set(key, (operation = OperationCodec.of(describe(spec), functionName)));
  }
  return operation;
}

/** Calls tasks with no DAO. */
export class Interaction {
  readonly #handle: Handle;

  /** @internal */
  constructor(handle: Handle) {
    this.#handle = handle;
  }

  /**
   * The record's values type themselves: a 32-bit integer is an int, another number a double, a bigint a long. The
   * result is read by its `xsi:type`; a task with no `@return` gives a `GroupCollection`.
   */
  async execute(spec: InteractionSpec, record: object = {}, options?: CallOptions): Promise<unknown> {
    const operation = operationFor(spec);
    if (!(record instanceof Map) && !isRecord(record)) {
      throw new ConnectorError('INVALID_ARGUMENT', 'A record must be an object, or come from the record factory.');
    }
    const parts = await invoke({
      handle: this.#handle,
      operation,
      args: [],
      options: options ?? NO_OPTIONS,
      faults: undefined,
      record: record instanceof Map ? [...(record as Map<string, unknown>)] : Object.entries(record),
      drain: undefined,
    });
    return isRecord(parts) ? Object.values(parts)[0] : parts;
  }
}
