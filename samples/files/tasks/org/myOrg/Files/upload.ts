import { randomUUID } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { type Attachment, SoapFault } from 'ie-connector';
import { storedPath } from './store.js';

export default async function upload({ file }: { file: Attachment | null }): Promise<string> {
  if (!file) throw new SoapFault('There is no file to store.', { faultCode: 'Client' });
  // The name is the caller's text, so it is kept as data and the path is made from an id.
  const id = randomUUID();
  await file.saveTo(storedPath(id));
  await writeFile(`${storedPath(id)}.json`, JSON.stringify({ name: file.name, contentType: file.contentType }));
  return id;
}
