import type { TagNode } from '../syntax/tag-tree.js';

/** Collects a task's JavaScript, and remembers the line of the task from which each of its lines came. */
export class SourceBuilder {
  /** Data that the code refers to. No text of a tag is ever written into the code. */
  readonly constants: unknown[] = [];
  readonly #lines: string[] = [];
  readonly #origins: number[] = [];

  get source(): string {
    return this.#lines.join('\n');
  }

  /** Starts a new line, so that a comment at the end of a scriptlet hides nothing. */
  write(code: string, line: number): void {
    for (const [offset, text] of code.split('\n').entries()) {
      this.#lines.push(text);
      // JavaScript counts these as line ends; editors do not.
      for (let count = text.split(/[\u2028\u2029]/).length; count > 0; count--) this.#origins.push(line + offset);
    }
  }

  /** An expression that gives `value` at run time. */
  constant(value: unknown): string {
    return `$$k[${this.constants.push(value) - 1}]`;
  }

  /** Writes `opening(site, [expressions]` and `closing`. The site is what the tag states, and its line. */
  invoke({ expressions, line }: TagNode, opening: string, site: object, closing: string): void {
    this.write(`${opening}(${this.constant({ ...site, line })}, [`, line);
    for (const expression of expressions) {
      this.write(`(${expression.code}`, expression.line);
      this.write('),', expression.line);
    }
    this.write(`]${closing}`, line);
  }

  /** Puts the task's own lines into an error's stack, in place of those of the code at `path`. Gives the first. */
  trace(error: unknown, path: string, file: string): number | undefined {
    if (!(error instanceof Error)) return undefined;
    const [head = '', ...frames] = String(error.stack).split(`${path}:`);
    const lines = frames.map((frame) => this.#origins[parseInt(frame) - 1]);
    const traced = frames.map((frame, index) => frame.replace(/^\d+(:\d+)?/, `${file}:${lines[index]}`));
    Reflect.set(error, 'stack', head + traced.join(''));
    return lines[0];
  }
}
