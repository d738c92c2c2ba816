import type { ElementParticle, TypeKey } from '../../connector/description/descriptor.js';
import { isTrue, problem, wireName } from '../documents/problems.js';
import { attribute, type SourceElement } from '../documents/source-element.js';
import type { SchemaContext } from './schema-context.js';
import { annotationOf, contentOf, isTopLevel, localNamespace, schemaOf, targetNamespaceOf } from './schema-syntax.js';
import { expectsContentTypes, rootOf, valueConstraint } from './simple-type.js';
import { isNillableByEncoding, statedType } from './type-reference.js';

/** An element that states no type has that of its substitution group's head. */
function typeOf(context: SchemaContext, declaration: SourceElement, members: SourceElement[] = []): TypeKey {
  if (members.includes(declaration)) throw problem(declaration, 'The element is in its own substitution group.');
  const stated = statedType(context, declaration, 'type');
  const head = attribute(declaration, 'substitutionGroup');
  if (stated !== undefined || head === undefined) return stated ?? 'xsd:anyType';
  return typeOf(context, context.components.require('element', declaration, head), [...members, declaration]);
}

/** A top-level or local element declaration, without its occurrence. */
export function readElement(context: SchemaContext, declaration: SourceElement): ElementParticle {
  contentOf(declaration, ['complexType', 'simpleType']);
  const namespace = isTopLevel(declaration) ? targetNamespaceOf(declaration) : localNamespace(declaration);
  const element = context.prefixes.name({ namespace, local: wireName(declaration) });
  const type = typeOf(context, declaration);
  const isAttachment = expectsContentTypes(declaration) && rootOf(context, type) === 'xsd:base64Binary';
  // `nullable` is the name in the drafts of XML Schema.
  const nillable =
    isTrue(declaration, 'nillable') || isTrue(declaration, 'nullable') || isNillableByEncoding(declaration);
  return {
    element,
    type: isAttachment ? 'mime:binary' : type,
    ...(nillable && { nillable }),
    ...valueConstraint(context, declaration, type),
    ...annotationOf(declaration),
  };
}

/** The elements that may stand where `head` is referred to: itself and its substitution group, less the abstract. */
export function substitutesOf(context: SchemaContext, head: SourceElement): SourceElement[] {
  const block = attribute(head, 'block') ?? attribute(schemaOf(head), 'blockDefault') ?? '';
  const group = new Set([head]);
  if (!/substitution|#all/.test(block)) {
    for (const member of group) context.derivedFrom(member).forEach((each) => group.add(each));
  }
  const concrete = [...group].filter((member) => !isTrue(member, 'abstract'));
  return concrete.length > 0 ? concrete : [head];
}
