import { BUILTIN_TYPES } from '../../description/builtin-types.js';
import type { TypeKey } from '../../description/descriptor.js';
import { ConnectorError } from '../../errors/connector-error.js';
import type { XmlElement } from '../../xml/xml-element.js';
import { suggestName } from '../../text/nearest-name.js';

/** A value of `xsd:anyType`. An object is an array, a `Map`, a group, an attachment, or a schema type with `$type`. */
export type AnyValue = string | number | bigint | boolean | Date | Uint8Array | XmlElement | TypedValue | object | null;

const SCHEMA_TYPES = [...BUILTIN_TYPES.keys()].filter((key) => key.startsWith('xsd:')).map((key) => key.slice(4));

/** A value with a stated XML Schema type, for a place where values would otherwise type themselves. */
export class TypedValue {
  /** Such as `xsd:decimal`. */
  readonly type: TypeKey;
  /** The value is an array of `type`. */
  readonly array: boolean;
  readonly value: unknown;

  /** `type` is a built-in type, such as `decimal` or `xsd:float`, with `[]` after it for an array. */
  constructor(type: string, value: unknown) {
    const name = type.replace(/^xsd:|\[]$/g, '');
    if (!SCHEMA_TYPES.includes(name)) {
      throw new ConnectorError(
        'INVALID_ARGUMENT',
        `"${name}" is no XML Schema type.${suggestName(name, SCHEMA_TYPES)}`,
      );
    }
    this.type = `xsd:${name}`;
    this.array = type.endsWith('[]');
    this.value = value;
  }
}
