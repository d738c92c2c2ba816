import { types } from 'node:util';
import { ValueProblem } from '../../errors/value-problem.js';
import type { SimpleCodec } from '../codec.js';
import { wrongType } from '../problems.js';

function asBuffer(value: unknown): Buffer {
  if (!types.isUint8Array(value)) throw wrongType('a Uint8Array', value);
  return Buffer.from(value.buffer, value.byteOffset, value.length);
}

/** A small Buffer is a view of a pool that holds other data, so it is copied. */
function ownBytes(buffer: Buffer): Uint8Array {
  return buffer.length === buffer.buffer.byteLength ? new Uint8Array(buffer.buffer) : new Uint8Array(buffer);
}

// Node's decoders skip or stop at a wrong character without a word, so the text is checked first.

export const base64Codec: SimpleCodec = {
  parse(text) {
    const compact = /\s/.test(text) ? text.replace(/\s+/g, '') : text;
    const length = compact.length - (compact.endsWith('==') ? 2 : compact.endsWith('=') ? 1 : 0);
    if (/[^A-Za-z0-9+/]/.test(compact.slice(0, length)) || length % 4 === 1) throw new ValueProblem('is not base64');
    return ownBytes(Buffer.from(compact, 'base64'));
  },
  format: (value) => asBuffer(value).toString('base64'),
  check: undefined,
  plain: true,
};

export const hexCodec: SimpleCodec = {
  parse(text) {
    const digits = text.trim();
    if (/[^0-9a-f]/i.test(digits) || digits.length % 2 === 1) throw new ValueProblem('is not hexadecimal');
    return ownBytes(Buffer.from(digits, 'hex'));
  },
  format: (value) => asBuffer(value).toString('hex').toUpperCase(),
  check: undefined,
  plain: true,
};
