import type { Attachment } from '../../attachments/attachment.js';
import { newContentId, type OutgoingPart } from '../../attachments/pack.js';
import { ValueProblem } from '../../errors/value-problem.js';
import { escapeAttribute } from '../../xml/escape.js';
import { XML } from '../../xml/namespaces.js';

export interface OutputOptions {
  readonly checkFacets: boolean;
  /** Whether base64 attachments become MTOM parts; `undefined` leaves that to their type. */
  readonly mtom: boolean | undefined;
  readonly maxDepth: number;
}

/** A value that holds itself, or is nested past the limit. */
export class DepthProblem extends ValueProblem {
  constructor(limit: number) {
    super(`holds itself, or is nested more than ${limit} deep (limits.depth)`);
  }

  /** The path would repeat itself for hundreds of steps. */
  override within(): this {
    return this;
  }
}

/** What the writers of one message share, beside the text that they return. */
export class Output {
  readonly checkFacets: boolean;
  readonly mtom: boolean | undefined;
  readonly #maxDepth: number;
  #depth = 0;
  #namespaces: Map<string, string> | undefined;
  /** The bits of the schema's prefixes that were used. */
  prefixes = 0;
  /** Declarations of the namespaces that values brought with them. */
  declarations = '';
  /** One for each U+0000 in the text, to be streamed there as base64. */
  readonly inline: Attachment[] = [];
  readonly parts: OutgoingPart[] = [];
  usesMtom = false;
  /** Set only for a value with a cycle: the objects that occur more than once, and their ids once written. */
  shared: Map<object, string | undefined> | undefined;
  lastId = 0;

  constructor(options: OutputOptions) {
    this.checkFacets = options.checkFacets;
    this.mtom = options.mtom;
    this.#maxDepth = options.maxDepth;
  }

  descend(): void {
    if (++this.#depth > this.#maxDepth) throw new DepthProblem(this.#maxDepth);
  }

  ascend(): void {
    this.#depth--;
  }

  /** A prefixed name for a namespace that the schema need not know. */
  qualify(namespace: string, name: string): string {
    if (namespace === '') return name;
    let prefix = namespace === XML ? 'xml' : this.#namespaces?.get(namespace);
    if (prefix === undefined) {
      prefix = `q.${this.#namespaces?.size ?? 0}`;
      (this.#namespaces ??= new Map()).set(namespace, prefix);
      this.declarations += ` xmlns:${prefix}="${escapeAttribute(namespace)}"`;
    }
    return `${prefix}:${name}`;
  }

  forEachAttachment(action: (attachment: Attachment) => unknown): void {
    for (const attachment of this.inline) action(attachment);
    for (const { attachment } of this.parts) action(attachment);
  }

  /** Adds a MIME part, and returns the `cid:` URL that points to it. */
  attach(attachment: Attachment, partName?: string, contentType?: string): string {
    const known = partName === undefined ? this.parts.find((part) => part.attachment === attachment) : undefined;
    const contentId = known?.contentId ?? newContentId(partName);
    if (!known) this.parts.push({ contentId, attachment, contentType });
    return `cid:${contentId}`;
  }
}
