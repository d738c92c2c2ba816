import type {
  AttributeDescriptor,
  ElementParticle,
  Occurrence,
  Particle,
  SchemaDescriptor,
  TypeDescriptor,
  TypeKey,
} from '../../connector/description/descriptor.js';
import { declaredType, isAnonymous, localName, namespaceOf, ownValue } from '../../connector/description/names.js';
import { shapeOf } from '../../connector/description/shape.js';
import { SOAP11_ENCODING, SWA_REF, XSD } from '../../connector/xml/namespaces.js';
import { splitExpandedName } from '../../connector/xml/scope.js';
import { LIBRARY_TYPES, WSDL_NAMES } from './library-types.js';
import type { Prefixes } from './prefixes.js';
import { SchemaSet } from './schema-set.js';
import { homeOf, isGlobalElement, surveySchema, type SchemaSurvey } from './schema-survey.js';
import { typeDefinition } from './type-definition.js';
import { annotation, node, type Attributes, type XmlNode } from './xml-node.js';

function occurrence({ min, max }: Occurrence): Attributes {
  return { minOccurs: min === 1 ? undefined : min, maxOccurs: max === 1 ? undefined : max };
}

/** Turns a descriptor's flattened types back into XML Schema. `from` is always the namespace of the schema written to. */
export class SchemaWriter {
  readonly #schema: SchemaDescriptor;
  readonly #survey: SchemaSurvey;
  readonly #set: SchemaSet;

  constructor(schema: SchemaDescriptor, prefixes: Prefixes) {
    this.#schema = schema;
    this.#survey = surveySchema(schema);
    this.#set = new SchemaSet(prefixes);
    // A subtype is reached from no message, and the names of types must be taken before any is made up.
    for (const key of Object.keys(schema.types)) if (!isAnonymous(key)) this.typeName(key);
  }

