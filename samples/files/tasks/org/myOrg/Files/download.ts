import { readFile } from 'node:fs/promises';
import { Attachment, type AttachmentOptions, SoapFault } from 'ie-connector';
import { storedPath } from './store.js';

export default async function download({ id }: { id: string | null }): Promise<Attachment> {
  const path = storedPath(id ?? '');
  const details = await readFile(`${path}.json`, 'utf8').catch((cause: unknown) => {
    throw new SoapFault(`No file has the id ${id}.`, { faultCode: 'Client', cause });
  });
  // A file is sent from where it lies. Content that is made on the way goes to `context.download` instead.
  return Attachment.fromFile(path, JSON.parse(details) as AttachmentOptions);
}
