import { unescape } from 'node:querystring';
import { Attachment, releaseAttachment } from '../../connector/attachments/attachment.js';
import { quote } from '../../connector/codec/problems.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { TaskFile } from '../../generator/tasks/task-root.js';
import type { TaskCatalog } from '../catalog/task-catalog.js';
import { runCall } from '../context/call-context.js';
import { TaskResponse } from '../context/task-response.js';
import { refuseCrossSite } from '../http/cross-site.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import type { TaskResult } from '../language/contract.js';
import type { TaskServiceSettings } from '../task-server-keys.js';
import type { TaskService } from '../task-service.js';
import { failureReply, failureStatus, resultReply, type PlainReply } from './plain-reply.js';
import { readForm, type Form } from './read-form.js';

function openTask(catalog: TaskCatalog, path: string): TaskFile {
  const task = catalog.taskAt(path);
  if (task?.access.http) return task;
  if (task) throw new BadRequest(403, 'NOT_FOUND', `${path} is not open to plain HTTP. Its access must include http.`);
  const open = [...catalog.root.tasks.keys()].filter((each) => catalog.taskAt(each)?.access.http);
  throw new BadRequest(404, 'NOT_FOUND', `There is no task ${quote(path)}.${suggestName(path, open)}`);
}

/** What the task has set replaces the usual headers. */
function send(exchange: HttpExchange, { message, headers }: PlainReply, own: TaskResponse): Promise<void> | undefined {
  for (const [name, value] of [...Object.entries(headers), ...own.headers]) exchange.response.setHeader(name, value);
  if (own.reason !== undefined) exchange.response.statusMessage = own.reason;
  const contentType = String(own.headers.get('content-type') ?? message.contentType);
  return exchange.send(own.status, own.status === 204 || own.status === 304 ? undefined : { ...message, contentType });
}

/** Runs the task at `path`, which is under the task root and still percent-encoded. */
export async function servePlainTask(
  service: TaskService,
  settings: TaskServiceSettings,
  exchange: HttpExchange,
  { path, baseUrl }: { path: string; baseUrl: string },
): Promise<void> {
  const started = performance.now();
  const { caller } = exchange;
  const { log } = service;
  let id: string | undefined;
  let form: Form | undefined;
  let result: TaskResult | Attachment | undefined;
  let error: unknown;
  try {
    if (refuseCrossSite(exchange)) return;
    if (settings.requireSignedRequests) {
      throw new BadRequest(
        403,
        'SIGNATURE_INVALID',
        'This server takes only signed SOAP requests, so no task is open to plain HTTP.',
      );
    }
    const catalog = service.catalog();
    const task = openTask(catalog, unescape(path));
    const served = await catalog.served(task);
    const { params } = (form = await readForm(exchange, settings));
    const response = new TaskResponse();
    const call = {
      caller,
      user: caller.user,
      operation: task.path,
      response,
      baseUrl,
      log: log.note,
      attachmentSettings: settings,
    };
    result = await runCall(call, (context) => {
      id = context.id;
      return served.answerPlain(params, context);
    });
    await send(exchange, resultReply(exchange, result), response);
  } catch (thrown) {
    error = thrown;
    const { message, headers } = failureReply(exchange, error);
    if (exchange.response.headersSent) exchange.response.destroy();
    // It is set beforehand for the log, since nothing is sent to a caller that has gone.
    else await exchange.send((exchange.response.statusCode = failureStatus(error)), message, headers);
  } finally {
    form?.dispose();
    if (result instanceof Attachment) releaseAttachment(result);
    log.call({ id, user: caller.user, operation: path, status: exchange.response.statusCode, started, error });
  }
}