  /** The qualified name of a type, which is declared as a result. An anonymous type is given a name. */
  typeName(typeKey: TypeKey, from?: string): string {
    const key = ownValue(WSDL_NAMES, typeKey) ?? typeKey;
    const namespace = key === 'mime:swaRef' ? SWA_REF : homeOf(this.#schema, key);
    const type = declaredType(this.#schema, key) ?? ownValue(LIBRARY_TYPES, key);
    if (type === undefined) return this.#set.refer(namespace, localName(key), from);
    const wanted = isAnonymous(key) ? localName(key).replace(/[^\p{L}\p{N}_]+/gu, '_') : localName(key);
    const name = this.#set.declareNear(namespace, 'type', wanted, key, (free) => this.#define(type, free, namespace));
    return this.#set.refer(namespace, name, from);
  }

  /** The qualified name of a global element, which is declared as a result; nothing where its name has another meaning. */
  globalElement(particle: ElementParticle, from?: string): string | undefined {
    const namespace = namespaceOf(this.#schema, particle.element);
    const name = localName(particle.element);
    const meaning = JSON.stringify([particle.type, particle.nillable, particle.default, particle.fixed]);
    const build = (): XmlNode => this.#element(particle, {}, namespace, isGlobalElement(particle));
    const declared = namespace === XSD || this.#set.declare(namespace, 'element', name, meaning, build);
    return declared ? this.#set.refer(namespace, name, from) : undefined;
  }

  /** The qualified name of a global element that holds just `content`. */
  wrapperElement(element: string, content: readonly ElementParticle[]): string {
    const namespace = namespaceOf(this.#schema, element);
    const name = localName(element);
    this.#set.declare(namespace, 'element', name, 'wrapper', () =>
      node('xsd:element', { name }, [node('xsd:complexType', {}, [this.#particle({ sequence: content }, namespace)])]),
    );
    return this.#set.refer(namespace, name);
  }

  finish(ownLocation: string | undefined): XmlNode[] {
    return this.#set.finish((namespace) => this.#survey.qualified.has(namespace), ownLocation);
  }

  #define(type: TypeDescriptor, name: string | undefined, from: string): XmlNode {
    return typeDefinition(type, name, {
      typeName: (key) => this.typeName(key, from),
      encodingName: (local) => this.#set.refer(SOAP11_ENCODING, local, from),
      particle: (particle) => this.#particle(particle, from),
      attribute: (attribute) => this.#attribute(attribute, from),
      qName: (value) => this.#set.refer(splitExpandedName(value).namespace, splitExpandedName(value).name),
      shape: (key) => (declaredType(this.#schema, key) ? shapeOf(this.#schema, key) : undefined),
    });
  }

  /** `mayInline` is false where the element is written more often than its anonymous type may be. */
  #element(particle: ElementParticle, attributes: Attributes, from: string, mayInline: boolean): XmlNode {
    const { element, type: key, nillable, fixed } = particle;
    const inline = mayInline && isAnonymous(key) && !this.#survey.shared.has(key) && declaredType(this.#schema, key);
    const type = inline ? undefined : this.typeName(key, from);
    const binary = key === 'mime:binary' && { 'xmime:expectedContentTypes': '*/*' };
    return node(
      'xsd:element',
      { name: localName(element), type, ...attributes, nillable, default: particle.default, fixed, ...binary },
      [annotation(particle), inline ? this.#define(inline, undefined, from) : undefined],
    );
  }

  #localElement(particle: ElementParticle, attributes: Attributes, from: string): XmlNode {
    const qualified = namespaceOf(this.#schema, particle.element) !== '';
    const usual = qualified === this.#survey.qualified.has(from);
    const form = usual ? undefined : qualified ? 'qualified' : 'unqualified';
    return this.#element(particle, { ...attributes, form }, from, !isGlobalElement(particle));
  }

  #particle(particle: Particle, from: string): XmlNode {
    const occurs = occurrence(particle);
    if ('any' in particle) return node('xsd:any', { namespace: particle.any, processContents: 'lax', ...occurs });
    if (!('element' in particle)) {
      const [name, children] =
        'choice' in particle ? ['xsd:choice', particle.choice] : ['xsd:sequence', particle.sequence];
      return node(
        name,
        occurs,
        children.map((child) => this.#particle(child, from)),
      );
    }
    const namespace = namespaceOf(this.#schema, particle.element);
    const isForeign = namespace !== '' && namespace !== from;
    const ref = isForeign || isGlobalElement(particle) ? this.globalElement(particle, from) : undefined;
    if (ref !== undefined) return node('xsd:element', { ref, ...occurs });
    if (!isForeign) return this.#localElement(particle, occurs, from);
    // Only a group can bring a local element of another namespace here.
    const group = this.#set.declareNear(
      namespace,
      'group',
      localName(particle.element),
      JSON.stringify(particle),
      (name) => node('xsd:group', { name }, [node('xsd:sequence', {}, [this.#localElement(particle, {}, namespace)])]),
    );
    return node('xsd:group', { ref: this.#set.refer(namespace, group, from), ...occurs });
  }

  #attribute(attribute: AttributeDescriptor, from: string): XmlNode {
    const namespace = namespaceOf(this.#schema, attribute.attribute);
    const name = localName(attribute.attribute);
    const use = { use: attribute.required && 'required', default: attribute.default, fixed: attribute.fixed };
    const declaration = (home: string, more: Attributes): XmlNode =>
      node('xsd:attribute', { name, type: this.typeName(attribute.type, home), ...more }, [annotation(attribute)]);
    if (namespace === '') return declaration(from, use);
    if (namespace === from) return declaration(from, { ...use, form: 'qualified' });
    if (namespace !== SOAP11_ENCODING)
      this.#set.declare(namespace, 'attribute', name, name, () => declaration(namespace, {}));
    return node('xsd:attribute', { ref: this.#set.refer(namespace, name, from), ...use });
  }
}
