import { defaultContentType } from '../../connector/attachments/attachment.js';
import {
  DESCRIPTOR_FORMAT,
  type MessageDescriptor,
  type OperationDescriptor,
  type PartDescriptor,
  type ServiceDescriptor,
} from '../../connector/description/descriptor.js';
import type { Bean } from './bean-file.js';
import { classAction, classNamespace, classQuery, type ClassStyle } from './class-style.js';
import { ClassTypes, describeValue, documented, nillable, typeName } from './class-types.js';
import type { TypedValue } from './declaration.js';
import type { TaskContract } from './soap-comment.js';
import type { TaskClass } from './task-classes.js';
import { ATTACHMENT_TYPE } from './task-type.js';

export interface ClassServiceOptions {
  readonly className: string;
  readonly style: ClassStyle;
  /** Default: true. The task server leaves facets out, since its own checks name the condition as it was written. */
  readonly facets?: boolean;
}

const COLLECTION: PartDescriptor = { name: 'Collection', type: 'ie:CollectionXml' };

/** Describes a class. A task with an error is left out, and the service's description says so. */
export function classService(
  tasks: TaskClass,
  beans: ReadonlyMap<string, Bean>,
  { className, style, facets = true }: ClassServiceOptions,
): ServiceDescriptor {
  const encoded = style === 'encoded';
  const prefix = encoded ? 'ie' : 'tns';
  const namespace = classNamespace(className, style);
  const types = new ClassTypes(beans, { prefix, encoded, facets });

  const part = (method: string, name: string, value: TypedValue): PartDescriptor => {
    const type = types.keyOf(value, typeName(method, name));
    const described = { name, type, ...documented(describeValue(value)) };
    // Axis takes a MIME part of no stated type for text.
    const mime = value.contentTypes.length > 0 ? value.contentTypes : [defaultContentType];
    if (type === ATTACHMENT_TYPE) return { ...described, mime };
    return described;
  };
  const message = (wrapper: string, parts: readonly PartDescriptor[]): MessageDescriptor => ({
    wrapper: `${prefix}:${wrapper}`,
    ...(encoded && { encoded }),
    parts,
  });
  const operation = (method: string, { doc, parameters, result }: TaskContract): OperationDescriptor => {
    const inputs = parameters.map((parameter) => {
      const input = part(method, parameter.name, parameter);
      return style === 'document' && !input.mime ? { ...input, ...nillable(parameter.type) } : input;
    });
    let response = `${method}Response`;
    // In the document style both are global elements, so the response cannot share the name of a task.
    while (style === 'document' && tasks.has(response)) response += '_';
    return {
      ...documented(doc),
      action: classAction(className, method, style),
      input: message(method, inputs),
      output: message(response, [result ? part(method, 'return', result) : COLLECTION]),
    };
  };

  const sorted = [...tasks].sort(([one], [other]) => (one < other ? -1 : 1));
  const operations = sorted
    .filter(([, task]) => !task.error)
    .map(([name, task]) => [name, operation(name, task.contract)] as const);
  const leftOut = sorted.flatMap(([name, { error }]) => (error ? [`Left out: ${name}. ${error.message}`] : []));
  const query = classQuery(className, style);
  return {
    format: DESCRIPTOR_FORMAT,
    name: className,
    ...documented(leftOut.join('\n')),
    namespace,
    soapVersion: '1.1',
    infoEngine: true,
    ...(query && { query }),
    schema: { namespaces: encoded ? {} : { tns: namespace }, types: types.types },
    operations: Object.fromEntries(operations),
  };
}
