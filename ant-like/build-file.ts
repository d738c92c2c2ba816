import { readFile } from 'node:fs/promises';
import { XMLParser, XMLValidator, type XMLMetaData } from 'fast-xml-parser';
import { ConnectorError, messageOf } from '../connector/errors/connector-error.js';
import { decodeTextFile } from '../connector/text/charsets.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** An element of a build file, with no property expanded yet. */
export interface BuildElement extends Place {
  readonly name: string;
  /** As XML normalises them: a line break is a space. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The same with line breaks and their indentation taken out, for names and URLs that a page has wrapped. */
  readonly unwrapped: ReadonlyMap<string, string>;
  readonly text: string;
  readonly children: readonly BuildElement[];
}

/** fast-xml-parser's ordered form: one key for the node's name, and `:@` for its attributes. */
type ParsedNode = Record<string | symbol, unknown>;

const METADATA = XMLParser.getMetaDataSymbol() as symbol;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

const parser = new XMLParser({
  preserveOrder: true,
  captureMetaData: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  ignorePiTags: true,
  cdataPropName: '#cdata',
  parseTagValue: false,
  trimValues: false,
  // References are resolved below, after line breaks are normalised, and no declared entity ever is.
  processEntities: false,
});

export function buildError(message: string, { file, line }: Place, cause?: unknown): ConnectorError {
  return new ConnectorError('BUILD_FAILED', message, { file, line, cause });
}

function resolveReferences(text: string, place: Place): string {
  return text.replace(/&(?:#x([\da-fA-F]+);|#(\d+);|(\w+);)?/g, (_, hex?: string, decimal?: string, name?: string) => {
    const code = hex === undefined ? Number(decimal) : parseInt(hex, 16);
    const character = code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name ?? '');
    if (character !== undefined) return character;
    throw buildError(
      "An & starts none of XML's own entities. Write it as &amp;. Declared entities are not read.",
      place,
    );
  });
}

function textOf(node: ParsedNode, place: Place): string {
  if (typeof node['#text'] === 'string') return resolveReferences(node['#text'], place);
  return ((node['#cdata'] ?? []) as { '#text': string }[]).map((part) => part['#text']).join('');
}

function elementsOf(nodes: readonly ParsedNode[], placeOf: (index: number) => Place): BuildElement[] {
  return nodes.flatMap((node) => {
    const name = Object.keys(node).find((key) => key !== ':@');
    if (name === undefined || name.startsWith('#')) return [];
    const place = placeOf((node[METADATA] as XMLMetaData | undefined)?.startIndex ?? 0);
    const written = Object.entries((node[':@'] ?? {}) as Record<string, string>);
    const read = (spacing: RegExp, replacement: string): Map<string, string> =>
      new Map(
        written.map(([key, value]) => [key.slice(1), resolveReferences(value.replace(spacing, replacement), place)]),
      );
    const content = node[name] as ParsedNode[];
    const text = content.map((child) => textOf(child, place)).join('');
    const children = elementsOf(content, placeOf);
    return { ...place, name, attributes: read(/[\t\n]/g, ' '), unwrapped: read(/[ \t]*\n\s*/g, ''), text, children };
  });
}

function parse(text: string, file: string): ParsedNode[] {
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const { code, msg, line } = verdict.err;
    // With a quote out of place, what the validator takes for an attribute's name may be a password.
    const problem = code === 'InvalidAttr' ? 'An attribute is malformed or repeated. Check its quotes.' : msg;
    const unclosed = /^Invalid '\[.*"([^"]+)"\s*\]' found/s.exec(problem)?.[1];
    throw buildError(`The file is not well-formed XML. ${unclosed ? `<${unclosed}> is not closed.` : problem}`, {
      file,
      line,
    });
  }
  try {
    return parser.parse(text) as ParsedNode[];
  } catch (error) {
    throw buildError(`The file cannot be read as XML: ${messageOf(error).replace(/\.? Context:.*/s, '')}.`, {
      file,
      line: 1,
    });
  }
}

/** The root element of a build file. */
export async function readBuildFile(file: string): Promise<BuildElement> {
  const bytes = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    const message =
      cause.code === 'ENOENT' ? 'There is no such build file.' : `Cannot read the build file: ${cause.message}.`;
    throw new ConnectorError('FILE_FAILED', message, { file, cause });
  });
  const text = decodeTextFile(bytes, file)
    .replace(/\r\n?/g, '\n')
    // A declaration after empty lines, as pasting leaves it, is moved before them.
    .replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
  // Elements are visited in document order, so each line is counted once.
  let [counted, line] = [0, 1];
  const placeOf = (index: number): Place => {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    return { file, line };
  };
  const [root, second] = elementsOf(parse(text, file), placeOf);
  if (root?.name === 'project' && !second) return root;
  throw buildError('A build file holds one <project> element.', second ?? root ?? { file, line: 1 });
}
