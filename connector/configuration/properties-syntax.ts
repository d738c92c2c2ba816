import { Pair, parseLines } from 'dot-properties';
import { ConnectorError } from '../errors/connector-error.js';

/** A value and where it was written. */
export interface Property {
  readonly value: string;
  readonly file?: string | undefined;
  readonly line?: number | undefined;
  /** The value is final: what looks like a macro in it is text. */
  readonly literal?: true;
}

/** Captures a line that holds only a continuation mark, where no line before it continues. */
const LOGICAL_LINE = /[ \t\f]*(?:(\\\n)|[#!][^\n]*|[^\\\n]*(?:\\.?[^\\\n]*)*)/gs;

/** Evens out where the library differs from Java: it knows only line feeds, and takes a lone `\` for an empty key. */
function normalise(text: string): string {
  const lines = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  return lines.replace(LOGICAL_LINE, (line, loneMark?: string) => (loneMark ? '\n' : line));
}

/** Reads the format of `java.util.Properties`. The last setting of a name wins. */
export function readPropertyLines(text: string, file = 'properties text'): Map<string, Property> {
  const source = normalise(text);
  const properties = new Map<string, Property>();
  let line = 1;
  let counted = 0;
  for (const node of parseLines(source, true)) {
    if (!(node instanceof Pair)) continue;
    const [start, , , end] = node.range;
    for (; counted < start; counted++) if (source[counted] === '\n') line++;
    if (hasBrokenEscape(source.slice(start, end))) {
      const message = '\\u must be followed by four hexadecimal digits. Write a backslash in a path as \\\\ or /.';
      throw new ConnectorError('INVALID_CONFIGURATION', message, { file, line });
    }
    properties.set(node.key, { value: node.value, file, line });
  }
  return properties;
}

function hasBrokenEscape(written: string): boolean {
  return [...written.matchAll(/\\(u[\da-fA-F]{4}|.)/gs)].some(([, escaped]) => escaped === 'u');
}
