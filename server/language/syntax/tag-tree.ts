import { suggestName } from '../../../connector/text/nearest-name.js';
import type { Problem } from './problem.js';
import type { Code, Content, MarkedText, Tag } from './scanner.js';

interface TagRule {
  readonly required?: readonly string[];
  readonly optional?: readonly string[];
  readonly parent?: string;
}

const RULES = {
  'ie:webject': { required: ['name'], optional: ['type'] },
  'ie:task': { required: ['uri'] },
  'ie:param': { required: ['name', 'data'], optional: ['delim', 'default', 'elementSeparator', 'valueSeparator'] },
  'ie:unit': {},
  'ie:init': { parent: 'ie:unit' },
  'ie:success': { parent: 'ie:unit' },
  'ie:failure': { parent: 'ie:unit', optional: ['exception'] },
  'ie:forEach': { required: ['groupIn', 'groupOut'] },
  'ie:parallel': {},
  'ie:getValue': { required: ['name'], optional: ['groupIn'] },
  'c:if': { required: ['test'] },
  'c:choose': {},
  'c:when': { parent: 'c:choose', required: ['test'] },
  'c:otherwise': { parent: 'c:choose' },
  'c:forEach': { required: ['var', 'list'] },
} satisfies Record<string, TagRule>;

export type TagName = keyof typeof RULES;

export interface TagNode {
  readonly kind: 'tag';
  readonly name: TagName;
  /** By name in lower case. */
  readonly attributes: ReadonlyMap<string, MarkedText>;
  readonly expressions: readonly Code[];
  readonly children: TaskNode[];
  readonly line: number;
}

export type TaskNode = TagNode | Content;

const TAG_NAMES = new Map((Object.keys(RULES) as TagName[]).map((name) => [name.toLowerCase(), name]));
/** They never hold another tag, so a missing slash does no harm. */
const CHILDLESS: readonly TagName[] = ['ie:param', 'ie:getValue'];
const DEEPEST = 100;

/** Nests the tags, and checks their attributes and places. */
export function buildTree(tokens: readonly (Tag | Content)[], problems: Problem[]): TaskNode[] {
  const top: TaskNode[] = [];
  const open: TagNode[] = [];
  const unclosed = ({ name, line }: TagNode): unknown =>
    problems.push({ message: `<${name}> is never closed. End it with </${name}>.`, line });

  for (const token of tokens) {
    const parent = open.at(-1);
    if (token.kind !== 'tag') {
      (parent?.children ?? top).push(token);
      continue;
    }
    const { form, attributes, expressions, line } = token;
    const written = `${token.prefix}:${token.name}`;
    const name = TAG_NAMES.get(written.toLowerCase());
    if (name === undefined) {
      const message = `The tag <${written}> is not known.${suggestName(written, TAG_NAMES.values())}`;
      if (form !== 'end') problems.push({ message, line });
    } else if (form === 'end' || closesWithoutSlash(token, name, parent)) {
      const index = open.findLastIndex((node) => node.name === name);
      if (index >= 0) open.splice(index).slice(1).forEach(unclosed);
      else if (!CHILDLESS.includes(name)) problems.push({ message: `</${name}> closes nothing.`, line });
    } else if (open.length === DEEPEST) {
      problems.push({ message: `Tags nest deeper than ${DEEPEST} levels.`, line, fatal: true });
      return [];
    } else {
      const node: TagNode = { kind: 'tag', name, attributes, expressions, children: [], line };
      for (const message of breaches(node, parent)) problems.push({ message, line });
      (parent?.children ?? top).push(node);
      if (form === 'start' && !CHILDLESS.includes(name)) open.push(node);
    }
  }
  if (!problems.some((problem) => problem.fatal)) open.forEach(unclosed);
  return top;
}

/** The examples in PTC's guide end a webject with `<ie:webject>`. */
function closesWithoutSlash(tag: Tag, name: TagName, parent: TagNode | undefined): boolean {
  return tag.attributes.size === 0 && parent?.name === name && (name === 'ie:webject' || name === 'ie:task');
}

function* breaches({ name, attributes }: TagNode, parent: TagNode | undefined): Iterable<string> {
  const { required = [], optional = [], parent: place }: TagRule = RULES[name];
  const known = [...required, ...optional];
  const unknown = [...attributes.keys()].filter((key) => !known.some((other) => other.toLowerCase() === key));
  for (const key of unknown) yield `<${name}> has no attribute "${key}".${suggestName(key, known)}`;
  const missing = required.find((key) => !attributes.has(key.toLowerCase()));
  if (missing !== undefined && unknown.length === 0) yield `<${name}> needs the attribute "${missing}".`;
  if (place !== undefined && parent?.name !== place) yield `<${name}> must stand directly in <${place}>.`;
}

export function isTag(node: TaskNode, ...names: TagName[]): boolean {
  return node.kind === 'tag' && names.includes(node.name);
}

export function tagsOf({ children }: TagNode, name: TagName): TagNode[] {
  return children.filter((child) => isTag(child, name)) as TagNode[];
}

export function isBlank(node: TaskNode): boolean {
  return node.kind === 'text' && node.text.trim() === '';
}

export function holdsCode(nodes: readonly TaskNode[]): boolean {
  return nodes.some((node) =>
    node.kind === 'tag' ? node.expressions.length > 0 || holdsCode(node.children) : node.kind !== 'text',
  );
}
