import { fieldOf, type Field, type Writer } from '../codec/codec.js';
import { arrayOrItemCodec } from '../codec/arrays/array-or-item.js';
import { elementField, elementWriter } from '../codec/elements.js';
import { TypeCodecs } from '../codec/type-codecs.js';
import type { PartDescriptor, ServiceDescriptor } from '../description/descriptor.js';
import { localName, namespaceOf } from '../description/names.js';
import type { Tag } from '../xml/tag.js';

export function codecsOf(service: ServiceDescriptor, encoded: boolean): TypeCodecs {
  const typed = encoded || service.infoEngine === true;
  return TypeCodecs.of(service.schema, { encoded, typed, soap12: service.soapVersion === '1.2' });
}

/** One part of a message, header or fault detail. Its reader and writer are compiled on first use. */
export class PartCodec {
  readonly codecs: TypeCodecs;
  readonly descriptor: PartDescriptor;
  readonly nillable: boolean;
  readonly element: string;
  readonly namespace: string;
  readonly local: string;
  #field: Field | undefined;
  #repeatedField: Field | undefined;
  #write: Writer | undefined;

  constructor(codecs: TypeCodecs, descriptor: PartDescriptor, nillable = descriptor.nillable === true) {
    this.codecs = codecs;
    this.descriptor = descriptor;
    this.nillable = nillable;
    this.element = descriptor.element ?? descriptor.name;
    this.namespace = namespaceOf(codecs.schema, this.element);
    this.local = localName(this.element);
  }

  get field(): Field {
    return (this.#field ??= elementField(this.codecs, { type: this.descriptor.type, nillable: this.nillable }));
  }

  /** For an array parameter, which some clients send as a repeated element. */
  get repeatedField(): Field {
    return (this.#repeatedField ??= fieldOf(arrayOrItemCodec(this.codecs, this.descriptor.type), this.field.nil));
  }

  get write(): Writer {
    const { codecs, element, descriptor, nillable } = this;
    return (this.#write ??= elementWriter(codecs, element, { type: descriptor.type, nillable }));
  }
}

/** The part that an element carries: by its whole name, or failing that by its local name. */
export function findPart(parts: readonly PartCodec[], tag: Tag): number {
  let found = -1;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index] as PartCodec;
    if (part.local !== tag.name) continue;
    if (part.namespace === tag.namespace) return index;
    if (found < 0) found = index;
  }
  return found;
}
