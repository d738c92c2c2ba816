import type { Problem } from './problem.js';

/** JavaScript or Java, with the line on which it starts. */
export interface Code {
  readonly code: string;
  readonly line: number;
}

/** An attribute's value. Each `<%= %>` in it is replaced by its index in the tag's `expressions`, between two NULs. */
export type MarkedText = string;

export interface Tag {
  readonly kind: 'tag';
  readonly prefix: string;
  readonly name: string;
  readonly form: 'start' | 'end' | 'empty';
  /** By name in lower case. */
  readonly attributes: ReadonlyMap<string, MarkedText>;
  readonly expressions: readonly Code[];
  readonly line: number;
}

export type Content =
  | { readonly kind: 'text'; readonly text: string; readonly line: number }
  | ({ readonly kind: 'scriptlet' | 'expression' | 'declaration' } & Code);

export interface ScannedTask {
  readonly tokens: (Tag | Content)[];
  /** Of the page directive, in lower case. */
  readonly language: string;
  /** The line of the first scriptlet or expression. */
  readonly codeLine: number | undefined;
}

const CODE_KINDS: Readonly<Record<string, 'expression' | 'declaration'>> = { '=': 'expression', '!': 'declaration' };

/** Splits a task into tags, code and text. A task is not well-formed XML, so only its own tags are looked at. */
export function scanTask(text: string, problems: Problem[]): ScannedTask {
  return new Scanner(text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n'), problems).scan();
}

class Scanner {
  readonly #source: string;
  readonly #problems: Problem[];
  readonly #tokens: (Tag | Content)[] = [];
  /** From a prefix in the file to `ie` or `c`; that of another library maps to itself. */
  readonly #prefixes = new Map(Object.entries({ ie: 'ie', c: 'c' }));
  #language = 'java';
  #codeLine: number | undefined;
  #position = 0;
  #line = 1;

  constructor(source: string, problems: Problem[]) {
    this.#source = source;
    this.#problems = problems;
  }

  scan(): ScannedTask {
    const nul = this.#source.indexOf('\0');
    if (nul >= 0) {
      this.#advance(nul);
      this.#giveUp('The file holds a NUL character, so it is no text. Save it as UTF-8.', this.#line);
    }
    const opening = /<(?:%--|%|!--|\?xml\s|(\/?)([A-Za-z]\w*):([\w.-]+))/g;
    for (let found; (found = opening.exec(this.#source));) {
      const [start, slash, written, name = ''] = found;
      const prefix = written === undefined ? undefined : this.#prefixes.get(written.toLowerCase());
      if (found.index < this.#position || (written !== undefined && prefix === undefined)) continue;
      this.#text(found.index);
      this.#advance(found.index + start.length);
      if (prefix !== undefined) this.#tag(prefix, name, slash === '/');
      else if (start === '<%') this.#code();
      else if (start === '<%--') this.#through('--%>', 'comment');
      else if (start === '<!--') this.#through('-->', 'comment');
      else this.#through('>', 'XML declaration');
      opening.lastIndex = this.#position;
    }
    this.#text(this.#source.length);
    return { tokens: this.#tokens, language: this.#language, codeLine: this.#codeLine };
  }

  #advance(to: number): string {
    const passed = this.#source.slice(this.#position, to);
    for (let at = passed.indexOf('\n'); at >= 0; at = passed.indexOf('\n', at + 1)) this.#line++;
    this.#position = to;
    return passed;
  }

  /** Takes what a sticky pattern matches here. */
  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const found = pattern.exec(this.#source);
    if (found) this.#advance(pattern.lastIndex);
    return found;
  }

  #giveUp(message: string, line: number): void {
    if (!this.#problems.some((problem) => problem.fatal)) this.#problems.push({ message, line, fatal: true });
    this.#position = this.#source.length;
  }

  #through(end: string, what: string): string {
    const at = this.#source.indexOf(end, this.#position);
    if (at >= 0) return this.#advance(at + end.length).slice(0, -end.length);
    this.#giveUp(`This ${what} is never closed. End it with ${end}`, this.#line);
    return '';
  }

  #text(end: number): void {
    const line = this.#line;
    if (end > this.#position) this.#tokens.push({ kind: 'text', line, text: this.#advance(end) });
  }

  #readCode(what: string): Code {
    const line = this.#line;
    const code = this.#through('%>', what).replaceAll('%\\>', '%>');
    if (code.trim() !== '') this.#codeLine ??= line;
    else if (what === 'expression') this.#problems.push({ message: 'This <%= %> holds no expression.', line });
    return { code, line };
  }

  #code(): void {
    const line = this.#line;
    const mark = this.#take(/[@=!]?/y)?.[0] ?? '';
    if (mark === '@') return this.#directive(this.#through('%>', 'directive'), line);
    const kind = CODE_KINDS[mark] ?? 'scriptlet';
    this.#tokens.push({ kind, ...this.#readCode(kind) });
  }

  #directive(text: string, line: number): void {
    const pairs = text.matchAll(/\b(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
    const stated = new Map(Array.from(pairs, ([, name = '', one, other]) => [name.toLowerCase(), one ?? other ?? '']));
    const name = /^\s*(\w*)/.exec(text)?.[1]?.toLowerCase();
    if (name === 'page') {
      this.#language = stated.get('language')?.trim().toLowerCase() ?? this.#language;
      if (this.#language === 'java' || this.#language === 'javascript') return;
      this.#problems.push({ message: `The language is "javascript" or "java", not "${this.#language}".`, line });
    } else if (name === 'taglib') {
      const prefix = stated.get('prefix')?.trim().toLowerCase();
      const uri = stated.get('uri')?.replace(/\s/g, '') ?? '';
      const library = /jstl/i.test(uri) ? 'c' : /infoengine\/taglib\/core/i.test(uri) ? 'ie' : undefined;
      if (prefix) this.#prefixes.set(prefix, library ?? prefix);
    } else {
      this.#problems.push({ message: `The directive "${name}" is not supported; only page and taglib are.`, line });
    }
  }

  #tag(prefix: string, name: string, isEnd: boolean): void {
    const line = this.#line;
    const attributes = new Map<string, MarkedText>();
    const expressions: Code[] = [];
    for (let found; (found = this.#take(/\s*([\w:.-]+)\s*=\s*(["'])/y));) {
      const [, written = '', quote = '"'] = found;
      const key = written.toLowerCase();
      if (attributes.has(key)) this.#problems.push({ message: `<${prefix}:${name}> has "${written}" twice.`, line });
      attributes.set(key, this.#attributeValue(quote, expressions));
    }
    const end = this.#take(/\s*(\/\s*)?>/y);
    if (!end) {
      return this.#giveUp(`<${prefix}:${name}> is malformed. Check its quotes and its closing bracket.`, line);
    }
    const form = isEnd ? 'end' : end[1] ? 'empty' : 'start';
    this.#tokens.push({ kind: 'tag', prefix, name, form, attributes, expressions, line });
  }

  /** An expression may hold the quote that encloses it. */
  #attributeValue(quote: string, expressions: Code[]): MarkedText {
    const next = new RegExp(`${quote}|<%=?`, 'g');
    let value = '';
    for (;;) {
      next.lastIndex = this.#position;
      const found = next.exec(this.#source);
      if (!found) return value;
      value += this.#advance(next.lastIndex).slice(0, -found[0].length);
      if (found[0] === quote) return value;
      if (found[0] === '<%') this.#giveUp('Only <%= %> may stand in an attribute, not <% %>.', this.#line);
      else value += `\0${expressions.push(this.#readCode('expression')) - 1}\0`;
    }
  }
}
