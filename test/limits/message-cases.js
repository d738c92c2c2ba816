import { envelope, onBothSides } from './echo.js';

const MIB = 1024 * 1024;
const HEAP_BYTES = 256 * MIB;
const MOST_MIB = Math.floor(HEAP_BYTES / 8 / MIB);
const MOST_KIBINODES = Math.floor(HEAP_BYTES / 320 / 1024);
const BOUNDARY = 'a-boundary-of-the-length-that-senders-use';

function* times(count, chunk) {
  for (let index = 0; index < count; index++) yield chunk;
}

/** With a character beyond Latin-1 in it, text takes two bytes of heap for each character. */
function* longText(mebibytes) {
  yield '<v>';
  yield* times(mebibytes, Buffer.alloc(MIB, '€'.padEnd(1022, 'x')));
  yield '</v>';
}

/** The XML that takes the most memory for its size, as a value or as a header. */
function* emptyElements(kibinodes, inHeader, kibinode = '<a/>'.repeat(1024)) {
  const [start, ...rest] = envelope('<v>1</v>');
  yield inHeader ? start.replace(/<e:Body>.*/, '<e:Header><h xmlns="urn:h">') : `${start}<v>`;
  yield* times(kibinodes, kibinode);
  yield* inHeader ? ['</h></e:Header><e:Body><echo>', ...rest] : ['</v>', rest[1]];
}

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join('');
const nested = (depth) => envelope(`<v>${'<a>'.repeat(depth)}${'</a>'.repeat(depth)}</v>`);
const attributes = (count) => envelope(`<v${repeat(count, (index) => ` a${index}=""`)}/>`);
const sparse = (size) => envelope(`<v c:arrayType="c:int[${size}]"><i c:position="[1]">1</i></v>`);
const doubling = (levels) =>
  envelope(
    '<v href="#0"/>',
    repeat(levels, (at) => `<m id="${at}"><a href="#${at + 1}"/><a href="#${at + 1}"/></m>`) + `<m id="${levels}"/>`,
  );

function* related(...runs) {
  yield `--${BOUNDARY}\r\nContent-Type: text/xml\r\n\r\n`;
  yield* envelope('<v>1</v>');
  for (const run of runs) yield* run;
  yield `\r\n--${BOUNDARY}--\r\n`;
}

const parts = (count) => related(times(count, Buffer.from(`\r\n--${BOUNDARY}\r\n\r\n${'x'.repeat(1000)}`)));
const header = (kibibytes) => related([`\r\n--${BOUNDARY}\r\nX: `], times(kibibytes, 'x'.repeat(1023)), ['\r\n\r\n']);
const content = (mebibytes) => related([`\r\n--${BOUNDARY}\r\n\r\n`], times(mebibytes, Buffer.alloc(MIB)));

const gzip = { 'content-encoding': 'gzip' };
const mime = { 'content-type': `multipart/related; boundary=${BOUNDARY}` };
const sent = (make, under, over, headers, keys) => ({
  attempt: (size) => onBothSides(() => make(size), headers, keys),
  under,
  over,
});

/** Limits that a client and a server both hold a message to. */
export const messageCases = {
  'limits.messageBytes': sent((size) => envelope(longText(size)), MOST_MIB - 1, Infinity),
  'limits.messageBytes after decompression': sent((size) => envelope(longText(size)), MOST_MIB - 1, Infinity, gzip),
  'limits.nodes': sent(emptyElements, MOST_KIBINODES - 1, Infinity),
  'limits.nodes in a header': sent((size) => emptyElements(size, true), MOST_KIBINODES - 1, Infinity),
  'limits.nodes that declare prefixes': sent(
    (size) => emptyElements(size, true, '<a xmlns:p="u"/>x'.repeat(341)),
    MOST_KIBINODES - 1,
    Infinity,
  ),
  'limits.depth': sent(nested, 496, 1_000_000),
  'limits.attributes': sent(attributes, 1000, 500_000),
  'limits.referenceExpansion': sent(doubling, 20, 100),
  'limits.arraySize': sent(sparse, 1_000_000, 2 ** 40),
  'limits.parts': sent(parts, 10_000, Infinity, mime),
  'limits.partHeaderBytes': sent(header, 16, Infinity, mime),
  // The default of 64 GiB is too much for a test's disk. This is still more than the heap.
  'limits.attachmentBytes': sent(content, 299, Infinity, mime, { 'limits.attachmentBytes': 300 * MIB }),
};
