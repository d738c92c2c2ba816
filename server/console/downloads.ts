import { randomUUID } from 'node:crypto';
import type { Attachment } from '../../connector/attachments/attachment.js';
import { contentDisposition } from '../../connector/attachments/mime/file-names.js';
import type { HttpExchange } from '../http/http-exchange.js';

const KEPT_CALLS = 20;

/** The files of one reply, by id. */
export type ReplyFiles = Map<string, Attachment>;

export function addFile(files: ReplyFiles, attachment: Attachment): string {
  const id = randomUUID();
  files.set(id, attachment);
  return id;
}

/** Keeps the files of the latest replies that had any. */
export class Downloads {
  readonly #replies: ReplyFiles[] = [];

  keep(files: ReplyFiles): void {
    if (files.size === 0 || this.#replies.push(files) <= KEPT_CALLS) return;
    for (const attachment of this.#replies.shift()?.values() ?? []) attachment.dispose();
  }

  /** Whatever its type, a file is sent as bytes to save, so that a page or script in it cannot run in this origin. */
  send(exchange: HttpExchange, id: string): Promise<void> | void {
    const attachment = this.#replies.find((files) => files.has(id))?.get(id);
    if (!attachment) return exchange.sendText(404, 'This file is no longer kept. Make the call again.');
    const body = { length: attachment.size, repeatable: true, open: () => attachment.stream() };
    return exchange.send(
      200,
      { contentType: 'application/octet-stream', body },
      {
        'content-disposition': contentDisposition(attachment.name ?? 'download'),
        'content-security-policy': "sandbox; default-src 'none'",
      },
    );
  }
}
