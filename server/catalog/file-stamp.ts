import { statSync } from 'node:fs';

/** Text that changes whenever the file does. It is empty where there is no such file. */
export function fileStamp(file: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return '';
  }
}
