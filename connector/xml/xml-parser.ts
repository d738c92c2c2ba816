import type { Limits } from '../configuration/keys/limit-keys.js';
import { ConnectorError } from '../errors/connector-error.js';
import { limitExceeded } from '../errors/limit-exceeded.js';
import { IN_CDATA, IN_TEXT } from './lean-parser.js';
import { XSI } from './namespaces.js';
import { PairingParser } from './pairing-parser.js';
import { Scope } from './scope.js';
import { IGNORE, type XmlAttribute, type XmlHandler } from './tag.js';

export type ParserLimits = Pick<Limits, 'limits.nodes' | 'limits.depth' | 'limits.attributes'>;

const NO_ATTRIBUTES: readonly XmlAttribute[] = [];

/** Streams XML text to a handler. Namespaces are resolved here, since saxes runs much faster without them. */
export class XmlParser {
  /** Setting a parser up costs as much as reading a small message, so one that has finished is kept for the next. */
  static #spare: XmlParser | undefined;

  readonly #saxes = new PairingParser();
  #handler: XmlHandler;
  #limits: ParserLimits;
  readonly #outerScopes: Scope[] = [];
  #scope = Scope.root;
  #attributes: { name: string; value: string }[] = [];
  #started = false;
  #nodes = 0;

  /** As the constructor, for a caller that will end the parser with `endAndRelease`. */
  static borrow(handler: XmlHandler, limits: ParserLimits): XmlParser {
    const parser = XmlParser.#spare;
    if (parser === undefined) return new XmlParser(handler, limits);
    XmlParser.#spare = undefined;
    parser.#handler = handler;
    parser.#limits = limits;
    return parser;
  }

  constructor(handler: XmlHandler, limits: ParserLimits) {
    this.#handler = handler;
    this.#limits = limits;
    const saxes = this.#saxes;
    const text = (piece: string): void => this.#handler.text(piece);
    saxes.on('text', text);
    saxes.on('cdata', text);
    saxes.on('attribute', (attribute) => {
      if (this.#attributes.push(attribute) > this.#limits['limits.attributes']) {
        throw limitExceeded(this.#limits, 'limits.attributes', 'An element has too many attributes');
      }
    });
    saxes.on('opentag', (tag) => this.#open(tag.name));
    saxes.on('closetag', () => {
      this.#scope = this.#outerScopes.pop() ?? Scope.root;
      this.#handler.close();
    });
    saxes.on('doctype', () => {
      throw new ConnectorError('INVALID_MESSAGE', 'The XML has a DTD, which SOAP forbids.');
    });
    saxes.on('error', (error) => {
      throw new ConnectorError('INVALID_MESSAGE', `The XML is not well-formed at ${error.message}`);
    });
  }

  write(text: string): void {
    // Blank lines before the declaration are a common slip with one meaning.
    const chunk = this.#started ? text : text.trimStart();
    if (chunk === '') return;
    this.#started = true;
    this.#saxes.write(chunk);
  }

  /** Hands over the text read so far, which saxes would hold until its element ends. */
  flushText(): void {
    const pending = this.#saxes;
    if (pending.text === '' || (pending.state !== IN_TEXT && pending.state !== IN_CDATA)) return;
    const { text } = pending;
    pending.text = '';
    this.#handler.text(text);
  }

  /** Says that what was read so far is no longer held, so that `limits.nodes` counts from here. */
  forgetNodes(): void {
    this.#nodes = 0;
  }

  end(): void {
    this.#saxes.close();
  }

  /** The caller must not use the parser again. One whose document is not well-formed throws, and is not kept. */
  endAndRelease(): void {
    // At the end of a document saxes is as new, and every scope is closed.
    this.end();
    this.#handler = IGNORE;
    this.#started = false;
    this.#nodes = 0;
    XmlParser.#spare = this;
  }

  #open(qualified: string): void {
    if (this.#outerScopes.push(this.#scope) > this.#limits['limits.depth']) {
      throw limitExceeded(this.#limits, 'limits.depth', 'The XML is nested too deeply');
    }
    if ((this.#nodes += 1 + this.#attributes.length) > this.#limits['limits.nodes']) {
      throw limitExceeded(this.#limits, 'limits.nodes', 'The XML has too many elements and attributes');
    }
    const attributes = this.#attributes.length === 0 ? NO_ATTRIBUTES : this.#takeAttributes();
    const scope = this.#scope;
    const colon = qualified.indexOf(':');
    if (colon < 0) {
      this.#handler.open({ namespace: scope.defaultNamespace, prefix: '', name: qualified, attributes, scope });
    } else {
      const prefix = qualified.slice(0, colon);
      const name = qualified.slice(colon + 1);
      this.#handler.open({ namespace: this.#resolve(prefix), prefix, name, attributes, scope });
    }
  }

  #takeAttributes(): XmlAttribute[] {
    const written = this.#attributes;
    this.#attributes = [];
    let bindings: Map<string, string> | undefined;
    for (const { name, value } of written) {
      if (isDeclaration(name)) (bindings ??= new Map()).set(name.slice(6), value);
    }
    if (bindings) {
      this.#scope = new Scope(this.#scope, bindings);
      // A scope takes as much memory as an element.
      this.#nodes++;
    }
    return (bindings ? written.filter(({ name }) => !isDeclaration(name)) : written).map(({ name, value }) => {
      const colon = name.indexOf(':');
      if (colon < 0) return { namespace: '', prefix: '', name, value };
      const prefix = name.slice(0, colon);
      return { namespace: this.#resolveInAttribute(prefix), prefix, name: name.slice(colon + 1), value };
    });
  }

  /** The `soap` library's server writes `xsi:nil` and never declares the prefix: a slip with one meaning. */
  #resolveInAttribute(prefix: string): string {
    const namespace = this.#scope.resolve(prefix);
    if (namespace) return namespace;
    if (prefix === 'xsi') this.#scope = new Scope(this.#scope, new Map([[prefix, XSI]]));
    return this.#resolve(prefix);
  }

  #resolve(prefix: string): string {
    const namespace = this.#scope.resolve(prefix);
    if (namespace) return namespace;
    const place = `${this.#saxes.line}:${this.#saxes.column}`;
    throw new ConnectorError('INVALID_MESSAGE', `The XML uses the undeclared prefix "${prefix}" at ${place}.`);
  }
}

function isDeclaration(name: string): boolean {
  return name.startsWith('xmlns') && (name.length === 5 || name[5] === ':');
}
