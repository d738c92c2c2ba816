import type { TypeKey } from '../../connector/description/descriptor.js';

/** The type of a parameter, a field or a result. */
export interface TaskType {
  /** A built-in type, or the dotted name of a bean. */
  readonly item: TypeKey;
  readonly isBean: boolean;
  /** 0 for a single value, 1 for `type[]`, and so on. */
  readonly dimensions: number;
}

export const ATTACHMENT_TYPE = 'mime:Attachment';

function primitive(name: string, javaClass: string): [string, TypeKey][] {
  return [name, javaClass, `java.lang.${javaClass}`].map((each) => [each, `xsd:${name}`]);
}

/** The built-in types by the names that a SOAP comment gives them. */
export const TASK_TYPES: ReadonlyMap<string, TypeKey> = new Map([
  ...primitive('boolean', 'Boolean'),
  ...primitive('byte', 'Byte'),
  ...primitive('short', 'Short'),
  ...primitive('int', 'Integer'),
  ...primitive('long', 'Long'),
  ...primitive('float', 'Float'),
  ...primitive('double', 'Double'),
  ...primitive('string', 'String'),
  ['dateTime', 'xsd:dateTime'],
  ['java.util.Date', 'xsd:dateTime'],
  ['java.math.BigDecimal', 'xsd:decimal'],
  ['javax.activation.DataSource', ATTACHMENT_TYPE],
  ['java.io.InputStream', ATTACHMENT_TYPE],
  ['INFOENGINE_COLLECTION', 'ie:INFOENGINE_COLLECTION'],
  ['INFOENGINE_GROUP', 'ie:INFOENGINE_GROUP'],
  ['INFOENGINE_ELEMENT', 'ie:INFOENGINE_ELEMENT'],
  ['INFOENGINE_ATTRIBUTE', 'ie:INFOENGINE_ATTRIBUTE'],
]);

export function taskType(name: string, dimensions: number): TaskType {
  const builtin = TASK_TYPES.get(name);
  return { item: builtin ?? name, isBean: builtin === undefined, dimensions };
}

/** Whether the items are numbers, booleans, strings or dates. */
export function hasScalarItems(type: TaskType): boolean {
  return type.item.startsWith('xsd:');
}

/** Whether the items are numbers or booleans, which cannot be null. */
export function hasPrimitiveItems(type: TaskType): boolean {
  return hasScalarItems(type) && !['xsd:string', 'xsd:decimal', 'xsd:dateTime'].includes(type.item);
}
