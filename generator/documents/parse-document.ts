import { SaxesParser, type SaxesTagNS } from 'saxes';
import type { ConnectorError } from '../../connector/errors/connector-error.js';
import { XSD } from '../../connector/xml/namespaces.js';
import { declareEntities } from './entities.js';
import { notWellFormed, rejectOtherFormats } from './malformed.js';
import { problem } from './problems.js';
import { expandedName, type SourceElement } from './source-element.js';

/** The readers recurse, so a document may not nest deeper. */
const MAX_DEPTH = 500;

/** Drafts of XML Schema, which early SOAP stacks still name. They are read as the final one. */
const XSD_DRAFTS = new Set(['http://www.w3.org/1999/XMLSchema', 'http://www.w3.org/2000/10/XMLSchema']);

const TEXT_ELEMENTS = ['documentation', 'faultstring', 'Reason'];
const NO_PREFIXES: ReadonlyMap<string, string> = new Map();

function current(namespace: string): string {
  return XSD_DRAFTS.has(namespace) ? XSD : namespace;
}

/** Blanks the XML declaration, which people push down with empty lines or a comment, and keeps the line numbers. */
function withoutDeclaration(text: string): string {
  return text.replace(/^((?:\s|<!--(?:(?!-->)[^])*-->)*)(<\?xml\s[^>]*\?>)/, (_, before: string, declaration: string) =>
    (before + declaration).replace(/[^\r\n]/g, ' '),
  );
}

function elementOf(tag: SaxesTagNS, parent: SourceElement | undefined, file: string, line: number): SourceElement {
  const attributes = new Map<string, string>();
  for (const { uri, local, value } of Object.values(tag.attributes)) {
    attributes.set(expandedName({ namespace: uri, local }), value);
  }
  const declared = Object.entries(tag.ns).map(([prefix, uri]) => [prefix, current(uri)] as const);
  const prefixes = declared.length === 0 ? NO_PREFIXES : new Map(declared);
  return {
    namespace: current(tag.uri),
    name: tag.local,
    attributes,
    prefixes,
    parent,
    children: [],
    text: '',
    file,
    line,
  };
}

/** Parses a WSDL or schema, and gives its root. */
export function parseDocument(source: string, file: string): SourceElement {
  const text = withoutDeclaration(source);
  rejectOtherFormats(text, file);
  const parser = new SaxesParser({ xmlns: true });
  const here = (message: string): ConnectorError => problem({ file, line: parser.line }, message);
  const open: SourceElement[] = [];
  let root: SourceElement | undefined;
  let textHolder: SourceElement | undefined;
  let line = 1;

  const addText = (piece: string): void => {
    if (textHolder) textHolder.text += piece;
  };
  parser.on('error', (error) => {
    throw notWellFormed(text, file, parser, error.message);
  });
  parser.on('doctype', (doctype) => declareEntities(doctype, parser.ENTITIES, here));
  // The parser has read one character past the name, which may be a line end.
  parser.on('opentagstart', () => (line = parser.column === 0 ? parser.line - 1 : parser.line));
  parser.on('opentag', (tag) => {
    const element = elementOf(tag, open.at(-1), file, line);
    if (!textHolder) element.parent?.children.push(element);
    if (TEXT_ELEMENTS.includes(element.name)) textHolder ??= element;
    root ??= element;
    if (open.push(element) > MAX_DEPTH) throw here(`Elements nest more than ${MAX_DEPTH} deep.`);
  });
  parser.on('closetag', () => {
    if (open.pop() === textHolder) textHolder = undefined;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  // Old DOS tools end a file with Ctrl-Z.
  parser.write(text.endsWith('\x1a') ? text.slice(0, -1) : text).close();
  if (!root) throw here('The document has no element.');
  return root;
}
