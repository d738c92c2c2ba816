import { TypeCodecs } from '../../connector/codec/type-codecs.js';
import type { Output, OutputOptions } from '../../connector/codec/writing/output.js';
import { replyAddressing } from '../../connector/envelope/addressing.js';
import { writeHeaders, writeXmlHeaders } from '../../connector/envelope/headers.js';
import type { OperationCodec } from '../../connector/envelope/operation-codec.js';
import { addAttachments, writeEnvelope, type WrittenEnvelope } from '../../connector/envelope/write-envelope.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import { ValueProblem } from '../../connector/errors/value-problem.js';
import type { ServerCall } from './contract.js';
import { publicMessage } from './public-message.js';
import { writeFault } from './write-fault.js';

/** A request that reached its handler. */
export interface HandledCall {
  readonly operation: OperationCodec;
  readonly call: ServerCall;
}

const NO_SCHEMA = { namespaces: {}, types: {} };

function replyHeaders({ operation, call }: HandledCall, action: string | undefined, output: Output): string {
  const { reply, xmlHeaders } = call;
  let xml = xmlHeaders.length > 0 ? replyAddressing(xmlHeaders, action) : '';
  if (reply.headers) xml += writeHeaders(operation.reply?.headers ?? [], reply.headers, undefined, output);
  return reply.xmlHeaders ? xml + writeXmlHeaders(reply.xmlHeaders) : xml;
}

function located(error: unknown, lead: string): unknown {
  return error instanceof ValueProblem ? error.located('INVALID_VALUE', lead) : error;
}

/** `undefined` for a one-way operation. Throws where the result does not fit its type. */
export function resultEnvelope(
  handled: HandledCall,
  result: unknown,
  options: OutputOptions,
): WrittenEnvelope | undefined {
  const { operation, call } = handled;
  const { reply, descriptor } = operation;
  if (!reply) return undefined;
  const content = {
    values: result,
    header: (output: Output) =>
      replyHeaders(handled, reply.descriptor.addressingAction ?? `${descriptor.action}Response`, output),
    body: (output: Output) => reply.writeBody(operation.replyPartsOf(result), undefined, output),
  };
  try {
    const written = writeEnvelope(reply.codecs, content, options);
    if (call.reply.attachments) addAttachments(written, call.reply.attachments);
    return written;
  } catch (error) {
    throw located(error, `In the result of ${operation.method}, `);
  }
}

/** Never throws: a fault whose detail or headers cannot be written is sent without them, and says why. */
export function faultEnvelope(
  fault: SoapFault<unknown>,
  soap12: boolean,
  handled: HandledCall | undefined,
  options: OutputOptions,
): WrittenEnvelope {
  const codecs =
    handled?.operation.request.codecs ?? TypeCodecs.of(NO_SCHEMA, { encoded: false, typed: false, soap12 });
  const content = {
    values: fault.detail,
    header: (output: Output) => (handled ? replyHeaders(handled, undefined, output) : ''),
    body: (output: Output) => writeFault(fault, soap12, handled?.operation, output),
  };
  try {
    return writeEnvelope(codecs, content, options);
  } catch (error) {
    const message = `${fault.message} (${publicMessage(located(error, 'In the fault, '))})`;
    const faultCode = /^(Client|Sender)\b/.test(fault.faultCode) ? 'Client' : 'Server';
    return faultEnvelope(new SoapFault(message, { faultCode }), soap12, undefined, options);
  }
}
