import type { ValueKind } from '../../connector/description/builtin-types.js';
import type { TypeKey } from '../../connector/description/descriptor.js';
import type { ClassName, Field, Form } from './protocol.js';

export function stringField(name: string): Field {
  return { name, label: 'string', form: { kind: 'text', type: 'xsd:string' } };
}

export function xmlField(name: string): Field {
  return { name, label: 'XML', form: { kind: 'text', type: 'xml:Element' } };
}

function anyField(name: string): Field {
  return { name, label: 'anyType', form: { kind: 'any' }, nillable: true };
}

export function listField(name: string, item: Field, min = 0): Field {
  return { name, label: `${item.label}[]`, form: { kind: 'list', item, min } };
}

function instance(className: ClassName, ...fields: Field[]): Field {
  return { name: '', label: className, form: { kind: 'tuple', className, fields } };
}

const attribute = instance('GroupAttribute', stringField('name'), listField('values', stringField(''), 1));
const element = instance('GroupElement', listField('attributes', attribute));
const group = instance('Group', stringField('name'), listField('elements', element));
const mapEntry: Field = {
  name: '',
  label: 'entry',
  form: { kind: 'tuple', fields: [anyField('key'), anyField('value')] },
};

const FORMS: Partial<Record<ValueKind, Form>> = {
  strings: listField('', stringField('')).form,
  Attachment: { kind: 'file' },
  any: { kind: 'any' },
  anyArray: listField('', anyField('')).form,
  Map: instance('Map', listField('entries', mapEntry)).form,
  GroupAttribute: attribute.form,
  GroupElement: element.form,
  Group: group.form,
  GroupCollection: instance('GroupCollection', listField('groups', group)).form,
};

export function builtinForm(kind: ValueKind, type: TypeKey): Form {
  if (kind === 'Uint8Array') return { kind: 'bytes', type };
  return FORMS[kind] ?? { kind: 'text', type, options: kind === 'boolean' ? ['false', 'true'] : undefined };
}
