import fc from 'fast-check';
import { expect, it } from 'vitest';
import { FrameReader } from '../../../connector/transports/queue/stomp/frame-reader.js';

function read(chunks: (Buffer | string)[], limit = 1000) {
  const frames = [];
  const reader = new FrameReader(limit, ({ command, headers, body, size }) =>
    frames.push([command, Object.entries(headers), body.toString('latin1'), size]),
  );
  for (const chunk of chunks) reader.write(Buffer.from(chunk));
  return frames;
}

it('gives the same frames wherever the bytes are split', () => {
  const bytes = Buffer.from(
    '\n\r\nMESSAGE\na:é\\c\\\\n\\n\na:second\n__proto__:x\n\ntext\n\n\0\n' +
      'MESSAGE\r\ncontent-length:4\r\nb:\r\n\r\n\0\n\n\0\0' +
      'RECEIPT\n\n\0' +
      'MESSAGE\ncontent-length:11\n\nhello world\0MESSAGE\n\nhello world\0',
  );
  const expected = [
    [
      'MESSAGE',
      [
        ['a', 'é:\\n\n'],
        ['__proto__', 'x'],
      ],
      'text\n\n',
      6,
    ],
    [
      'MESSAGE',
      [
        ['b', ''],
        ['content-length', '4'],
      ],
      '\0\n\n\0',
      4,
    ],
    ['RECEIPT', [], '', 0],
    ['MESSAGE', [['content-length', '11']], '', 11],
    ['MESSAGE', [], '', 11],
  ];
  expect(
    read(
      [...bytes].map((byte) => Buffer.of(byte)),
      10,
    ),
  ).toEqual(expected);
  const splits = fc.uniqueArray(fc.nat(bytes.length)).map((places) => [0, ...places.sort((a, b) => a - b)]);
  const property = fc.property(splits, (places) => {
    expect(
      read(
        places.map((at, index) => bytes.subarray(at, places[index + 1])),
        10,
      ),
    ).toEqual(expected);
  });
  fc.assert(property, { seed: 6 });
});

it.each([
  ['MESSAGE\ncontent-length:-1\n\n\0', 'no number'],
  ['MESSAGE\nbroken\n\n\0', 'no colon'],
  ['M'.repeat(17 * 1024 * 1024), 'do not end'],
])('refuses what is no STOMP (%#)', (text, message) => {
  expect(() => read([text])).toThrow(message);
});
