import type { Attachment } from '../attachments/attachment.js';
import { joinOccurrences } from '../codec/arrays/array-or-item.js';
import { fieldOf, type Field } from '../codec/codec.js';
import { Frame } from '../codec/reading/frame.js';
import type { Input } from '../codec/reading/input.js';
import { readElement } from '../codec/reading/single-value.js';
import { ValueProblem, within } from '../errors/value-problem.js';
import { GroupCollection } from '../groups/index.js';
import { nearestName } from '../text/nearest-name.js';
import { SOAP12_RPC } from '../xml/namespaces.js';
import type { Tag } from '../xml/tag.js';
import type { XmlElement } from '../xml/xml-element.js';
import type { MessageCodec } from './message-codec.js';
import { findPart, type PartCodec } from './part-codec.js';

const UNDECLARED = -1;
const HELD = -2;
/** A child so named is surely the result, and is decoded as it arrives. */
const RESULT_NAME = /(return|result)$/i;

/** Reads the parts of a message: the children of its wrapper, or of the Body. */
export class PartsFrame extends Frame {
  /** In the order of the parts. */
  readonly values: unknown[] = [];
  undeclared: Map<string, unknown[]> | undefined;
  readonly #message: MessageCodec;
  readonly #input: Input;
  readonly #isRpc: boolean;
  /** The index of the part being read, or what else is done with the child. */
  #current = HELD;
  #name = '';
  #strangers: string[] | undefined;
  /** An rpc result may have any name, so an unknown first child is held in case no better one comes. */
  #held: unknown;

  constructor(message: MessageCodec, input: Input) {
    super();
    this.#message = message;
    this.#input = input;
    this.#isRpc = message.descriptor.wrapper !== undefined;
  }

  #repeats(part: PartCodec): boolean {
    return this.#isRpc && !this.#message.isReply && part.field.codec.isArray === true;
  }

  child(tag: Tag): Field | undefined {
    const message = this.#message;
    if (tag.name === 'result' && tag.namespace === SOAP12_RPC) return undefined;
    this.#name = tag.name;
    this.#current = findPart(message.parts, tag);
    const part = message.parts[this.#current];
    if (part !== undefined) return this.#repeats(part) ? part.repeatedField : part.field;
    const isFirst = this.values.length === 0 && this.#strangers === undefined;
    if ((this.#strangers ??= []).length < 100) this.#strangers.push(tag.name);
    if (!message.isReply) return message.service.infoEngine ? message.untypedField : undefined;
    if (!this.#isRpc || !isFirst || message.parts.length === 0) return undefined;
    this.#current = HELD;
    if (!RESULT_NAME.test(tag.name)) return fieldOf(message.codecs.get('xml:Element'), 'keep');
    return message.parts[0]?.field;
  }

  accept(value: unknown): void {
    const index = this.#current;
    if (index === HELD) this.#held = value;
    else if (index === UNDECLARED) {
      const values = this.undeclared?.get(this.#name) ?? [];
      for (const each of Array.isArray(value) ? value : [value]) values.push(each);
      (this.undeclared ??= new Map()).set(this.#name, values);
    } else if (this.#repeats(this.#message.parts[index] as PartCodec)) {
      ((this.values[index] ??= []) as unknown[]).push(value);
    } else if (this.values[index] === undefined) this.values[index] = value;
    else throw new ValueProblem('occurs more than once, where the service allows one');
  }

  /** The Body's end completes the parts, through `complete`, since an empty Body has no wrapper to end. */
  finish(): undefined {
    return undefined;
  }

  complete(): void {
    const { parts, namesParts } = this.#message;
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index] as PartCodec;
      const value = this.values[index];
      try {
        if (this.#repeats(part)) this.values[index] = joinOccurrences((value ?? []) as unknown[]);
        else if (value === undefined) this.values[index] = this.#absent(part, index);
      } catch (error) {
        throw namesParts ? within(error, part.descriptor.name) : error;
      }
    }
  }

  #absent(part: PartCodec, index: number): unknown {
    const { name, mime, optional, type } = part.descriptor;
    const input = this.#input;
    const { parts } = this.#message;
    const isFree = (each: Attachment): boolean =>
      !parts.some(({ descriptor }) => descriptor.mime && isNamedFor(each, descriptor.name));
    const attachment = mime && (input.claimWhere((each) => isNamedFor(each, name)) ?? input.claimWhere(isFree));
    if (attachment) return attachment;
    if (index === 0 && this.#held !== undefined) {
      const isDecoded = RESULT_NAME.test(this.#strangers?.[0] ?? '');
      return isDecoded ? this.#held : readElement(this.#held as XmlElement, part.field, input);
    }
    if (optional) return undefined;
    if (this.#message.isReply && type === 'ie:CollectionXml') return new GroupCollection();
    // The SOAP encoding lets a sender leave a null out.
    if (this.#message.isReply && this.#message.encoded && part.nillable) return null;
    const nearest = nearestName(part.local, this.#strangers ?? []);
    const instead = nearest === undefined ? '' : `; the message has "${nearest}", which the operation does not declare`;
    throw new ValueProblem(
      `${this.#message.namesParts ? 'is required' : `must be the element ${part.local}`}${instead}`,
    );
  }

  override steps(): string[] {
    if (!this.#message.namesParts || this.#name === '') return [];
    return [this.#message.parts[this.#current === HELD ? 0 : this.#current]?.descriptor.name ?? this.#name];
  }
}

function isNamedFor({ contentId = '' }: Attachment, part: string): boolean {
  return contentId === part || contentId.startsWith(`${encodeURIComponent(part)}=`);
}
