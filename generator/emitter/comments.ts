import { LINE_WIDTH } from './literals.js';

const LINE = new RegExp(`\\S.{0,${LINE_WIDTH - 10}}(?= |$)|\\S+`, 'g');

/** Text from a WSDL as one line that cannot end its comment, or act as a tag or a compiler directive. */
export function commentLine(text: string): string {
  return text
    .replace(/[\s\p{Cc}\p{Cf}]+/gu, ' ')
    .replaceAll('*/', '*\\/')
    .replace(/(?<![\p{L}\p{N}])@/gu, '\\@')
    .trim();
}

function wrapped(line: string): string[] {
  return line.match(LINE) ?? [''];
}

/** The `docs` of a structure. Each tag is a lead such as `@param x`, and its text. */
export function docComment(doc: string | undefined, tags: readonly (readonly [string, string])[] = []): string[] {
  const lines = [
    ...(doc?.split('\n').map(commentLine) ?? []),
    ...(doc !== undefined && tags.length > 0 ? [''] : []),
    ...tags.map(([lead, text]) => `${lead} ${commentLine(text)}`),
  ].flatMap(wrapped);
  // ts-morph starts the text on a line of its own only after a line break.
  return lines.length === 0 ? [] : [(lines.length > 1 ? '\n' : '') + lines.join('\n')];
}
