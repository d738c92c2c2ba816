import { isUtf8 } from 'node:buffer';
import { Attachment } from '../../connector/attachments/attachment.js';
import { headerParameters } from '../../connector/attachments/mime/parameters.js';
import type { NamedValues } from '../catalog/task-arguments.js';
import type { HttpExchange } from '../http/http-exchange.js';
import { BadRequest } from '../http/request-body.js';
import type { TaskServiceSettings } from '../task-server-keys.js';
import { decodeField, splitUrlEncoded, type RawField } from './form-fields.js';
import { readMultipartForm } from './multipart-form.js';

/** The parameters of a plain HTTP call: those of the query, then those of the body. */
export interface Form {
  readonly params: NamedValues;
  /** Frees the uploads. */
  dispose(): void;
}

/** In a field of this name a browser states the form's charset (HTML, 4.10.21.4). */
const CHARSET_FIELD = '_charset_';

async function readBody(
  exchange: HttpExchange,
  contentType: string,
  settings: TaskServiceSettings,
): Promise<RawField[]> {
  if (exchange.method !== 'POST') return [];
  if (/^multipart\/form-data\b/i.test(contentType)) return readMultipartForm(exchange, contentType, settings);
  const body = await exchange.bytes(settings['limits.messageBytes'], 'limits.messageBytes');
  if (body.length === 0 || /^application\/x-www-form-urlencoded\b/i.test(contentType)) {
    return splitUrlEncoded(body.toString('latin1'), settings['limits.parts']);
  }
  const message = "A task's parameters must be sent as application/x-www-form-urlencoded or multipart/form-data.";
  throw new BadRequest(415, 'INVALID_MESSAGE', message);
}

export async function readForm(exchange: HttpExchange, settings: TaskServiceSettings): Promise<Form> {
  const { url = '', headers } = exchange.request;
  const contentType = headers['content-type'] ?? '';
  const query = splitUrlEncoded(url.replace(/^[^?]*\??/, ''), settings['limits.parts']);
  const body = await readBody(exchange, contentType, settings);
  const dispose = (): void => body.forEach(({ value }) => value instanceof Attachment && value.dispose());
  try {
    const stated = [...body, ...query].find(({ name }) => name.toString() === CHARSET_FIELD)?.value;
    const charset =
      headerParameters(contentType).get('charset') || (Buffer.isBuffer(stated) && stated.toString()) || undefined;
    const params = new Map<string, unknown[]>();
    const add = ({ name, value }: RawField, inUrl: boolean): void => {
      // The URL that a form is posted to is in UTF-8 as a rule, whatever the charset of its body.
      const decode = (bytes: Buffer): string =>
        decodeField(bytes, inUrl && body.length > 0 && isUtf8(bytes) ? undefined : charset);
      const key = typeof name === 'string' ? name : decode(name);
      const values = params.get(key) ?? [];
      values.push(value instanceof Attachment ? value : decode(value));
      if (key !== CHARSET_FIELD) params.set(key, values);
    };
    for (const field of query) add(field, true);
    for (const field of body) add(field, false);
    return { params, dispose };
  } catch (error) {
    dispose();
    throw error;
  }
}
