import { messageOf } from '../../connector/errors/connector-error.js';

const STACK = /\n\s+at .*|\nRequire stack:(?:\n- .*)*/g;
/** The folders of an absolute path: in quotes, where it may hold spaces, or bare. A URL of the web is left alone. */
const ROOT = String.raw`(?:file:\/\/\/?|[A-Za-z]:[\\/]|\\\\|\/)`;
const QUOTED_FOLDERS = new RegExp(String.raw`(?<=['"])${ROOT}[^'"\n]*[\\/](?=[^'"\n\\/]*['"])`, 'g');
const BARE_FOLDERS = new RegExp(String.raw`(?<![^\s(\[=,'"])${ROOT}(?:[^\s\\/'"]+[\\/])+`, 'g');

/** An error's message as a client may see it: with no stack, and files by their names alone. */
export function publicMessage(error: unknown): string {
  return messageOf(error).slice(0, 20_000).replace(STACK, '').replace(QUOTED_FOLDERS, '').replace(BARE_FOLDERS, '');
}
