import { leavesOf } from '../../connector/description/content-model.js';
import type {
  ElementParticle,
  SchemaDescriptor,
  TypeDescriptor,
  TypeKey,
} from '../../connector/description/descriptor.js';
import { isAnonymous, namespaceOf } from '../../connector/description/names.js';

/** What must be known of a whole schema before any of it is written. */
export interface SchemaSurvey {
  /** Anonymous types that stand in several places, perhaps within themselves, and so need a name. */
  readonly shared: ReadonlySet<TypeKey>;
  /** Namespaces that have local elements of their own. */
  readonly qualified: ReadonlySet<string>;
}

/** Whether a particle stands for the global element that its anonymous type belongs to. */
export function isGlobalElement({ element, type }: Pick<ElementParticle, 'element' | 'type'>): boolean {
  return type === `${element}/`;
}

function elementsOf(type: TypeDescriptor): ElementParticle[] {
  if (type.kind === 'arrayOf') return [type.item];
  if (type.kind !== 'complex') return [];
  return leavesOf({ sequence: type.content ?? [] }).filter((leaf) => 'element' in leaf);
}

export function surveySchema(schema: SchemaDescriptor): SchemaSurvey {
  const seen = new Set<TypeKey>();
  const shared = new Set<TypeKey>();
  const qualified = new Set<string>();
  for (const [key, type] of Object.entries(schema.types)) {
    if (key.endsWith('/')) (seen.has(key) ? shared : seen).add(key);
    for (const particle of elementsOf(type).filter((each) => !isGlobalElement(each))) {
      if (isAnonymous(particle.type)) (seen.has(particle.type) ? shared : seen).add(particle.type);
      const namespace = namespaceOf(schema, particle.element);
      if (namespace !== '' && namespace === homeOf(schema, key)) qualified.add(namespace);
    }
  }
  return { shared, qualified };
}

/** The namespace of a type, or of the declaration in which an anonymous one stands. */
export function homeOf(schema: SchemaDescriptor, key: TypeKey): string {
  return namespaceOf(schema, key.split('/')[0] ?? '');
}
