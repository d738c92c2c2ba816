import { expect, it } from 'vitest';
import { decodeTextFile } from '../../connector/text/charsets.js';

const text = 'a\r\nGröße: 5 €, „Fuß“';
const cp1252 = Buffer.from('a\r\nGr\xf6\xdfe: 5 \x80, \x84Fu\xdf\x93', 'latin1');

it.each([
  ['UTF-8', Buffer.from(text)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
  ['UTF-16 with none', Buffer.from(text, 'utf16le')],
  ['Windows-1252', cp1252],
])('reads a file in %s', (_, bytes) => expect(decodeTextFile(bytes, 'f')).toBe(text));

it('refuses UTF-8 with a stray byte, at its line', () => {
  const damaged = Buffer.concat([Buffer.from(`${text}\ncaf`), Buffer.of(0xe9)]);
  expect(() => decodeTextFile(damaged, 'f')).toThrow('f:3: This line has a byte that is not UTF-8');
});
