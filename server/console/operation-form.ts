import type {
  OperationDescriptor,
  SchemaDescriptor,
  ServiceDescriptor,
} from '../../connector/description/descriptor.js';
import { parametersOf, resultOf, takesNull } from '../../connector/description/signature.js';
import { listField, stringField } from './builtin-forms.js';
import type { Field, OperationForm } from './protocol.js';
import { fieldOf } from './type-form.js';
import { typeLabel } from './type-label.js';

const UNDECLARED: Field = {
  name: 'params',
  label: 'strings by name',
  doc: 'Parameters that the task takes and does not declare.',
  form: { kind: 'record', value: listField('', stringField(''), 1) },
};

function resultLabel(schema: SchemaDescriptor, operation: OperationDescriptor): string {
  const result = resultOf(schema, operation);
  switch (result.kind) {
    case 'none':
      return 'nothing';
    case 'part':
      return typeLabel(schema, result.part.type);
    case 'child':
      return typeLabel(schema, result.property.particle.type) + (result.property.array ? '[]' : '');
    case 'parts':
      return `{ ${result.parts.map(({ name }) => name).join(', ')} }`;
  }
}

export function operationForm(service: ServiceDescriptor, operation: OperationDescriptor): OperationForm {
  const { schema } = service;
  const { input, doc, faults = [] } = operation;
  const parts = parametersOf(schema, operation);
  const isWholeRequest = input.wrapper === undefined && parts.length === 1;
  return {
    doc,
    parameters: parts.map((part) => ({
      ...fieldOf(schema, isWholeRequest ? '' : part.name, part),
      optional: part.optional,
      nillable: takesNull(service, input, part),
    })),
    headers: (input.headers ?? []).map((part) => ({ ...fieldOf(schema, part.name, part), optional: true })),
    undeclared: service.infoEngine && UNDECLARED,
    returns: resultLabel(schema, operation),
    faults: faults.map(({ name }) => name),
  };
}
