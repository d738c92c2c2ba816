import { suggestName } from '../connector/text/nearest-name.js';
import { buildError, type BuildElement } from './build-file.js';

export type AttributeValues<Required extends string, Optional extends string> = Record<Required, string> &
  Partial<Record<Optional, string>>;

/** Ant takes these on every element, and they change nothing here. */
const IGNORED = /^(id|description|taskname|xmlns(:.*)?)$/i;

/** An element's attributes under the names given. As in Ant, their case does not matter. */
export function readAttributes<const Required extends string, const Optional extends string>(
  element: BuildElement,
  required: readonly Required[],
  optional: readonly Optional[],
): AttributeValues<Required, Optional> {
  const names: readonly string[] = [...required, ...optional];
  const values: Record<string, string> = {};
  for (const [written, value] of element.attributes) {
    const name = names.find((each) => each.toLowerCase() === written.toLowerCase());
    if (name !== undefined) values[name] = value;
    else if (!IGNORED.test(written)) {
      throw buildError(`<${element.name}> has no attribute "${written}".${suggestName(written, names)}`, element);
    }
  }
  const missing = required.find((name) => values[name] === undefined);
  if (missing !== undefined) throw buildError(`<${element.name}> needs the attribute "${missing}".`, element);
  return values as AttributeValues<Required, Optional>;
}

export function checkChildren(element: BuildElement, allowed: readonly string[] = []): void {
  const stray = element.children.find(({ name }) => !allowed.includes(name));
  if (stray)
    throw buildError(`<${element.name}> cannot hold <${stray.name}>.${suggestName(stray.name, allowed)}`, stray);
}

/** Ant's words for true and false; `undefined` for any other text. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : undefined;
}

/** A boolean attribute, which is false where it is absent. */
export function readFlag(element: BuildElement, name: string, value = 'false'): boolean {
  const flag = parseBoolean(value.trim());
  if (flag === undefined) throw buildError(`The attribute "${name}" must be true or false.`, element);
  return flag;
}
