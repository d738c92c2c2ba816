import { definitions, echoWsdl, extension, schema, sequence } from '../small-wsdl.js';

const element = (name: string, type: string, more = '') => `<element name="${name}" type="${type}" ${more}/>`;
const enumeration = (name: string, base: string, values: string[]) =>
  `<simpleType name="${name}"><restriction base="${base}">${values.map((value) => `<enumeration value="${value}"/>`).join('')}</restriction></simpleType>`;
const wrapper = (name: string, body: string) =>
  `<element name="${name}"><complexType><sequence>${body}</sequence></complexType></element>`;
const MANY = 'minOccurs="0" maxOccurs="unbounded"';
const manyChoices = Array.from(
  { length: 30 },
  (_, n) => `<choice>${element(`a${n}`, 'int')}${element(`b${n}`, 'int')}</choice>`,
);

const TYPES = [
  enumeration('Colour', 'string', ['red', 'green']),
  enumeration('Size', 'int', ['1', '+02']),
  enumeration('Big', 'long', ['1', '9007199254740993']),
  sequence('Plain', element('name', 'string') + element('note', 'string', 'minOccurs="0" nillable="true"')),
  sequence(
    'Order',
    element('id', 'long') +
      element('colour', 't:Colour') +
      element('at', 'dateTime') +
      element('price', 'decimal') +
      element('tags', 'string', MANY) +
      element('version', 'int', 'fixed="2"') +
      element('parent', 't:Order', 'minOccurs="0"'),
    '<attribute name="unit" type="string" default="kg"/><attribute name="id" type="int"/>',
  ),
  sequence(
    'Payment',
    `<choice>${element('cash', 'int')}<sequence>${element('card', 'string')}<choice minOccurs="0">${element('pin', 'int')}${element('next', 't:Payment')}</choice></sequence></choice>`,
  ),
  sequence('Log', `<choice ${MANY}>${element('info', 'string')}${element('code', 'int')}</choice>`),
  sequence('Tangle', manyChoices.join('')),
  sequence('Animal', element('name', 'string')).replace('name="Animal"', '$& abstract="true"'),
  extension('Dog', 't:Animal', element('tricks', 'string', MANY)),
  extension('Puppy', 't:Dog', element('weeks', 'int')),
  extension('Cat', 't:Animal', element('lives', 'int')),
  sequence('ArrayOfNest', element('nest', 't:ArrayOfNest', MANY)),
  '<complexType name="Mass"><simpleContent><extension base="double"><attribute name="unit" use="required"/></extension></simpleContent></complexType>',
  sequence('NoStock', element('sku', 'string')),
  element('NoStock', 't:NoStock') + element('Token', 'string') + element('Usage', 'long'),
  wrapper('place', element('order', 't:Order')) + wrapper('placeResponse', element('return', 'long', 'minOccurs="0"')),
  wrapper('adopt', element('animal', 't:Animal')) + wrapper('adoptResponse', element('return', 't:Animal', MANY)),
  wrapper('reset', '') + wrapper('resetResponse', ''),
];

const OPERATIONS = ['place', 'adopt', 'reset'];
const message = (name: string) => `<message name="${name}"><part name="p" element="t:${name}"/></message>`;
const header = (name: string) => `<soap:body/><soap:header message="t:${name}" part="p"/>`;

/** A document/literal service with one type of each form. */
export const SHOP_WSDL = definitions(`<types>${schema(TYPES.join('\n'))}</types>
  ${[...OPERATIONS.flatMap((name) => [name, `${name}Response`]), 'NoStock', 'Token', 'Usage'].map(message).join('')}
  <portType name="Shop">${OPERATIONS.map((name) => `<operation name="${name}"><input message="t:${name}"/><output message="t:${name}Response"/><fault name="NoStock" message="t:NoStock"/></operation>`).join('')}</portType>
  <binding name="B" type="t:Shop"><soap:binding/>
    <operation name="place"><input>${header('Token')}</input><output>${header('Usage')}</output></operation>
    <operation name="adopt"/><operation name="reset"/>
  </binding>`);

const TYPE_NAMES =
  `Date Error Promise Record Map Object Array Uint8Array Exclude Dao CallOptions Attachment XmlElement OneOf ShopDAO
  schema class string undefined constructor __proto__ HolderInput a-b a.b 1st`.split(/\s+/);
const PROPERTIES = ['constructor', '__proto__', 'toString', 'class', 'a-b', 'doc'];
const HOSTILE = `*/ throw new Error('ran'); /* \\' \${1} &#x2028;&#10;@ts-expect-error`;

/** Names that mean something to TypeScript or the library, and text that tries to become code. */
export const AWKWARD_WSDL = echoWsdl(
  [
    ...TYPE_NAMES.map((name) =>
      sequence(name, `<annotation><documentation>${HOSTILE}</documentation></annotation>${element('of', 'int')}`),
    ),
    enumeration('Hostile', 'string', [HOSTILE]).replace(
      '<restriction',
      `<annotation><documentation>${HOSTILE}</documentation></annotation>$&`,
    ),
    sequence(
      'Holder',
      PROPERTIES.map((name) => element(name, 'string', 'minOccurs="0"')).join('') +
        `<choice minOccurs="0">${element('valueOf', 'int')}${element('at', 'dateTime')}${element('bytes', 'base64Binary')}${element('file', 'xmime:base64Binary')}${element('list', 't:Date', MANY)}</choice><any minOccurs="0"/>`,
      '<anyAttribute/>',
    ),
  ].join('\n'),
  { constructor: 't:Holder', then: 't:Date', delete: 't:class', 'a-b': 't:Hostile' },
).replaceAll('part name="value"', 'part name="options"');
