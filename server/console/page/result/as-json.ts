import type { Shown } from '../../protocol.js';

const WORDS = new Map([
  ['nil', 'null'],
  ['absent', 'null'],
  ['true', 'true'],
  ['false', 'false'],
]);

function enclosed(brackets: string, lines: readonly string[], indent: string): string {
  return lines.length === 0
    ? brackets
    : `${brackets[0]}\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}${brackets[1]}`;
}

/** Written by hand, since `JSON.stringify` has no way to keep every digit of a long. */
export function asJson(value: Shown, indent = ''): string {
  const inner = (each: Shown): string => asJson(each, `${indent}  `);
  switch (value.kind) {
    case 'list':
      return enclosed('[]', value.items.map(inner), indent);
    case 'object':
      return enclosed(
        '{}',
        value.fields.map(([name, each]) => `${JSON.stringify(name)}: ${inner(each)}`),
        indent,
      );
    case 'file':
      return JSON.stringify({ name: value.name, size: value.size });
    case 'number':
      return /\d/.test(value.text) ? value.text : JSON.stringify(value.text);
    default:
      return (value.kind === 'word' ? WORDS.get(value.text) : undefined) ?? JSON.stringify(value.text);
  }
}
