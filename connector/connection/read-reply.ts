import { locatedInMessage } from '../envelope/envelope-reader.js';
import { misunderstoodHeader, readHeaders, readXmlHeaders } from '../envelope/headers.js';
import { SECURITY_HEADER } from '../envelope/message-security.js';
import { readFault } from '../envelope/read-fault.js';
import type { ReceivedEnvelope } from '../envelope/received-envelope.js';
import { ConnectorError } from '../errors/connector-error.js';
import type { ReplyHead } from '../transports/transport.js';
import type { ReplyInfo } from './call-options.js';
import type { CallPlan } from './call.js';
import { maskKnownSecrets } from './known-secrets.js';
import { isSuccess, statusError } from './unexpected-reply.js';

/** Hands the caller what came beside the result, or frees it where nobody asked. */
export function reportReply({ operation, options }: CallPlan, head: ReplyHead, envelope?: ReceivedEnvelope): void {
  const attachments = envelope?.input.unclaimed() ?? [];
  envelope?.input.disposeCopied();
  if (options.onReply === undefined) {
    for (const attachment of attachments) attachment.dispose();
    return;
  }
  const info: ReplyInfo<object> = {
    status: head.status,
    httpHeaders: head.headers(),
    headers: envelope ? readHeaders(envelope, operation.reply?.headers ?? []) : {},
    xmlHeaders: envelope ? readXmlHeaders(envelope) : [],
    attachments,
  };
  options.onReply(info as ReplyInfo<never>);
}

function checkUnderstood({ operation, options, handle }: CallPlan, envelope: ReceivedEnvelope): void {
  const understood = [...(options.understoodHeaders ?? []), ...(handle.runtime.security ? [SECURITY_HEADER] : [])];
  const name = misunderstoodHeader(envelope, operation.reply?.headers ?? [], understood);
  if (name === undefined) return;
  const advice = 'Name it in the call option understoodHeaders, and read it in onReply.';
  throw new ConnectorError('MUST_UNDERSTAND', `The reply has the header ${name}, marked mustUnderstand. ${advice}`);
}

/** The result in a reply that was read to its end. A fault is a rejected promise, since its attachments live on. */
export function resultOfReply(plan: CallPlan, head: ReplyHead, envelope: ReceivedEnvelope): unknown {
  const { operation, faults } = plan;
  try {
    if (envelope.faultAt !== undefined) {
      const mask = (text: string): string => maskKnownSecrets(plan.handle, text);
      const fault = readFault(envelope, envelope.faultAt, operation, faults, head.status, mask);
      reportReply(plan, head, envelope);
      return Promise.reject(fault);
    }
    if (!isSuccess(head)) throw statusError(head, 'a SOAP message that is no fault');
    if (envelope.headerBlocks.length > 0) checkUnderstood(plan, envelope);
    const result = operation.resultOf(envelope.parts?.values ?? []);
    reportReply(plan, head, envelope);
    return result;
  } catch (error) {
    throw locatedInMessage(error, false);
  }
}
