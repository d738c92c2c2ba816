import { ConnectorError } from '../../../connector/errors/connector-error.js';
import type { WebjectRegistry } from '../../webjects/registry.js';
import { SCRIPT_FUNCTIONS } from '../runtime/script-functions.js';
import type { Problem } from '../syntax/problem.js';
import type { Content } from '../syntax/scanner.js';
import { isBlank, isTag, type TagNode, type TaskNode } from '../syntax/tag-tree.js';
import { fixedText, parseTemplate, type Template } from '../syntax/template.js';
import { choose, conditional, elementLoop, listLoop, parallel, unit } from './control-tags.js';
import { SourceBuilder } from './source-builder.js';
import type { StatedCall } from './stated-calls.js';

/** What encloses a node. */
export interface Place {
  /** The webject or subtask that takes `ie:param`. `webject` is there for one with a fixed name. */
  readonly call?: { readonly webject: StatedCall | undefined };
  readonly variables: readonly string[];
}

/**
 * Turns a task into one async function, since a scriptlet's loop may enclose tags. Each tag becomes one block that calls
 * `$$t`, the `TaskRun`.
 */
export class Emitter {
  readonly code = new SourceBuilder();
  readonly subtasks: { uri: string; line: number }[] = [];
  readonly calls: StatedCall[] = [];
  /** Opens the function of a task or of a parallel branch. */
  readonly functionHead: string;
  /** Whether the task may call a webject of the user's. */
  callsUserCode = false;
  readonly #webjects: WebjectRegistry;
  readonly #problems: Problem[];

  constructor(text: string, webjects: WebjectRegistry, problems: Problem[]) {
    this.#webjects = webjects;
    this.#problems = problems;
    const named = Object.keys(SCRIPT_FUNCTIONS).filter((name) => new RegExp(`\\b${name}\\b`).test(text));
    this.functionHead = `async ($$t) => { let $$p; ${named.map((name) => `var ${name} = $$f.${name}($$t);`).join(' ')}`;
  }

  task(nodes: readonly TaskNode[], lastLine: number): void {
    const isDeclaration = (node: TaskNode): boolean => node.kind === 'declaration';
    this.code.write(`'use strict'; return ${this.functionHead} {`, 1);
    this.nodes([...nodes.filter(isDeclaration), ...nodes.filter((node) => !isDeclaration(node))], { variables: [] });
    this.code.write('} };', lastLine);
  }

  nodes(nodes: readonly TaskNode[], place: Place): void {
    for (const [index, node] of nodes.entries()) {
      // As a statement, the space between two scriptlets would part `}` from `else`.
      if (isBlank(node) && nodes[index - 1]?.kind === 'scriptlet' && nodes[index + 1]?.kind === 'scriptlet') continue;
      if (node.kind === 'tag') this.#tag(node, place);
      else this.#content(node, place);
    }
  }

  block({ children, line }: TagNode, place: Place): void {
    this.code.write('{', line);
    this.nodes(children, place);
    this.code.write('}', line);
  }

  report(message: string, line: number): void {
    this.#problems.push({ message, line });
  }

  /** Reports what `read` throws, and goes on, so that one check finds every error. */
  checked<T>(line: number, read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof ConnectorError)) throw error;
      this.report(error.message, line);
      return undefined;
    }
  }

  templates<Name extends string>(node: TagNode, ...names: Name[]): Record<Name, Template | undefined> {
    const entries = names.map((name) => {
      const text = node.attributes.get(name.toLowerCase());
      return [name, text === undefined ? undefined : this.checked(node.line, () => parseTemplate(text))];
    });
    return Object.fromEntries(entries) as Record<Name, Template | undefined>;
  }

  #content(node: Content, place: Place): void {
    const { code } = this;
    if (node.kind === 'expression') {
      code.write(`{ $$t.page.print((${node.code}`, node.line);
      code.write(')); }', node.line);
    } else if (node.kind !== 'text') {
      code.write(node.code, node.line);
    } else if (!place.call) {
      code.write(`{ $$t.page.${isBlank(node) ? 'space' : 'markup'}(${code.constant(node.text)}); }`, node.line);
    } else {
      const at = node.text.search(/\bparam\b/i);
      const line = node.line + node.text.slice(0, at).split('\n').length - 1;
      if (at >= 0) this.report('This looks like a broken <ie:param> tag.', line);
    }
  }

  #tag(node: TagNode, place: Place): void {
    const { name, line } = node;
    if (place.call && !isTag(node, 'ie:param', 'ie:forEach', 'c:if', 'c:choose', 'c:forEach')) {
      this.report(`<${name}> cannot stand in a webject or subtask. Close that first.`, line);
    } else if (!place.call && name === 'ie:param') {
      this.report('<ie:param> must stand in <ie:webject> or <ie:task>.', line);
    }
    this.code.write('{', line);
    this.#statement(node, place);
    this.code.write('}', line);
  }

  #statement(node: TagNode, place: Place): void {
    switch (node.name) {
      case 'ie:webject':
      case 'ie:task':
        return this.#call(node, place);
      case 'ie:param':
        return this.#param(node, place);
      case 'ie:getValue':
        return this.code.invoke(node, '$$t.getValue', this.templates(node, 'name', 'groupIn'), ');');
      case 'ie:unit':
        return unit(this, node, place);
      case 'ie:parallel':
        return parallel(this, node, place);
      case 'ie:forEach':
        return elementLoop(this, node, place);
      case 'c:if':
        return conditional(this, node, place);
      case 'c:choose':
        return choose(this, node, place);
      case 'c:forEach':
        return listLoop(this, node, place);
      default:
        return this.nodes(node.children, place);
    }
  }

  #call(node: TagNode, place: Place): void {
    const { line } = node;
    const isWebject = node.name === 'ie:webject';
    const { name, uri } = this.templates(node, 'name', 'uri');
    const target = isWebject ? name : uri;
    const fixed = target && fixedText(target)?.trim();
    if (isWebject && fixed !== undefined) this.checked(line, () => this.#webjects.find(fixed));
    if (isWebject && (fixed === undefined || this.#webjects.isUsers(fixed))) this.callsUserCode = true;
    if (!isWebject && fixed !== undefined) this.subtasks.push({ uri: fixed, line });
    this.code.write('const $$a = [];', line);
    const webject: StatedCall | undefined =
      isWebject && fixed !== undefined ? { name: fixed, line, params: new Map(), isOpen: false } : undefined;
    if (webject) this.calls.push(webject);
    this.block(node, { ...place, call: { webject } });
    this.code.invoke(node, `if (($$p = $$t.${isWebject ? 'webject' : 'subtask'}`, { target }, ', $$a))) await $$p;');
  }

  #param(node: TagNode, { call }: Place): void {
    const site = this.templates(node, 'name', 'data', 'delim', 'default', 'elementSeparator', 'valueSeparator');
    const [webject, name] = [call?.webject, site.name && fixedText(site.name)];
    if (webject && name) {
      this.checked(node.line, () => this.#webjects.checkParameter(webject.name, name));
      const key = name.trim().toUpperCase();
      const text = site.data && !site.delim ? fixedText(site.data) : undefined;
      webject.params.set(key, [...(webject.params.get(key) ?? []), text]);
    } else if (webject) {
      webject.isOpen = true;
    }
    this.code.invoke(node, '$$a.push($$t.param', site, '));');
  }
}
