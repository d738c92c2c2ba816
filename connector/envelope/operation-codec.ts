import { isRecord, missing, wrongType } from '../codec/problems.js';
import type { FaultDescriptor, OperationDescriptor, ServiceDescriptor } from '../description/descriptor.js';
import { DESCRIPTOR_FORMAT } from '../description/descriptor.js';
import { ownValue } from '../description/names.js';
import { parametersOf, resultOf, type ResultForm } from '../description/signature.js';
import { ConnectorError } from '../errors/connector-error.js';
import { ValueProblem } from '../errors/value-problem.js';
import { suggestName } from '../text/nearest-name.js';
import type { CallTarget } from '../transports/transport.js';
import { MessageCodec } from './message-codec.js';
import { codecsOf, PartCodec } from './part-codec.js';
import { soapContentType } from './write-envelope.js';

const compiled = new WeakMap<ServiceDescriptor, Map<string, OperationCodec>>();

/** One operation, for client and server alike: between a method's arguments and result, and its messages' parts. */
export class OperationCodec {
  readonly service: ServiceDescriptor;
  readonly method: string;
  readonly descriptor: OperationDescriptor;
  readonly target: CallTarget;
  /** Of a request. */
  readonly contentType: string;
  readonly request: MessageCodec;
  readonly reply: MessageCodec | undefined;
  /** How many arguments come before the call options. */
  readonly arity: number;
  readonly #result: ResultForm;

  private constructor(service: ServiceDescriptor, method: string, descriptor: OperationDescriptor) {
    const { name: className, soapVersion, query, schema } = service;
    const { action, input, output } = descriptor;
    this.service = service;
    this.method = method;
    this.descriptor = descriptor;
    this.target = { className, functionName: descriptor.name ?? method, action, soapVersion, query, oneWay: !output };
    this.contentType = soapContentType(soapVersion, action);
    this.request = new MessageCodec(service, input, false);
    this.reply = output && new MessageCodec(service, output, true);
    this.arity = parametersOf(schema, descriptor).length;
    this.#result = resultOf(schema, descriptor);
  }

  static of(service: ServiceDescriptor, method: string): OperationCodec {
    let operations = compiled.get(service);
    let operation = operations?.get(method);
    if (operation) return operation;
    if (!(service.format >= 1 && service.format <= DESCRIPTOR_FORMAT)) {
      const message = `The DAO has descriptor format ${service.format}; this ie-connector reads up to ${DESCRIPTOR_FORMAT}.`;
      throw new ConnectorError('INVALID_DESCRIPTOR', `${message} Upgrade ie-connector, or generate the DAO again.`);
    }
    const descriptor = ownValue(service.operations, method);
    if (!descriptor) {
      const suggestion = suggestName(method, Object.keys(service.operations));
      throw new ConnectorError('INVALID_ARGUMENT', `${service.name} has no method "${method}".${suggestion}`);
    }
    if (!operations) compiled.set(service, (operations = new Map<string, OperationCodec>()));
    operations.set(method, (operation = new OperationCodec(service, method, descriptor)));
    return operation;
  }

  get faults(): { descriptor: FaultDescriptor; detail: PartCodec | undefined }[] {
    return (this.descriptor.faults ?? []).map((descriptor) => {
      const { detail } = descriptor;
      const encoded = detail?.encoded ?? this.request.encoded;
      return { descriptor, detail: detail && new PartCodec(codecsOf(this.service, encoded), detail) };
    });
  }

  /** The request's parts for a method's arguments. A request element with no content takes none. */
  partsOf(args: readonly unknown[]): readonly unknown[] {
    return this.arity < this.request.parts.length ? [{}] : args;
  }

  argumentsOf(values: readonly unknown[]): readonly unknown[] {
    return this.arity < values.length ? [] : values;
  }

  /** The steps from the reply's parts to the method's result. */
  get resultPath(): string[] {
    const form = this.#result;
    if (form.kind === 'child') return [form.property.name];
    return form.kind === 'part' && this.reply?.namesParts ? [form.part.name] : [];
  }

  resultOf(values: readonly unknown[]): unknown {
    const form = this.#result;
    if (form.kind === 'part') return values[0];
    if (form.kind === 'none') return undefined;
    if (form.kind === 'parts') {
      return Object.fromEntries(
        form.parts.map(({ name }, index) => [name, values[index]] as const).filter(([, value]) => value !== undefined),
      );
    }
    const { name, array, particle } = form.property;
    const value = ownValue((values[0] ?? {}) as Record<string, unknown>, name);
    if (value !== undefined || form.optional) return value;
    if (array || particle.nillable) return array ? [] : null;
    throw missing().within(name);
  }

  /** The reply's parts for a handler's result. */
  replyPartsOf(result: unknown): readonly unknown[] {
    const form = this.#result;
    if (form.kind === 'part') return [result];
    if (form.kind === 'none') return [{}];
    if (form.kind === 'child') return [{ [form.property.name]: result }];
    if (!isRecord(result)) throw wrongType('an object', result);
    const names = form.parts.map(({ name }) => name);
    const unknown = Object.keys(result).find((key) => !names.includes(key));
    if (unknown !== undefined)
      throw new ValueProblem(`is not a known part.${suggestName(unknown, names)}`).within(unknown);
    return names.map((name) => ownValue(result, name));
  }
}
