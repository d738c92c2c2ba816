import { ConnectorError } from '../../connector/errors/connector-error.js';
import type { TaskResult } from './contract.js';
import type { Selection } from './runtime/selection.js';
import { Substitution } from './runtime/substitution.js';
import { parseTemplate, type Selector } from './syntax/template.js';

export interface ReturnSelection extends Selection {
  /** The substitution as text, with its separators. */
  text(): string;
}

/** Compiles the substitution of a `@return` line. What it picks keeps its type. */
export function compileSelection(expression: string): (result: TaskResult) => ReturnSelection {
  const [part, ...rest] = parseTemplate(expression.trim());
  if (typeof part !== 'object' || (part.kind !== 'selector' && part.kind !== 'name') || rest.length > 0) {
    const message = `"${expression}" is not one substitution, such as $(output) or $(output[]sum[]).`;
    throw new ConnectorError('INVALID_TASK', message);
  }
  const selector: Selector =
    part.kind === 'selector' ? part : { kind: 'selector', group: [part.name], element: [], attribute: [], value: [] };
  return (result) => {
    const names = { group: (name: string) => result.groups.get(name) ?? result.group?.(name), variables: undefined };
    const substitution = new Substitution(names, []);
    const { group, elements, attributes, values } = substitution.select(selector);
    return { group, elements, attributes, values, text: () => substitution.text([selector]) };
  };
}
