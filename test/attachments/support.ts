import { createCipheriv, createHash } from 'node:crypto';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect } from 'vitest';
import { unpackMessage } from '../../connector/attachments/unpack.js';
import { attachmentKeys } from '../../connector/configuration/keys/attachment-keys.js';
import { eventually } from '../support/processes.js';

export const seed = 20_240_404;

export function settingsWith(overrides = {}) {
  const defaults = Object.entries(attachmentKeys).map(([name, key]) => [name, key.default]);
  return { ...Object.fromEntries(defaults), ...overrides };
}

/** Bytes with no pattern, the same for the same arguments. */
export function noise(length: number, variant = 0) {
  return createCipheriv('aes-128-ctr', Buffer.alloc(16, variant), Buffer.alloc(16)).update(Buffer.alloc(length));
}

export function sha256(bytes: Uint8Array) {
  return createHash('sha256').update(bytes).digest('hex');
}

/** `bytes`, cut at each of `cuts`. */
export async function* cutAt(bytes: Buffer, cuts: number[] = []) {
  let start = 0;
  for (const end of [...cuts.toSorted((a, b) => a - b), bytes.length]) {
    yield bytes.subarray(start, end);
    start = end;
  }
}

export function everyByte(bytes: Buffer) {
  return [...bytes.keys()];
}

export const relatedType = 'multipart/related; boundary=frontier';

/** A body with an envelope and then `parts`, each of them header lines, a blank line and content. */
export function related(...parts: (string | Buffer)[]) {
  const pieces = ['\r\n<e/>', ...parts].flatMap((part) => ['--frontier\r\n', part, '\r\n']);
  return Buffer.concat([...pieces, '--frontier--\r\n'].map((piece) => Buffer.from(piece, 'latin1')));
}

/** Unpacks a body into plain values. */
export async function unpacked(body: Buffer, { cuts = [], type = relatedType, settings = {} } = {}) {
  const { root, parts } = await unpackMessage(type, cutAt(body, cuts), settingsWith(settings));
  const read = [];
  for (const part of [root, ...parts]) {
    const { name, contentType, contentId, size } = part;
    read.push({ name, contentType, contentId, size, text: (await part.bytes()).toString('latin1') });
    part.dispose();
  }
  return { root: read[0], parts: read.slice(1) };
}

export const descriptorList = { met: existsSync('/proc/self/fd'), remedy: 'run on Linux, which lists open files' };

/** The descriptors that a process has open on files in `folder`, named or not, as paths that can be opened. */
export function openFilesIn(folder: string, pid: number | 'self' = 'self') {
  if (!descriptorList.met) return [];
  return readdirSync(`/proc/${pid}/fd`)
    .map((descriptor) => `/proc/${pid}/fd/${descriptor}`)
    .filter((path) => {
      try {
        return readlinkSync(path).startsWith(folder);
      } catch {
        return false;
      }
    });
}

export async function expectNothingLeftIn(folder: string, pid: number | 'self' = 'self') {
  await eventually(() => openFilesIn(folder, pid).length === 0, `the files in ${folder} to close`, 20_000);
  expect(readdirSync(folder)).toEqual([]);
}

export function collectGarbage() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}
