import { isRecord } from '../codec/problems.js';
import { ConnectorError } from '../errors/connector-error.js';
import { SoapFault } from '../errors/soap-fault.js';
import type { GroupCollection } from '../groups/group-collection.js';
import { readGroupXml } from '../groups/group-xml.js';
import { MessageDecoder } from '../text/message-decoder.js';
import { endpointUrls, HttpTransport } from '../transports/http/http-transport.js';
import { wholeReply, type WholeReply } from '../transports/http/whole-reply.js';
import { checkCallOptions, type CallOptions } from './call-options.js';
import { intercept } from './interceptors.js';
import { checkOpen } from './invoke.js';
import { maskKnownSecrets } from './known-secrets.js';
import type { Handle } from './runtime.js';
import { taskForm, type TaskParams } from './task-form.js';
import { isSuccess, notSoapError } from './unexpected-reply.js';

export type { TaskParams };

const OPTIONS = ['signal', 'timeoutMs', 'idempotent', 'httpHeaders', 'onProgress'] as const;

/** The options of a task called over plain HTTP. */
export type TaskOptions = Pick<CallOptions, (typeof OPTIONS)[number]>;

const SERVLET = /\/servlet\/(?!.*\/servlet\/).*/;

/** The path under the task root, percent-encoded. */
function taskPath(path: unknown): string {
  const steps = typeof path === 'string' ? path.replace(/^\//, '').split('/') : [''];
  if (steps.some((step) => /^\.{0,2}$|[\\;\p{Cc}\p{Cs}]/u.test(step))) {
    const message = "A task's path must lead down from the task root with slashes, as org/myOrg/Math/sum.xml does.";
    throw new ConnectorError('INVALID_ARGUMENT', message);
  }
  return steps
    .map(encodeURIComponent)
    .join('/')
    .replace(/(\.xml)?$/i, (ending) => ending || '.xml');
}

function httpTransportOf({ runtime: { transport, settings, security } }: Handle): HttpTransport {
  const refuse = (reason: string): never => {
    throw new ConnectorError('INVALID_CONFIGURATION', `runTask calls a task over plain HTTP, ${reason}`);
  };
  if (!(transport instanceof HttpTransport)) return refuse('which this factory does not use. Call it through a DAO.');
  if (security) refuse('where WS-Security cannot apply. Use a DAO, or a factory without those keys.');
  if (!endpointUrls(settings).every(({ pathname }) => SERVLET.test(pathname))) {
    refuse('beside the SOAP servlet, so ConnectionURL must have a path such as /Windchill/servlet/RPC.');
  }
  return transport;
}

function groupsOf({ head, body }: WholeReply, mask: (text: string) => string): GroupCollection {
  const { status = 0, contentType = '' } = head;
  const text = (): string => new MessageDecoder(contentType).write(body, true);
  if (!isSuccess(head) && /^text\/plain\b/i.test(contentType) && body.length > 0) {
    const message = mask(text().trim()).slice(0, 2000);
    const exceptionClass = head.headers()['ie-exception-class']?.toString();
    if (status === 404) throw new ConnectorError('NOT_FOUND', message, { status });
    if (status === 400 || status === 500) {
      throw new SoapFault(message, { faultCode: status === 400 ? 'Client' : 'Server', exceptionClass, status });
    }
  }
  const isHtml = /html/i.test(contentType) || /^\s*<(!doctype )?html/i.test(body.toString('latin1', 0, 1024));
  const isGroups = /<([\w.-]+:)?COLLECTION\b/.test(body.toString('latin1', 0, 1024));
  if (isSuccess(head) && (isGroups || !isHtml)) return readGroupXml(text());
  throw notSoapError(head, body, mask, undefined);
}

async function send(handle: Handle, path: string, params: unknown, options: TaskOptions): Promise<GroupCollection> {
  checkOpen(handle);
  checkCallOptions(options, 'Cannot run the task', (name) => (OPTIONS as readonly string[]).includes(name));
  if (!isRecord(params)) throw new ConnectorError('INVALID_ARGUMENT', "A task's parameters must be an object.");
  const { signal, timeoutMs, idempotent = false, onProgress } = options;
  const servlet = `/servlet/IE/tasks/${taskPath(path)}`;
  const transport = httpTransportOf(handle);
  const { message, attachments } = taskForm(params as TaskParams);
  const httpHeaders = { accept: 'text/xml', ...options.httpHeaders };
  const locate = (endpoint: URL): URL => new URL(endpoint.origin + endpoint.pathname.replace(SERVLET, () => servlet));
  try {
    const request = { identity: handle.identity, message, idempotent, httpHeaders, onProgress, locate };
    const limit = handle.runtime.settings['limits.messageBytes'];
    const reply = await wholeReply(transport, request, { limit, signal, timeoutMs });
    return groupsOf(reply, (text) => maskKnownSecrets(handle, text));
  } finally {
    // A stream that was never sent, or only in part, would stay open.
    for (const attachment of attachments) if (!attachment.repeatable) attachment.dispose();
  }
}

/** Calls a task with no SOAP, at `…/servlet/IE/tasks/PATH.xml`, and gives its groups. */
export async function runTask(
  handle: Handle,
  path: string,
  params: TaskParams = {},
  options: TaskOptions = {},
): Promise<GroupCollection> {
  const call = {
    className: 'IE/tasks',
    functionName: path,
    userName: handle.identity.userName,
    args: [params],
    options,
  };
  const { interceptors } = handle.runtime.settings;
  return (await intercept(interceptors, call, (last) =>
    send(handle, path, last.args[0], last.options),
  )) as GroupCollection;
}
