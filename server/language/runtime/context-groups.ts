import { Group, type GroupElement } from '../../../connector/groups/index.js';
import type { CallContext } from '../../context/call-context.js';
import type { TaskInput } from '../contract.js';

export const CONTEXT_GROUPS = ['@FORM', '@SERVER', '@COOKIE'];

/** Headers that hold secrets, and names that a caller must not be able to set. */
const WITHHELD = /^(authorization|proxy-authorization|cookie|auth-user|locale|base-url|exception-.*)$/i;

/** Makes `@FORM`, `@SERVER` or `@COOKIE`, each a group of one element. `name` is in lower case. */
export function contextGroup(name: string, input: TaskInput, context: CallContext): Group | undefined {
  const group = new Group(name.toUpperCase());
  const element = group.add();
  if (name === '@form') for (const [key, values] of input.params) element.add(key, values);
  else if (name === '@server') addServer(element, context);
  else if (name === '@cookie') addCookies(element, context.caller.headers['cookie']);
  else return undefined;
  return group;
}

function addServer(element: GroupElement, { caller, user, locale, baseUrl }: CallContext): void {
  if (user !== undefined) element.add('auth-user', user);
  if (locale !== undefined) element.add('locale', locale);
  if (baseUrl !== undefined) element.add('base-url', baseUrl);
  for (const [name, values] of Object.entries(caller.headers)) if (!WITHHELD.test(name)) element.add(name, values);
}

/** RFC 6265, section 4.2.1. A value has no standard encoding, so none is undone. */
function addCookies(element: GroupElement, header: string | string[] | undefined): void {
  for (const pair of [header ?? []].flat().flatMap((line) => line.split(';'))) {
    const sign = pair.indexOf('=');
    const value = pair.slice(sign + 1).trim();
    if (sign > 0) element.add(pair.slice(0, sign).trim(), value.replace(/^"(.*)"$/, '$1'));
  }
}
