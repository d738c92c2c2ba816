import { ConnectorError } from '../errors/connector-error.js';
import { GroupElement, type GroupElementInit } from './group-element.js';
import type { GroupValue } from './group-value.js';
import { Annotated, copyMetadata } from './metadata.js';

const DEFAULT_CLASS = 'Unknown-Class-Name';

export interface GroupOptions {
  /** Default: `Unknown-Class-Name`. */
  readonly className?: string | undefined;
  /** Default: `Object`. */
  readonly type?: string | undefined;
  /** Default: 0, which means success. */
  readonly status?: number | undefined;
  readonly message?: string | undefined;
  readonly metadata?: Readonly<Record<string, GroupValue>> | undefined;
}

export interface GroupJson {
  name: string;
  className: string;
  type: string;
  status: number;
  message?: string;
  metadata?: Record<string, unknown>;
  elements: Record<string, unknown>[];
}

/** A named list of elements: Info*Engine's table. Iterating gives the elements. */
export class Group extends Annotated implements Iterable<GroupElement> {
  name: string;
  className: string;
  type: string;
  status: number;
  message: string | undefined;
  readonly elements: GroupElement[] = [];

  constructor(name: string, elements: Iterable<GroupElement | GroupElementInit> = [], options: GroupOptions = {}) {
    super();
    this.name = name;
    this.className = options.className ?? DEFAULT_CLASS;
    this.type = options.type ?? 'Object';
    this.status = options.status ?? 0;
    this.message = options.message;
    if (options.metadata) for (const [key, value] of Object.entries(options.metadata)) this.metadata.set(key, value);
    if (typeof elements !== 'object' || elements === null || !(Symbol.iterator in elements)) {
      throw new ConnectorError(
        'INVALID_ARGUMENT',
        `The elements of the group "${name}" must be a list, such as [{ number: 'P-1' }].`,
      );
    }
    for (const element of elements) this.add(element);
  }

  get size(): number {
    return this.elements.length;
  }

  /** Appends an element, and returns it. A `GroupElement` is not copied. */
  add(init?: GroupElement | GroupElementInit): GroupElement {
    const element = init instanceof GroupElement ? init : new GroupElement(init);
    this.elements.push(element);
    return element;
  }

  /** A negative index counts from the end. */
  at(index: number): GroupElement | undefined {
    return this.elements.at(index);
  }

  /** Every value of one attribute, in all elements. */
  values(attribute: string): GroupValue[] {
    return this.elements.flatMap((element) => element.getAll(attribute));
  }

  /** A copy with elements of its own, under another name if one is given. */
  clone(name = this.name): Group {
    const elements = this.elements.map((element) => element.clone());
    return withElements(this, name, elements);
  }

  [Symbol.iterator](): Iterator<GroupElement> {
    return this.elements.values();
  }

  toJSON(): GroupJson {
    const { name, className, type, status, message } = this;
    return {
      name,
      className,
      type,
      status,
      ...(message !== undefined && { message }),
      ...(this.hasMetadata && { metadata: this.metadata.toJSON() }),
      elements: this.elements.map((element) => element.toJSON()),
    };
  }
}

/** A group with the class, type, status, message and metadata of `model`. */
export function withElements(model: Group, name: string, elements: Iterable<GroupElement>): Group {
  const { className, type, status, message } = model;
  return copyMetadata(model, new Group(name, elements, { className, type, status, message }));
}
