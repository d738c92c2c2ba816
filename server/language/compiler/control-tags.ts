import { parseCondition } from '../syntax/condition.js';
import { holdsCode, isBlank, isTag, tagsOf, type TagNode } from '../syntax/tag-tree.js';
import type { Emitter, Place } from './emitter.js';

export function conditional(emitter: Emitter, node: TagNode, place: Place): void {
  const test = node.attributes.get('test') ?? 'false';
  const condition = emitter.checked(node.line, () => parseCondition(test, place.variables));
  emitter.code.invoke(node, 'if ($$t.test', { condition }, '))');
  emitter.block(node, place);
}

export function choose(emitter: Emitter, node: TagNode, place: Place): void {
  const [fallback, second] = tagsOf(node, 'c:otherwise');
  const stray = node.children.find((child) => !isBlank(child) && !isTag(child, 'c:when', 'c:otherwise')) ?? second;
  if (stray) emitter.report('<c:choose> holds only <c:when> and one <c:otherwise>.', stray.line);
  for (const condition of tagsOf(node, 'c:when')) {
    conditional(emitter, condition, place);
    emitter.code.write('else', condition.line);
  }
  emitter.block(fallback ?? { ...node, children: [] }, place);
}

export function elementLoop(emitter: Emitter, node: TagNode, place: Place): void {
  const site = { ...emitter.templates(node, 'groupIn', 'groupOut'), isInCall: place.call !== undefined };
  emitter.code.invoke(node, 'for (const $$e of $$t.eachElement', site, '))');
  emitter.block(node, place);
}

export function listLoop(emitter: Emitter, node: TagNode, place: Place): void {
  const variable = node.attributes.get('var')?.trim() ?? 'item';
  const isName = /^[A-Za-z_]\w*$/.test(variable);
  if (!isName) emitter.report('A loop variable is a word of letters, digits and _.', node.line);
  // A loop with no code in it may use a word that JavaScript reserves.
  const declared = isName && holdsCode(node.children) ? variable : '$$i';
  emitter.code.invoke(node, `for (const $$v of $$t.eachItem`, { variable, ...emitter.templates(node, 'list') }, ')) {');
  emitter.code.write(`const ${declared} = $$v;`, node.line);
  emitter.block(node, { ...place, variables: [...place.variables, variable] });
  emitter.code.write('}', node.line);
}

/** Init, body and success share one scope. An error in success is not one for the failure blocks. */
export function unit(emitter: Emitter, node: TagNode, place: Place): void {
  const { code } = emitter;
  const { line } = node;
  const failures = tagsOf(node, 'ie:failure');
  const classes = failures.map((failure) => failure.attributes.get('exception')?.trim() ?? '');
  const body = node.children.filter((child) => !isTag(child, 'ie:init', 'ie:success', 'ie:failure'));
  code.write('let $$done = false; try {', line);
  for (const init of tagsOf(node, 'ie:init')) emitter.nodes(init.children, place);
  emitter.nodes(body, place);
  code.write('{ $$done = true; }', line);
  for (const success of tagsOf(node, 'ie:success')) emitter.block(success, place);
  code.write(`} catch ($$x) { if ($$done) throw $$x; const $$h = $$t.caught($$x, ${code.constant(classes)});`, line);
  for (const [index, failure] of failures.entries()) {
    code.write(`if ($$h === ${index})`, failure.line);
    emitter.block(failure, place);
  }
  code.write('}', line);
}

/** Scriptlets between the children run in the task itself, so a loop can start any number of branches. */
export function parallel(emitter: Emitter, { children, line }: TagNode, place: Place): void {
  const { code } = emitter;
  code.write('const $$b = []; try {', line);
  for (const child of children.filter((each) => !isBlank(each))) {
    const isBranch = child.kind !== 'scriptlet' && child.kind !== 'declaration';
    if (isBranch) code.write(`{ $$b.push($$t.branch(${emitter.functionHead}`, child.line);
    emitter.nodes([child], place);
    if (isBranch) code.write('})); }', child.line);
  }
  code.write('} finally { await $$t.join($$b); }', line);
}
