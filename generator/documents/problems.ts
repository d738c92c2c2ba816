import { ConnectorError } from '../../connector/errors/connector-error.js';
import { isXmlName } from '../../connector/xml/escape.js';
import { attribute, namespaceOfPrefix, type QName, type SourceElement } from './source-element.js';

export type Place = Pick<SourceElement, 'file' | 'line'>;

/** What a reader let pass or left out, each as `file:line: message`, once. */
export class Warnings {
  readonly #messages = new Set<string>();
  readonly #reasons = new Set<string>();

  add(place: Place, message: string): void {
    this.#messages.add(`${place.file}:${place.line}: ${message}`);
  }

  /** `what` is the subject of a sentence: "The operation add". */
  leftOut(what: string, reason: ConnectorError): void {
    this.#messages.add(`${what} is left out. ${reason.message}`);
    this.#reasons.add(reason.message);
  }

  /** Whether something has been left out for this reason. */
  explains(reason: ConnectorError): boolean {
    return this.#reasons.has(reason.message);
  }

  list(): string[] {
    return [...this.#messages];
  }
}

export function problem(place: Place, message: string): ConnectorError {
  return new ConnectorError('INVALID_WSDL', message, { file: place.file, line: place.line });
}

/** Gives a problem back as a value, so that the caller can go on without the thing that it touches. */
export function attempt<T>(read: () => T): T | ConnectorError {
  try {
    return read();
  } catch (error) {
    if (error instanceof ConnectorError) return error;
    throw error;
  }
}

export function requiredAttribute(element: SourceElement, name: string): string {
  const value = attribute(element, name);
  if (value === undefined || value === '') throw problem(element, `<${element.name}> needs the attribute ${name}.`);
  return value;
}

/** A name that will stand in messages as that of an element or attribute. */
export function wireName(element: SourceElement): string {
  const name = requiredAttribute(element, 'name');
  if (!isXmlName(name)) throw problem(element, `${JSON.stringify(name)} cannot be a name in XML.`);
  return name;
}

export function isTrue(element: SourceElement, name: string): boolean {
  const value = attribute(element, name)?.toLowerCase() ?? 'false';
  if (value === 'true' || value === '1') return true;
  if (value === 'false' || value === '0') return false;
  throw problem(element, `${name} must be true or false, not ${JSON.stringify(value)}.`);
}

/** An attribute that holds one of a few words, in any case. */
export function keyword<Word extends string>(
  element: SourceElement,
  name: string,
  words: readonly Word[],
): Word | undefined {
  const text = attribute(element, name);
  const word = words.find((each) => each === text?.toLowerCase());
  if (!text || word) return word;
  throw problem(element, `${name} must be ${words.join(' or ')}, not ${JSON.stringify(text)}.`);
}

export function parseQName(element: SourceElement, text: string): QName {
  const colon = text.indexOf(':');
  const prefix = text.slice(0, Math.max(colon, 0));
  const namespace = namespaceOfPrefix(element, prefix);
  if (namespace === undefined) throw problem(element, `The prefix of ${JSON.stringify(text)} is not declared.`);
  return { namespace, local: text.slice(colon + 1) };
}
