import { messageOf } from '../../../connector/errors/connector-error.js';
import { textOf } from '../../../connector/groups/group-value.js';
import type { GroupElement } from '../../../connector/groups/index.js';
import { cutAt, plainText, type Cut, type ParamValue } from '../../language/runtime/param-value.js';
import { mistake } from '../../language/runtime/task-failure.js';
import { compare } from '../../language/runtime/test-condition.js';
import type { Comparison } from '../../language/syntax/condition.js';
import { runnable } from '../webject.js';
import { warnOfAbsent } from './absent-attributes.js';
import { OUTPUT, outputGroup } from './group-output.js';

const PARAMETERS = {
  ...OUTPUT,
  GROUP_IN: 'group',
  FILTER: 'pieces+',
  FILTER_MODE: ['MATCH', 'NOMATCH'],
  FILTER_TYPE: ['IE', 'REGEXP'],
  CASE_IGNORE: 'boolean?',
} as const;

const OPERATOR = /==|!=|<=|>=|[=<>]/;
/** What `<>`, `=>` and `===` leave once the operator is cut off. */
const REST_OF_OPERATOR = /^[=<>]/;
const SECOND_CONDITION = /(?:&&|\|\||\s(?:and|or)\s)\s*[\p{L}\p{N}_.-]+\s*(?:!=|[=<>])/iu;

export const subsetGroup = runnable(PARAMETERS, (params, task) => {
  const filters = params.FILTER.map((filter) =>
    parseFilter(filter, params.FILTER_TYPE === 'REGEXP', params.CASE_IGNORE),
  );
  warnOfAbsent(
    task,
    filters.map(({ name }) => name),
    params.GROUP_IN,
  );
  const wanted = params.FILTER_MODE === 'MATCH';
  const kept = params.GROUP_IN.elements.filter((element) => filters.every(({ passes }) => passes(element)) === wanted);
  return outputGroup(params, kept, { defaultName: params.GROUP_IN.name });
});

interface Filter {
  /** Of the attribute. */
  readonly name: string;
  readonly passes: (element: GroupElement) => boolean;
}

/** `attribute`, an operator and a pattern. An attribute passes where any of its values does. */
function parseFilter(filter: ParamValue, isRegExp: boolean, ignoresCase = false): Filter {
  const cut =
    cutAt(withOperatorsDecoded(filter), OPERATOR) ?? (isRegExp ? undefined : cutAt([plainText(filter)], OPERATOR));
  const name = plainText(cut?.before ?? []).trim();
  if (!cut || name === '') {
    throw mistake(
      `A FILTER is attribute=pattern with its "=" written in the task, not "${plainText(filter).slice(0, 60)}".`,
    );
  }
  refuseOtherSyntax(cut);
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const operand = unquoted(cut.after);
  const wanted = fold(plainText(operand));
  let fits: (text: string) => boolean;
  if (cut.sign === '==') fits = (text) => fold(text) === wanted;
  else if (cut.sign !== '=' && cut.sign !== '!=') fits = (text) => compare(fold(text), cut.sign as Comparison, wanted);
  else if (isRegExp) fits = regExpTest(operand, ignoresCase);
  else fits = wildcardTest(wanted, fold);
  const isNegated = cut.sign === '!=';
  return {
    name,
    passes: (element) => element.getAll(name).some((value) => value !== null && fits(textOf(value))) !== isNegated,
  };
}

/** The syntax of other query languages would be taken for part of the pattern, and pick the wrong elements. */
function refuseOtherSyntax({ sign, after }: Cut): void {
  const written = after.map((piece) => (typeof piece === 'string' ? piece : '…')).join('');
  if (/^\s*(?:'[^']*'|"[^"]*")\s*$/.test(written)) return;
  const rest = REST_OF_OPERATOR.exec(written)?.[0];
  if (rest !== undefined) {
    throw mistake(`A FILTER has no operator ${sign}${rest}. Use = == != < > <= or >=, or put the value in quotes.`);
  }
  if (SECOND_CONDITION.test(written)) {
    throw mistake('A FILTER holds one condition. Repeat it for each that must hold, or put the value in quotes.');
  }
}

/** People write `&lt;` for `<` in an attribute, and here it is meant as the operator. */
function withOperatorsDecoded(filter: ParamValue): ParamValue {
  const pieces: ParamValue[number][] = [];
  for (const piece of filter) {
    const text = typeof piece === 'object' && piece.kind === 'entity' ? piece.text : piece;
    const last = pieces.at(-1);
    if (typeof text === 'string' && typeof last === 'string') pieces[pieces.length - 1] = last + text;
    else pieces.push(text);
  }
  return pieces;
}

/** Drops the author's spaces and quotes around a pattern. */
function unquoted(operand: ParamValue): ParamValue {
  const pieces = [...operand];
  const edit = (index: number, change: (text: string) => string): string => {
    const piece = pieces[index];
    return typeof piece === 'string' ? (pieces[index] = change(piece)) : '';
  };
  const last = pieces.length - 1;
  const end = edit(last, (text) => text.trimEnd()).at(-1);
  const start = edit(0, (text) => text.trimStart())[0];
  if (start === end && (start === "'" || start === '"')) {
    edit(0, (text) => text.slice(1));
    edit(last, (text) => text.slice(0, -1));
  }
  return pieces;
}

/** `*` stands for any text. Each run between stars is found once, so no pattern can take long. */
function wildcardTest(pattern: string, fold: (text: string) => string): (text: string) => boolean {
  const [head = '', ...rest] = pattern.split(/\*+/);
  const tail = rest.pop();
  return (written) => {
    const text = fold(written);
    if (tail === undefined) return text === head;
    let position = text.startsWith(head) ? head.length : -1;
    for (const run of rest) {
      if (position < 0) return false;
      const found = text.indexOf(run, position);
      position = found < 0 ? -1 : found + run.length;
    }
    return position >= 0 && position <= text.length - tail.length && text.endsWith(tail);
  };
}

/** Data within the pattern matches only itself, unless a scriptlet made it a `RegExp`. */
function regExpTest(pattern: ParamValue, ignoresCase: boolean): (text: string) => boolean {
  const parts = pattern.map((piece) => {
    if (typeof piece === 'string' || piece.kind !== 'data') return plainText([piece]);
    if (piece.value instanceof RegExp) return `(?:${piece.value.source})`;
    return textOf(piece.value).replace(/[\\^$.*+?()[\]{}|-]/g, '\\$&');
  });
  try {
    const expression = new RegExp(parts.join(''), ignoresCase ? 'i' : '');
    return (text) => expression.test(text);
  } catch (error) {
    throw mistake(`FILTER cannot be used. ${messageOf(error)}.`);
  }
}
