import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { LeanParser } from '../../connector/xml/lean-parser.js';

/** The events of a document up to its first error, which ends the list. */
function events(parser, xml, chunkLength) {
  const seen = [];
  parser.on('attribute', ({ name, value }) => seen.push(`${name}=${value}`));
  parser.on('opentag', ({ name }) => seen.push(`<${name}>`));
  parser.on('closetag', ({ name }) => seen.push(`</${name}>`));
  parser.on('text', (text) => seen.push(text));
  try {
    for (let at = 0; at < xml.length; at += chunkLength) parser.write(xml.slice(at, at + chunkLength));
    parser.close();
  } catch (error) {
    seen.push(error.message);
  }
  return seen;
}

it.each([
  ['<a b="1" c="2" b="3"/>', '1:22: duplicate attribute: b.'],
  ['<a/><b/>', '1:7: documents may contain only one root.'],
  ['<a"b>', '1:3: disallowed character in tag name.'],
  ['<a\u0001>', '1:3: disallowed character.'],
])('refuses %j', (xml, message) => {
  expect(events(new LeanParser(), xml, 100).at(-1)).toBe(message);
});

it('reads and refuses just what saxes does, in chunks of any length', () => {
  const sample = '<a:r x="1"\r\n\ty=\'2\' z="3"><é/><b\n>t&amp;u</b ><c x="" /><😀x></😀x></a:r>\n';
  const piece = fc.constantFrom(...'<>/="\' \t\r\n\0\u0085xy:é😀', '', '<d>', '<d/>', ' x="4"');
  const edits = fc.array(fc.tuple(fc.nat(sample.length), fc.nat(2), piece), { maxLength: 3 });
  fc.assert(
    fc.property(edits, fc.integer({ min: 1, max: 70 }), (changes, chunkLength) => {
      const xml = changes.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), sample);
      expect(events(new LeanParser(), xml, chunkLength)).toEqual(events(new SaxesParser(), xml, chunkLength));
    }),
    { seed: 9, numRuns: 3000 },
  );
});

it('reads names that start like the ones before them, and more names than it remembers', () => {
  const names = [
    'a',
    'ab',
    'a',
    'abc',
    'a',
    'ab',
    'a',
    'a',
    'n'.repeat(200),
    ...Array.from({ length: 5000 }, (_, at) => `n${at}`),
  ];
  const xml = `<r>${[...names, ...names].map((name) => `<${name}></${name}><${name} x="1"/>`).join('')}</r>`;
  expect(events(new LeanParser(), xml, 1000)).toEqual(events(new SaxesParser(), xml, 1000));
});
