import { Attachment } from '../../connector/attachments/attachment.js';
import { isRecord, wrongText, wrongType } from '../../connector/codec/problems.js';
import { setOwnValue } from '../../connector/description/names.js';
import { ValueProblem, within } from '../../connector/errors/value-problem.js';
import { sameName, textOf } from '../../connector/groups/group-value.js';
import { GroupElement } from '../../connector/groups/index.js';
import { suggestName } from '../../connector/text/nearest-name.js';
import type { Bean } from '../../generator/tasks/bean-file.js';
import { parseScalar } from '../../generator/tasks/scalar.js';
import { ATTACHMENT_TYPE, hasPrimitiveItems, hasScalarItems, type TaskType } from '../../generator/tasks/task-type.js';

type Beans = ReadonlyMap<string, Bean>;

/** Beans within beans. Only one that holds itself goes deeper. */
const DEEPEST = 200;

const JSON_STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|(-?\d[\d.eE+-]*)/g;

/** Numbers come back as their text, so that no long or decimal is rounded. */
function fromJson(text: string): unknown {
  try {
    // The pattern is right, and quick, only on valid JSON.
    JSON.parse(text);
    return JSON.parse(
      text.replace(JSON_STRING_OR_NUMBER, (token, number?: string) => (number ? `"${number}"` : token)),
    );
  } catch {
    throw wrongText('JSON', text);
  }
}

function toBean({ fields }: Bean, source: unknown, beans: Beans, depth: number): Record<string, unknown> {
  if (depth > DEEPEST) throw new ValueProblem(`is nested more than ${DEEPEST} deep`);
  if (!isRecord(source)) throw wrongType('an object', source);
  // An element may have more attributes than the bean has fields. In an object, a stray key is a slip.
  const isElement = source instanceof GroupElement;
  const entries = isElement
    ? source.attributes.map(({ name, values }) => [name, values] as const)
    : Object.entries(source).map(([name, value]) => [name, value === undefined ? [] : [value]] as const);
  const bean = {};
  for (const [name, values] of entries) {
    const field = fields.find((each) => sameName(each.name, name));
    try {
      if (!field && !isElement)
        throw new ValueProblem(
          `is no field.${suggestName(
            name,
            fields.map((each) => each.name),
          )}`.replace(/\.$/, ''),
        );
      if (!field || (hasPrimitiveItems(field.type) && values.every(isBlank) && field.type.dimensions === 0)) continue;
      const isWhole = !isElement && (Array.isArray(values[0]) || values[0] === null);
      setOwnValue(
        bean,
        field.name,
        isWhole ? toItem(field.type, values[0], beans, depth + 1) : typedValue(field.type, values, beans, depth + 1),
      );
    } catch (error) {
      throw within(error, name);
    }
  }
  return bean;
}

function isBlank(value: unknown): boolean {
  return value === null || value === undefined || value === '';
}

function toItems(type: TaskType, items: readonly unknown[], beans: Beans, depth: number): unknown[] {
  const itemType = { ...type, dimensions: type.dimensions - 1 };
  return items.map((item, index) => {
    try {
      return toItem(itemType, item, beans, depth);
    } catch (error) {
      throw within(error, index);
    }
  });
}

function toItem(type: TaskType, value: unknown, beans: Beans, depth: number): unknown {
  const isSingle = type.dimensions === 0;
  if (isSingle && type.item === 'xsd:string' && value === '') return value;
  if (isBlank(value)) {
    if (isSingle && hasPrimitiveItems(type)) throw new ValueProblem('has no value');
    return null;
  }
  if (isSingle && hasScalarItems(type)) {
    if (value instanceof Attachment) throw new ValueProblem('must be text, not a file');
    return parseScalar(type.item, textOf(value as object));
  }
  const bean = isSingle && type.isBean ? beans.get(type.item) : undefined;
  if (isSingle && !bean) {
    if (typeof value === 'object') return value;
    throw wrongType(type.item === ATTACHMENT_TYPE ? 'a file' : `of the type ${type.item.slice('ie:'.length)}`, value);
  }
  const source = typeof value === 'string' ? fromJson(value) : value;
  if (bean) return toBean(bean, source, beans, depth);
  if (!Array.isArray(source)) throw wrongType('an array', source);
  return toItems(type, source, beans, depth);
}

/**
 * Makes a value of a declared type from the values of a form field or an attribute, or from elements. Text is read
 * exactly; a bean or an inner array in text is JSON. It throws a `ValueProblem`.
 */
export function typedValue(type: TaskType, values: readonly unknown[], beans: Beans, depth = 0): unknown {
  if (type.dimensions > 0) return toItems(type, values, beans, depth);
  if (values.length > 1) throw new ValueProblem(`takes one value, but has ${values.length}`);
  return toItem(type, values[0], beans, depth);
}
