// What the console's server and its page say to each other, as JSON. Every value travels as text, so none is rounded.

export interface OperationEntry {
  readonly method: string;
  readonly doc?: string | undefined;
}

export interface ServiceEntry {
  readonly name: string;
  readonly doc?: string | undefined;
  /** Why the service cannot be described. */
  readonly problem?: string | undefined;
  readonly operations: readonly OperationEntry[];
}

export interface Catalog {
  /** Where calls go, fit for display. Absent where nothing can be called. */
  readonly endpoint?: string | undefined;
  /** Why calls cannot be made, and what to do. */
  readonly notice?: string | undefined;
  readonly services: readonly ServiceEntry[];
}

/** The classes whose constructors a form can call. */
export type ClassName = 'Map' | 'Group' | 'GroupCollection' | 'GroupElement' | 'GroupAttribute';

export interface TextForm {
  readonly kind: 'text';
  /** A built-in type, such as `xsd:long`. */
  readonly type: string;
  readonly options?: readonly string[] | undefined;
}

export interface ListForm {
  readonly kind: 'list';
  readonly item: Field;
  readonly min: number;
  readonly max?: number | undefined;
  /** With no item it is absent, not `[]`. */
  readonly omitEmpty?: boolean | undefined;
}

/** A declared type, described only once it is opened, since types may hold themselves. `exact` leaves out subtypes. */
export interface TypeLink {
  readonly kind: 'link';
  readonly key: string;
  readonly exact?: boolean | undefined;
}

export interface Variant {
  /** Its `$type`. */
  readonly tag: string;
  readonly link: TypeLink;
  /** It is the declared type, which needs no `$type`. */
  readonly implied: boolean;
}

/** How a value is entered. */
export type Form =
  | TextForm
  | ListForm
  | TypeLink
  | { readonly kind: 'file' }
  | { readonly kind: 'bytes'; readonly type: string }
  | { readonly kind: 'any' }
  | { readonly kind: 'object'; readonly members: readonly Member[] }
  | { readonly kind: 'variants'; readonly variants: readonly Variant[] }
  /** One entry of `$items`. The field with no name is text. */
  | { readonly kind: 'entry'; readonly fields: readonly Field[] }
  /** An object whose keys the user chooses. */
  | { readonly kind: 'record'; readonly value: Field }
  /** An array of fixed length, or the arguments of a constructor. */
  | { readonly kind: 'tuple'; readonly fields: readonly Field[]; readonly className?: ClassName };

export interface Field {
  readonly name: string;
  /** The type's name and facets, for display. */
  readonly label: string;
  readonly form: Form;
  readonly doc?: string | undefined;
  readonly optional?: boolean | undefined;
  readonly nillable?: boolean | undefined;
}

/** An optional sequence is a choice of one branch. */
export interface Choice {
  readonly branches: readonly (readonly Member[])[];
  readonly optional: boolean;
}

export type Member = Field | Choice;

export interface OperationForm {
  readonly doc?: string | undefined;
  /** A document's whole request is one parameter with no name. */
  readonly parameters: readonly Field[];
  readonly headers: readonly Field[];
  /** On an Info*Engine class: the call option `params`. */
  readonly undeclared?: Field | undefined;
  readonly returns: string;
  readonly faults: readonly string[];
}

export type EnteredField = readonly [name: string, value: Entered];

/** A value as it was entered. `stated` text goes where the schema gives no type. `part` names an upload. */
export type Entered =
  | { readonly kind: 'absent' | 'nil' }
  | { readonly kind: 'text'; readonly type: string; readonly text: string; readonly stated?: boolean }
  | { readonly kind: 'file' | 'bytes'; readonly part: string; readonly name: string; readonly contentType: string }
  | { readonly kind: 'list'; readonly items: readonly Entered[]; readonly className?: ClassName | undefined }
  | { readonly kind: 'object'; readonly fields: readonly EnteredField[] };

export interface EnteredCall {
  readonly service: string;
  readonly method: string;
  readonly args: readonly EnteredField[];
  readonly headers: Entered;
  readonly params: Entered;
}

export type ShownField = readonly [name: string, value: Shown];

/** A value for display. `omitted` counts the items that were left out for size. */
export type Shown =
  | { readonly kind: 'string' | 'number' | 'word' | 'xml'; readonly text: string }
  | { readonly kind: 'file'; readonly id: string; readonly name: string; readonly type: string; readonly size: number }
  | { readonly kind: 'list'; readonly items: readonly Shown[]; readonly omitted: number }
  | { readonly kind: 'object'; readonly fields: readonly ShownField[] };

export interface Failure {
  readonly title: string;
  readonly message: string;
  /** The place in the request of a value that was refused. */
  readonly path?: string | undefined;
}

export interface Outcome {
  /** The result, or what a fault carries. */
  readonly value?: Shown | undefined;
  readonly failure?: Failure | undefined;
  /** The reply's SOAP headers and undeclared attachments. */
  readonly extras: readonly ShownField[];
  readonly requestXml?: string | undefined;
  readonly replyXml?: string | undefined;
  readonly status?: number | undefined;
  readonly milliseconds: number;
}

/** Both are present for a form that is not complete yet. */
export interface CodeReply {
  readonly code?: string | undefined;
  readonly failure?: Failure | undefined;
}
