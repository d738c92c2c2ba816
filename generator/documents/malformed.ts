import type { ConnectorError } from '../../connector/errors/connector-error.js';
import { problem } from './problems.js';

/** Passes over comments, CDATA and instructions, to an `&` that starts no reference. */
const BARE_AMPERSAND = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|&(?![^\s&;<>"'=]+;)/g;

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

/** Names what came in place of XML. */
export function rejectOtherFormats(text: string, file: string): void {
  const start = text.trimStart().slice(0, 2000);
  if (start === '') throw problem({ file, line: 1 }, 'The document is empty.');
  if (/^(<!--[^]*?-->\s*)?<(!doctype\s+html|(html|head|body|script|meta|h1|title|div|br)[\s>/])/i.test(start)) {
    const advice = 'Check the address, which often ends in ?wsdl, and whether the server wants a login.';
    throw problem({ file, line: 1 }, `This is an HTML page, not a WSDL or schema. ${advice}`);
  }
  if (start.startsWith('<')) return;
  // A browser's note that was copied along, or a warning that the server printed.
  const xmlAt = text.search(/<(\?xml|([\w.-]+:)?(definitions|schema))\s/);
  if (xmlAt < 0) throw problem({ file, line: 1 }, 'This is not XML, so it is not a WSDL or schema.');
  throw problem(
    { file, line: 1 },
    `Other text stands before the XML, which starts on line ${lineAt(text, xmlAt)}. Remove it.`,
  );
}

/** The parser's complaint, put better where it can be: it reads on from a bare `&`, and fails far from it. */
export function notWellFormed(
  text: string,
  file: string,
  { line, position }: { readonly line: number; readonly position: number },
  complaint: string,
): ConnectorError {
  const read = text.slice(0, position);
  const lead = 'The XML is not well-formed:';
  for (const { 0: found, index } of read.matchAll(BARE_AMPERSAND)) {
    if (found === '&') return problem({ file, line: lineAt(text, index) }, `${lead} write this "&" as "&amp;".`);
  }
  const reason = complaint.replace(/^\d+:\d+: /, '').replace(/\.$/, '');
  const entity = reason === 'undefined entity' ? ` "${read.slice(read.lastIndexOf('&'))}"` : '';
  return problem({ file, line }, `${lead} ${reason}${entity}.`);
}
