import { ConnectorError } from '../../../connector/errors/connector-error.js';
import type { MarkedText } from './scanner.js';
import { TemplateReader, type Template } from './template.js';

export type Comparison = '==' | '!=' | '<' | '>' | '<=' | '>=';

/** A `test`, parsed before any data is put into it. */
export type Condition =
  | { readonly kind: 'any' | 'all'; readonly conditions: readonly Condition[] }
  | { readonly kind: 'not'; readonly condition: Condition }
  | { readonly kind: 'compare'; readonly operator: Comparison; readonly left: Template; readonly right: Template }
  | { readonly kind: 'value'; readonly value: Template };

const DEEPEST = 50;
const OPERATOR_ENTITIES: Readonly<Record<string, string>> = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"' };

/** `variables` are the loop variables in scope. Within `${a == b}`, as JSTL writes it, a bare word may name one. */
export function parseCondition(test: MarkedText, variables: readonly string[]): Condition {
  const text = test.replace(/&(amp|lt|gt|quot);/g, (source) => OPERATOR_ENTITIES[source] ?? source).trim();
  const inner = /^\$\{([^{}]*)\}$/.exec(text)?.[1];
  const isWrapped = inner !== undefined && /[=<>!]|&&|\|\|/.test(inner.replace(/\[[^[\]]*\]/g, ''));
  const reader = new TemplateReader(isWrapped ? inner : text);

  function refuse(reason: string): never {
    throw new ConnectorError('INVALID_TASK', `The test "${text.replace(/\0\d+\0/g, '<%= %>')}" ${reason}.`);
  }

  function chain(kind: 'any' | 'all', depth: number): Condition {
    const conditions = [];
    do conditions.push(kind === 'any' ? chain('all', depth) : single(depth));
    while (reader.take(kind === 'any' ? /\s*\|\|/y : /\s*&&/y));
    return { kind, conditions };
  }

  function single(depth: number): Condition {
    if (depth > DEEPEST) refuse(`nests deeper than ${DEEPEST} levels`);
    if (reader.take(/\s*!/y)) return { kind: 'not', condition: single(depth + 1) };
    if (reader.take(/\s*\(/y)) {
      const condition = chain('any', depth + 1);
      return reader.take(/\s*\)/y) ? condition : refuse('lacks a closing parenthesis');
    }
    const left = operand();
    const operator = reader.take(/\s*(==|!=|<=|>=|<|>)/y)?.[1] as Comparison | undefined;
    return operator ? { kind: 'compare', operator, left, right: operand() } : { kind: 'value', value: left };
  }

  function operand(): Template {
    const quote = reader.take(/\s*(["']?)/y)?.[1];
    if (quote) {
      const quoted = reader.until(quote);
      return reader.take(/["']/y) ? quoted : refuse('lacks a closing quote');
    }
    const value = reader.until(' \t\n=!<>&|()');
    const [word] = value;
    if (word === undefined) refuse("lacks a value. Write empty text as ''");
    if (!isWrapped || value.length > 1 || typeof word !== 'string') return value;
    if (variables.includes(word)) return [{ kind: 'name', name: word, source: word }];
    if (word.includes('[')) return new TemplateReader(`$(${word})`).until('');
    return /^(true|false|[+-]?[\d.]+)$/.test(word) ? value : refuse(`names "${word}", which is no loop variable`);
  }

  const condition = chain('any', 0);
  reader.take(/\s*/y);
  return reader.done ? condition : refuse('is malformed. Its operators are == != < > <= >= && || and !');
}
