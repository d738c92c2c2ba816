import type { ReplyInfo } from '../../connector/connection/call-options.js';
import type { Connection } from '../../connector/connection/connection.js';
import type { WireLogEntry } from '../../connector/connection/wire-log.js';
import type { ServiceDescriptor } from '../../connector/description/descriptor.js';
import { ConnectorError, messageOf } from '../../connector/errors/connector-error.js';
import { SoapFault } from '../../connector/errors/soap-fault.js';
import type { ReplyFiles } from './downloads.js';
import type { PreparedCall } from './entered-call.js';
import type { Failure, Outcome, ShownField } from './protocol.js';
import { ValueShower } from './shown-value.js';
import { withWireCapture } from './wire-capture.js';

export interface CallToRun {
  readonly connection: Connection;
  readonly service: ServiceDescriptor;
  readonly method: string;
  readonly prepared: PreparedCall;
  readonly signal: AbortSignal;
  readonly mask: (text: string) => string;
}

export function failureOf(error: unknown, mask: (text: string) => string): Failure {
  const message = mask(messageOf(error));
  if (error instanceof SoapFault)
    return { title: error.name === 'SoapFault' ? 'Fault' : `Fault ${error.name}`, message };
  if (!(error instanceof ConnectorError)) return { title: 'Error', message };
  return error.code === 'INVALID_VALUE'
    ? { title: 'Not sent', message, path: error.path }
    : { title: error.code, message };
}

function faultContent({ faultCode, subcodes, actor, exceptionClass, detail }: SoapFault<unknown>): object {
  return { faultCode, ...(subcodes.length > 0 && { subcodes }), actor, exceptionClass, detail };
}

function extrasOf(reply: ReplyInfo<object> | undefined, shower: ValueShower): ShownField[] {
  return Object.entries({ Headers: reply?.headers ?? {}, Attachments: reply?.attachments ?? [] })
    .filter(([, value]) => Object.keys(value).length > 0)
    .map(([name, value]) => [name, shower.show(value)]);
}

/** Makes a call. Whatever comes of it is an outcome to show. */
export async function runCall(call: CallToRun): Promise<{ outcome: Outcome; files: ReplyFiles }> {
  const { connection, service, method, prepared, signal, mask } = call;
  const wire: WireLogEntry[] = [];
  let reply: ReplyInfo<object> | undefined;
  const onReply = (info: ReplyInfo<object>): void => void (reply = info);
  const args = prepared.args.map(({ value }) => value);
  const options = { ...(prepared.options?.value as object | undefined), signal, onReply };

  const started = performance.now();
  const [settled] = await Promise.allSettled([
    withWireCapture(wire, () => connection.call(service, method, args, options)),
  ]);
  const milliseconds = performance.now() - started;

  const shower = new ValueShower(mask);
  const error: unknown = settled.status === 'rejected' ? settled.reason : undefined;
  const content =
    settled.status === 'fulfilled' ? settled.value : error instanceof SoapFault ? faultContent(error) : undefined;
  const [sent, received] = ['request', 'reply'].map((side) => wire.findLast(({ direction }) => direction === side));
  const outcome = {
    value: content === undefined ? undefined : shower.show(content),
    failure: settled.status === 'rejected' ? failureOf(error, mask) : undefined,
    extras: extrasOf(reply, shower),
    requestXml: sent && mask(sent.xml),
    replyXml: received && mask(received.xml),
    status: received?.status,
    milliseconds,
  };
  return { outcome, files: shower.files };
}
