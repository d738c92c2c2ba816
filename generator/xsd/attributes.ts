import { isEncodingNamespace } from '../../connector/codec/reading/special-attributes.js';
import type { AttributeDescriptor, PrefixedName } from '../../connector/description/descriptor.js';
import { parseQName, problem, requiredAttribute, wireName } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import type { SchemaContext } from './schema-context.js';
import { annotationOf, contentOf, localNamespace, targetNamespaceOf } from './schema-syntax.js';
import { requireSimple, valueConstraint } from './simple-type.js';
import { statedType } from './type-reference.js';

export const ATTRIBUTE_NAMES = ['attribute', 'attributeGroup', 'anyAttribute'];

export interface AttributeUses {
  /** By name; `undefined` for one that a restriction prohibits. */
  readonly uses: Map<PrefixedName, AttributeDescriptor | undefined>;
  anyAttribute: boolean;
}

function addAttribute(context: SchemaContext, use: SourceElement, found: AttributeUses): void {
  const reference = attribute(use, 'ref');
  // The codec writes the encoding's own attributes.
  if (reference !== undefined && isEncodingNamespace(parseQName(use, reference).namespace)) return;
  const declaration = reference === undefined ? use : context.components.require('attribute', use, reference);
  const namespace = reference === undefined ? localNamespace(use) : targetNamespaceOf(declaration);
  const name = context.prefixes.name({ namespace, local: wireName(declaration) });
  if (attribute(use, 'use') === 'prohibited') return void found.uses.set(name, undefined);
  const type = requireSimple(context, declaration, statedType(context, declaration, 'type') ?? 'xsd:anySimpleType');
  const statesValue = use.attributes.has('default') || use.attributes.has('fixed');
  found.uses.set(name, {
    attribute: name,
    type,
    ...(attribute(use, 'use') === 'required' && { required: true }),
    ...valueConstraint(context, statesValue ? use : declaration, type),
    ...annotationOf(declaration),
    ...annotationOf(use),
  });
}

/** The attributes among `elements`, with those of attribute groups in place. */
export function readAttributes(context: SchemaContext, elements: readonly SourceElement[]): AttributeUses {
  const found: AttributeUses = { uses: new Map(), anyAttribute: false };
  const groups = new Map<SourceElement, 'open' | 'read'>();
  const add = (element: SourceElement): void => {
    if (element.name === 'attribute') addAttribute(context, element, found);
    else if (element.name === 'anyAttribute') found.anyAttribute = true;
    else if (element.name === 'attributeGroup') {
      const group = context.components.require('attributeGroup', element, requiredAttribute(element, 'ref'));
      if (groups.get(group) === 'open') throw problem(element, 'The attribute group holds itself.');
      if (groups.has(group)) return;
      groups.set(group, 'open');
      contentOf(group, ATTRIBUTE_NAMES).forEach(add);
      groups.set(group, 'read');
    }
  };
  elements.forEach(add);
  return found;
}
