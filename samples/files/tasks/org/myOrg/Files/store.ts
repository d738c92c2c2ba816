import { join } from 'node:path';
import { SoapFault } from 'ie-connector';

/** Where the file with an id lies, in the folder that the environment's FILE_STORE names. */
export function storedPath(id: string): string {
  const folder = process.env['FILE_STORE'];
  if (!folder) throw new Error('Set FILE_STORE to the folder that holds the files.');
  if (!/^[\da-f-]{36}$/.test(id)) throw new SoapFault('That is not the id of a file.', { faultCode: 'Client' });
  return join(folder, id);
}
