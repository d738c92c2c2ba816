import type { Output } from '../codec/writing/output.js';
import { requestAddressing } from '../envelope/addressing.js';
import { writeHeaders, writeXmlHeaders } from '../envelope/headers.js';
import type { Undeclared } from '../envelope/message-codec.js';
import type { OperationCodec } from '../envelope/operation-codec.js';
import { addAttachments, locatedInValue, writeEnvelope, type WrittenEnvelope } from '../envelope/write-envelope.js';
import { ValueProblem } from '../errors/value-problem.js';
import type { AnyCallOptions } from './call-options.js';
import type { Handle } from './runtime.js';

/** The first endpoint, without its login. A broker's URL is no address of the service. */
function destination(connectionUrl: string | undefined): string | undefined {
  const [first = ''] = connectionUrl?.split(/[\s,]+(?=https?:\/\/)/i) ?? [];
  if (!/^https?:/i.test(first) || !URL.canParse(first)) return undefined;
  const { origin, pathname, search } = new URL(first);
  return origin + pathname + search;
}

function requestHeaders(handle: Handle, operation: OperationCodec, options: AnyCallOptions, output: Output): string {
  const { headers, descriptor } = operation.request;
  const given = options.headers as Readonly<Record<string, unknown>> | undefined;
  let xml = (given ?? handle.headers) ? writeHeaders(headers, given, handle.headers, output) : '';
  if (handle.xmlHeaders) xml += writeXmlHeaders(handle.xmlHeaders);
  if (options.xmlHeaders) xml += writeXmlHeaders(options.xmlHeaders);
  if (descriptor.addressingAction === undefined) return xml;
  const to = destination(handle.runtime.settings.ConnectionURL);
  return requestAddressing(descriptor.addressingAction, to, operation.target.oneWay, xml) + xml;
}

/** Several values are an array in an encoded message, and a repeated element in a literal one. */
function undeclaredOf({ request }: OperationCodec, params: NonNullable<AnyCallOptions['params']>): Undeclared {
  return Object.entries(params).flatMap(([name, value]): [string, unknown][] => {
    if (value !== undefined && request.parts.some(({ local }) => local === name)) {
      throw new ValueProblem('is a declared parameter, so pass it as an argument').within(name).within('params');
    }
    return Array.isArray(value) && !request.encoded ? value.map((each) => [name, each]) : [[name, value]];
  });
}

/** `record` holds the parameters of a call with no DAO. */
export function writeRequest(
  handle: Handle,
  operation: OperationCodec,
  args: readonly unknown[],
  options: AnyCallOptions,
  record: readonly [string, unknown][] | undefined,
): WrittenEnvelope {
  const { request, service, method } = operation;
  const settings = handle.runtime.output;
  try {
    const undeclared = record ?? (options.params && undeclaredOf(operation, options.params));
    const content = {
      values: record ?? args,
      header: (output: Output) => requestHeaders(handle, operation, options, output),
      body: (output: Output) => request.writeBody(operation.partsOf(args), undeclared, output),
    };
    const asked = service.mtom && settings.mtom === undefined ? { ...settings, mtom: true } : settings;
    const written = writeEnvelope(request.codecs, content, asked);
    if (options.attachments) addAttachments(written, options.attachments);
    // A service whose policy demands MTOM may refuse a plain message, even one with nothing to attach.
    if (service.mtom && asked.mtom && written.output.parts.length === 0) written.output.usesMtom = true;
    return written;
  } catch (error) {
    throw locatedInValue(error, `Cannot call ${method}: `);
  }
}
