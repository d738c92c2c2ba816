import { ValueProblem } from '../errors/value-problem.js';

/* eslint-disable no-control-regex -- these patterns exist to find control characters */
const NOT_PLAIN_TEXT = /[\x00-\x08\x0b-\x1f&<>\x85\u2028\ud800-\udfff\ufffe\uffff]/;
const NOT_PLAIN_ATTRIBUTE = /[\x00-\x1f"&<>\x85\u2028\ud800-\udfff\ufffe\uffff]/;
const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
/* eslint-enable no-control-regex */

// Parsers turn CR into LF, and tabs and line ends in attributes into spaces. Some do the same to U+0085 and U+2028.
const IN_TEXT = /[&<>\r\x85\u2028]/g;
const IN_ATTRIBUTE = /["&<>\t\n\r\x85\u2028]/g;
const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function reference(character: string): string {
  return ENTITIES[character] ?? `&#${character.charCodeAt(0)};`;
}

function escape(text: string, special: RegExp): string {
  const found = NOT_XML.exec(text);
  if (found) {
    const code = found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    throw new ValueProblem(`holds the character U+${code}, which XML cannot carry`);
  }
  return text.replace(special, reference);
}

/** Throws for a character that XML cannot carry. */
export function escapeText(text: string): string {
  return NOT_PLAIN_TEXT.test(text) ? escape(text, IN_TEXT) : text;
}

/** For a value in double quotes. Throws for a character that XML cannot carry. */
export function escapeAttribute(text: string): string {
  return NOT_PLAIN_ATTRIBUTE.test(text) ? escape(text, IN_ATTRIBUTE) : text;
}

/** For text that must get through, such as an error's message: what XML cannot carry becomes U+FFFD. */
export function escapeTextLeniently(text: string): string {
  return escapeText(text.replace(new RegExp(NOT_XML, 'gu'), '\ufffd'));
}

const NAME_START = 'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f';
const NAME_START_HIGH = '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';
const NAME = new RegExp(
  `^[${NAME_START}${NAME_START_HIGH}][\\u0300-\\u036f${NAME_START}${NAME_START_HIGH}.0-9\\xb7\\u203f\\u2040-]*$`,
  'u',
);

/** Whether the text may name an element or attribute, with no prefix. */
export function isXmlName(text: string): boolean {
  return NAME.test(text);
}
