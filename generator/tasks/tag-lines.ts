import { ConnectorError } from '../../connector/errors/connector-error.js';

/** A place in a file under the task root. `file` has forward slashes. */
export interface Place {
  readonly file: string;
  readonly line?: number | undefined;
}

/** `@name text`, with the lines that run on. */
export interface Tag extends Place {
  readonly name: string;
  readonly text: string;
}

export function taskError(message: string, { file, line }: Place): ConnectorError {
  return new ConnectorError('INVALID_TASK', message, { file, line });
}

/** Javadoc's tags, which say nothing of the contract and stay in the description. */
const PROSE_TAGS = new Set(['author', 'deprecated', 'exception', 'see', 'since', 'throws', 'version']);

/** Splits the text of a SOAP comment or a bean file into its description and its tags. */
export function splitTags(text: string, file: string, firstLine: number): { doc: string; tags: Tag[] } {
  const description: string[] = [];
  const tags: { name: string; line: number; lines: string[] }[] = [];
  let current = description;
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    const [, name, rest = ''] = /^\s*@(\w+)(.*)$/s.exec(line) ?? [];
    if (name === undefined) current.push(line.trim());
    else if (PROSE_TAGS.has(name)) (current = description).push(line.trim());
    else tags.push({ name, line: firstLine + index, lines: (current = [rest.trim()]) });
  }
  return {
    doc: description.join('\n').trim(),
    tags: tags.map(({ name, line, lines }) => ({ name, file, line, text: lines.join('\n').trim() })),
  };
}
