import { Attachment } from '../../connector/attachments/attachment.js';
import { isRecord } from '../../connector/codec/problems.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import { readMultipartForm } from '../servlets/multipart-form.js';
import type { TaskServiceSettings } from '../task-server-keys.js';
import type { EnteredCall } from './protocol.js';

const isText = (...values: unknown[]): boolean => values.every((value) => typeof value === 'string');

function areFields(fields: unknown, depth: number): boolean {
  return (
    Array.isArray(fields) && fields.every((each) => Array.isArray(each) && isText(each[0]) && isEntered(each[1], depth))
  );
}

function isEntered(value: unknown, depth: number): boolean {
  if (!isRecord(value) || depth === 0) return false;
  const { kind, type, text, part, name, contentType, items, fields } = value;
  if (kind === 'text') return isText(type, text);
  if (kind === 'file' || kind === 'bytes') return isText(part, name, contentType);
  if (kind === 'list') return Array.isArray(items) && items.every((item) => isEntered(item, depth - 1));
  return kind === 'object' ? areFields(fields, depth - 1) : kind === 'absent' || kind === 'nil';
}

function parseCall(json: string, depth: number): EnteredCall | undefined {
  try {
    const call = JSON.parse(json) as EnteredCall;
    const options = [call.headers, call.params];
    const isSound = isText(call.service, call.method) && areFields(call.args, depth);
    return isSound && options.every((each) => isEntered(each, depth)) ? call : undefined;
  } catch {
    return undefined;
  }
}

/** Reads the page's form: the call as JSON, and its files. These are freed once `use` is done. */
export async function withPostedCall<Result>(
  exchange: HttpExchange,
  settings: TaskServiceSettings,
  use: (call: EnteredCall, uploads: ReadonlyMap<string, Attachment>) => Promise<Result>,
): Promise<Result> {
  const fields = await readMultipartForm(exchange, exchange.request.headers['content-type'] ?? '', settings);
  const files = fields.flatMap(({ name, value }) =>
    value instanceof Attachment ? [[name.toString(), value] as const] : [],
  );
  try {
    const json = fields.find(({ name }) => name === 'call')?.value;
    const call = Buffer.isBuffer(json) ? parseCall(json.toString(), settings['limits.depth']) : undefined;
    if (!call)
      throw new BadRequest(400, 'INVALID_MESSAGE', 'This is not a call as the console writes it. Reload the page.');
    return await use(call, new Map(files));
  } finally {
    for (const [, attachment] of files) attachment.dispose();
  }
}
