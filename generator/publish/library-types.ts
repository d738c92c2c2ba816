import type { ComplexType, ElementParticle, TypeDescriptor, TypeKey } from '../../connector/description/descriptor.js';
import { node, type XmlNode } from './xml-node.js';

function record(...content: ElementParticle[]): ComplexType {
  return { kind: 'complex', content };
}

function optional(element: string, type: TypeKey): ElementParticle {
  return { element, type, min: 0, nillable: true };
}

function list(element: string, type: TypeKey): ComplexType {
  return record({ element, type, min: 0, max: 'unbounded' });
}

const ANY_CONTENT: ComplexType = { kind: 'complex', content: [{ any: '##any', min: 0, max: 'unbounded' }] };

/**
 * Types that are built into descriptors but not into XML Schema, so that a WSDL must declare them. The lists in groups
 * are plain sequences, which every client reads and which need no schema of the SOAP encoding.
 */
export const LIBRARY_TYPES: Readonly<Record<TypeKey, TypeDescriptor>> = {
  'ie:INFOENGINE_COLLECTION': record(optional('Groups', 'ie:INFOENGINE_GROUPS')),
  'ie:INFOENGINE_GROUPS': list('Group', 'ie:INFOENGINE_GROUP'),
  'ie:INFOENGINE_GROUP': record(
    optional('Name', 'xsd:string'),
    optional('Elements', 'ie:INFOENGINE_ELEMENTS'),
    optional('Meta', 'ie:INFOENGINE_ATTRIBUTES'),
  ),
  'ie:INFOENGINE_ELEMENTS': list('Element', 'ie:INFOENGINE_ELEMENT'),
  'ie:INFOENGINE_ELEMENT': record(
    optional('Attributes', 'ie:INFOENGINE_ATTRIBUTES'),
    optional('Meta', 'ie:INFOENGINE_ATTRIBUTES'),
  ),
  'ie:INFOENGINE_ATTRIBUTES': list('Attribute', 'ie:INFOENGINE_ATTRIBUTE'),
  'ie:INFOENGINE_ATTRIBUTE': record(
    optional('Name', 'xsd:string'),
    { ...optional('Value', 'xsd:anyType'), max: 'unbounded' },
    optional('Meta', 'ie:INFOENGINE_ATTRIBUTES'),
  ),
  'apache:Map': list('item', 'apache:mapItem'),
  'apache:mapItem': record(
    { element: 'key', type: 'xsd:anyType', nillable: true },
    { element: 'value', type: 'xsd:anyType', nillable: true },
  ),
  'apache:Element': ANY_CONTENT,
  'apache:DataHandler': { kind: 'complex', attributes: [{ attribute: 'href', type: 'xsd:anyURI' }] },
  'mime:swaRef': { kind: 'simple', base: 'xsd:anyURI' },
  'mime:base64Binary': {
    kind: 'complex',
    value: 'xsd:base64Binary',
    attributes: [{ attribute: 'mime:contentType', type: 'xsd:string' }],
  },
};

/** Built-in types that a WSDL knows under another name. */
export const WSDL_NAMES: Readonly<Record<TypeKey, TypeKey>> = {
  'ie:CollectionXml': 'xsd:string',
  'mime:binary': 'xsd:base64Binary',
  'mime:Attachment': 'apache:DataHandler',
  'xml:Element': 'apache:Element',
};

/** As much of the SOAP encoding's schema as arrays need. `qualify` names something in its namespace. */
export function encodingDeclarations(qualify: (name: string) => string): XmlNode[] {
  const items = node('xsd:any', { minOccurs: 0, maxOccurs: 'unbounded', processContents: 'lax' });
  return [
    node('xsd:attribute', { name: 'arrayType', type: 'xsd:string' }),
    node('xsd:group', { name: 'Array' }, [node('xsd:sequence', {}, [items])]),
    node('xsd:complexType', { name: 'Array' }, [
      node('xsd:group', { ref: qualify('Array'), minOccurs: 0 }),
      node('xsd:attribute', { ref: qualify('arrayType') }),
    ]),
  ];
}
