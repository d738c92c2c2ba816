import type { TypeKey } from '../../description/descriptor.js';
import { subtypesOf, typeTag } from '../../description/hierarchy.js';
import { shapeOf, type Shape } from '../../description/shape.js';
import { ValueProblem, within } from '../../errors/value-problem.js';
import { suggestName } from '../../text/nearest-name.js';
import type { Writer } from '../codec.js';
import { missing, quote } from '../problems.js';
import type { TypeCodecs } from '../type-codecs.js';
import type { Output } from '../writing/output.js';
import { attributeWriter } from './attributes.js';
import { contentWriter } from './content-writer.js';
import type { Fields } from './fields.js';

function propertyNames(shape: Shape): string[] {
  return [
    ...[...shape.elements, ...shape.attributes].map(({ name }) => name),
    ...(shape.value === undefined ? [] : ['value']),
    ...(shape.items ? ['$items'] : []),
    ...(shape.any ? ['$any'] : []),
    ...(shape.anyAttribute ? ['$attributes'] : []),
  ];
}

function unknownField({ schema }: TypeCodecs, key: TypeKey, name: string): ValueProblem {
  const owner = subtypesOf(schema, key).find((subtype) => propertyNames(shapeOf(schema, subtype)).includes(name));
  const advice =
    owner === undefined
      ? suggestName(name, propertyNames(shapeOf(schema, key)))
      : ` It belongs to a subtype, such as ${quote(typeTag(schema, owner))}: name that in $type.`;
  return new ValueProblem(`is not a known field.${advice}`).within(name);
}

function valueWriter(codecs: TypeCodecs, key: TypeKey): (object: Fields, output: Output) => string {
  const { content } = codecs.get(key).content ? codecs.get(key) : codecs.get('xsd:string');
  return ({ value }, output) => {
    try {
      if (value === undefined || !content) throw missing();
      return content(value, output);
    } catch (error) {
      throw within(error, 'value');
    }
  };
}

/** Writes an object's attributes, the `>` that ends its start tag, and its content. */
export function objectWriter(codecs: TypeCodecs, key: TypeKey): Writer {
  const shape = shapeOf(codecs.schema, key);
  const names = propertyNames(shape);
  const known = new Set([...names, '$type']);
  const attributes = attributeWriter(codecs, shape);
  const content = shape.value === undefined ? contentWriter(codecs, shape) : valueWriter(codecs, shape.value);
  return (value, output) => {
    const object = value as Fields;
    let index = 0;
    for (const name in object) {
      // Keys mostly come in schema order, and comparing is cheaper than looking up.
      if (name === names[index++] || known.has(name) || object[name] === undefined) continue;
      throw unknownField(codecs, key, name);
    }
    return (attributes === undefined ? '>' : `${attributes(object, output)}>`) + content(object, output);
  };
}
