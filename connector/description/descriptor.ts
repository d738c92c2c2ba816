/** The descriptor format that this release writes. It reads every earlier one. */
export const DESCRIPTOR_FORMAT = 1;

/** `prefix:local`, with a prefix from `SchemaDescriptor.namespaces`, or `local` for a name in no namespace. */
export type PrefixedName = string;

/**
 * A built-in type (see builtin-types.ts) or a key of `SchemaDescriptor.types`. A named type's key is its prefixed name.
 * An anonymous type's key holds a slash and says where it stands: `tns:Order/` for the type of the element
 * `tns:Order`, `tns:Order/line` for that of its child `line`.
 */
export type TypeKey = string;

/** Documentation serves doc comments, published WSDLs and the console. A generated descriptor leaves it out. */
export interface Documented {
  readonly doc?: string;
}

/** Both default to 1. */
export interface Occurrence {
  readonly min?: number;
  readonly max?: number | 'unbounded';
}

/** Values are in lexical form, as the schema gives them. */
export interface Facets {
  readonly enumeration?: readonly string[];
  readonly length?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly minInclusive?: string;
  readonly maxInclusive?: string;
  readonly minExclusive?: string;
  readonly maxExclusive?: string;
  readonly totalDigits?: number;
  readonly fractionDigits?: number;
  /** One for each step of restriction. Kept for published WSDLs; values are not checked against them. */
  readonly patterns?: readonly string[];
}

/** A restriction, flattened: `base` is a built-in type, and the facets are those of the whole chain. */
export interface SimpleType extends Documented, Facets {
  readonly kind: 'simple';
  readonly base: TypeKey;
}

export interface ListType extends Documented, Pick<Facets, 'length' | 'minLength' | 'maxLength'> {
  readonly kind: 'list';
  readonly item: TypeKey;
}

export interface UnionType extends Documented {
  readonly kind: 'union';
  readonly members: readonly TypeKey[];
}

export interface ElementParticle extends Documented, Occurrence {
  readonly element: PrefixedName;
  readonly type: TypeKey;
  readonly nillable?: true;
  readonly default?: string;
  readonly fixed?: string;
}

/** `xsd:all` is a sequence too: it is written in order, and order never matters in reading. */
export interface SequenceParticle extends Occurrence {
  readonly sequence: readonly Particle[];
}

/** A substitution group is the choice of its members. */
export interface ChoiceParticle extends Occurrence {
  readonly choice: readonly Particle[];
}

export interface WildcardParticle extends Occurrence {
  /** The wildcard's `namespace` attribute. */
  readonly any: string;
}

/** References to elements and groups are resolved in place. */
export type Particle = ElementParticle | SequenceParticle | ChoiceParticle | WildcardParticle;

export interface AttributeDescriptor extends Documented {
  readonly attribute: PrefixedName;
  readonly type: TypeKey;
  readonly required?: true;
  readonly default?: string;
  readonly fixed?: string;
}

export interface ComplexType extends Documented {
  readonly kind: 'complex';
  /** A complex type whose content, attributes and simple value come before this type's own. */
  readonly extends?: TypeKey;
  /** A complex type that this one may stand in for. Nothing is inherited: all that remains is stated here. */
  readonly restricts?: TypeKey;
  readonly abstract?: true;
  /** The particles of a sequence. */
  readonly content?: readonly Particle[];
  /** The type of simple content. */
  readonly value?: TypeKey;
  readonly mixed?: true;
  readonly attributes?: readonly AttributeDescriptor[];
  readonly anyAttribute?: true;
}

/** A SOAP-encoded array. An array of arrays has another array type as its item. */
export interface EncodedArrayType extends Documented {
  readonly kind: 'array';
  readonly item: TypeKey;
  /** Above 1 for `xsd:string[,]` and the like, whose value is nested arrays. */
  readonly dimensions?: number;
  readonly nillable?: true;
}

/** A named `ArrayOf…` type: one repeating element and no attribute. Its value is the array itself. */
export interface WrappedArrayType extends Documented {
  readonly kind: 'arrayOf';
  readonly item: ElementParticle;
}

export type TypeDescriptor = SimpleType | ListType | UnionType | ComplexType | EncodedArrayType | WrappedArrayType;

/** The types of one WSDL or task class. The services of one generated file share it. */
export interface SchemaDescriptor {
  /** Prefix to URI. The prefixes in `RESERVED_PREFIXES` need no entry and cannot be given another meaning. */
  readonly namespaces: Readonly<Record<string, string>>;
  readonly types: Readonly<Record<TypeKey, TypeDescriptor>>;
  /** `dateTime` values are their exact text, not `Date`s. */
  readonly dates?: 'string';
  /** `base64Binary` element values are `Attachment`s, not `Uint8Array`s. */
  readonly binary?: 'attachment';
}

/** A part of a message: a parameter, a result, a header or a fault's detail. */
export interface PartDescriptor extends Documented {
  /** The key in an object of several results, or in `headers`. A header is named for its element. */
  readonly name: string;
  /** The element that carries it. By default `name`, in no namespace, as in rpc. */
  readonly element?: PrefixedName;
  readonly type: TypeKey;
  readonly nillable?: true;
  /** The part may be left out. Only the parameters of a wrapped Info*Engine operation can be. */
  readonly optional?: true;
  /** The content types of a part that travels as a MIME part, perhaps none. Its `type` is `mime:Attachment`. */
  readonly mime?: readonly string[];
  /** For a header: it follows the SOAP encoding. */
  readonly encoded?: true;
}

export interface MessageDescriptor {
  /**
   * The element around the parts: in rpc, and in an Info*Engine class of any style. Without it each part is a child of
   * the Body.
   */
  readonly wrapper?: PrefixedName;
  readonly encoded?: true;
  /** Body and MIME parts, in the order of the method's parameters. */
  readonly parts: readonly PartDescriptor[];
  readonly headers?: readonly PartDescriptor[];
  /** The WS-Addressing action. On an input it turns WS-Addressing on. */
  readonly addressingAction?: string;
}

export interface FaultDescriptor extends Documented {
  /** The `name` of the `SoapFault` subclass, and its key in the DAO's `faults`. */
  readonly name: string;
  /** Absent where the fault's message has no part. */
  readonly detail?: PartDescriptor;
}

export interface OperationDescriptor extends Documented {
  /** The name in the WSDL, where that is not the method's. */
  readonly name?: string;
  /** The SOAPAction, perhaps empty. */
  readonly action: string;
  readonly input: MessageDescriptor;
  /** Absent for a one-way operation. */
  readonly output?: MessageDescriptor;
  readonly faults?: readonly FaultDescriptor[];
}

/** One port of a service: all that is needed to call it or to answer for it. It is plain JSON. */
export interface ServiceDescriptor extends Documented {
  readonly format: number;
  /** The port type's name, or the Info*Engine class. */
  readonly name: string;
  /** The WSDL's target namespace. */
  readonly namespace: string;
  readonly soapVersion: '1.1' | '1.2';
  /** An Info*Engine class: values always carry `xsi:type`, and calls may add undeclared parameters. */
  readonly infoEngine?: true;
  /** The WSDL's policy asks for MTOM. */
  readonly mtom?: true;
  /** The query of the WSDL's address. A call adds those keys that `ConnectionURL` lacks. */
  readonly query?: Readonly<Record<string, string>>;
  readonly schema: SchemaDescriptor;
  /** By the name of the DAO's method. */
  readonly operations: Readonly<Record<string, OperationDescriptor>>;
}
