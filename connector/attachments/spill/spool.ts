import { accessSync, constants } from 'node:fs';
import { tmpdir } from 'node:os';
import { sep } from 'node:path';
import { attachmentKeys, type AttachmentSettings, thresholdKey } from '../../configuration/keys/attachment-keys.js';
import { ConnectorError, messageOf } from '../../errors/connector-error.js';
import { TemporaryFile } from './temporary-file.js';

const thresholdVariable = 'IE_ATTACHMENT_THRESHOLD';
const defaultThreshold = 102_400;
/** Bytes that the attachments of one message hold in memory together, unless the threshold alone is more. */
const messageMemory = 4 * 1024 * 1024;
/** What one buffer holds on every platform. */
const largestThreshold = 2 ** 30;

/** Reads a threshold that did not come through the configuration. `setting` names where it came from. */
export function parseThreshold(value: number | string, setting: string): number | undefined {
  try {
    return attachmentKeys[thresholdKey].parse(value);
  } catch (error) {
    throw new ConnectorError('INVALID_CONFIGURATION', `${setting} must be ${messageOf(error)}: a number of bytes.`);
  }
}

function environmentThreshold(): number | undefined {
  const value = process.env[thresholdVariable];
  return value ? parseThreshold(value, `The environment variable ${thresholdVariable}`) : undefined;
}

/** Finds at the start what would otherwise fail the first large attachment. */
export function checkSpoolSettings(settings: AttachmentSettings): void {
  if (settings[thresholdKey] === undefined) environmentThreshold();
  const folder = settings['attachment.temporaryFolder'];
  try {
    if (folder) accessSync(folder + sep, constants.W_OK);
  } catch (cause) {
    const message = `attachment.temporaryFolder must be a folder that can be written (${(cause as NodeJS.ErrnoException).code}).`;
    throw new ConnectorError('INVALID_CONFIGURATION', message, { file: folder, cause });
  }
}

export function tooLarge(limit: number): ConnectorError {
  const message = `The message's attachments have more than ${limit} bytes. Raise limits.attachmentBytes to take them.`;
  return new ConnectorError('LIMIT_EXCEEDED', message);
}

/**
 * The room for one message's attachments. They share an allowance of memory and one temporary file, so that no number
 * of parts exhausts memory or file descriptors.
 */
export class Spool {
  readonly threshold: number;
  readonly folder: string;
  /** Bytes decoded from inline values so far. */
  inlineBytes = 0;
  #memoryLeft: number;
  #file: TemporaryFile | undefined;

  constructor(settings: Pick<AttachmentSettings, typeof thresholdKey | 'attachment.temporaryFolder'>) {
    this.threshold = Math.min(settings[thresholdKey] ?? environmentThreshold() ?? defaultThreshold, largestThreshold);
    this.folder = settings['attachment.temporaryFolder'] || tmpdir();
    this.#memoryLeft = Math.max(this.threshold, messageMemory);
  }

  /** Whether that many more bytes may stay in memory. If so, they are counted. */
  takeMemory(bytes: number): boolean {
    if (bytes > this.#memoryLeft) return false;
    this.#memoryLeft -= bytes;
    return true;
  }

  returnMemory(bytes: number): void {
    this.#memoryLeft += bytes;
  }

  /** The shared file, which the caller now holds. */
  takeFile(): TemporaryFile {
    if (!this.#file?.hold()) this.#file = new TemporaryFile(this.folder);
    return this.#file;
  }
}
